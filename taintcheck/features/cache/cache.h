/* Keeps translations between runs. */
#pragma once

#include "features/feature.h"

extern const Feature cache_feature;
