/* What generated code does besides, once the program has chunks or holes. */
#pragma once

#include "instrument/extensions.h"

extern Extension pool_extension;
