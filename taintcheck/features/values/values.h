/* Starts the checking of uninitialised values, whose rules lie in the layers below. */
#pragma once

#include "features/feature.h"

extern const Feature values_feature;
