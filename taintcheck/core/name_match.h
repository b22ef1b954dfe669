/* The core's matching of a name against a pattern with * and ? in it. */
#pragma once

#include "core/private.h"

CORE_WRAPPED(Bool, vgPlain_string_match, (const HChar *pattern, const HChar *name));
