/* What is added to generated code once the program has chunks or inaccessible bytes. */
#pragma once

#include "instrument/extensions.h"

extern Extension pool_extension;
