/* Adds to the report of a stale pointer the places that still hold it. */
#pragma once

#include "features/feature.h"

extern const Feature holders_feature;
