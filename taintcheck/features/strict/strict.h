/* --unmarked-pointers=report: only a pointer with a mark may touch a heap block. */
#pragma once

#include "features/feature.h"

extern const Feature strict_feature;
