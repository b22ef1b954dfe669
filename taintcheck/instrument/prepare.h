/* A pass over instructions as decoded, before VEX's optimiser blurs where each value came from. */
#pragma once

#include "instrument/builder.h"

Bool is_service_call(const IRDirty *call);
