/* Checks accesses against the size of a standard container, for --check-containers. */
#pragma once

#include "areas/area.h"
#include "features/feature.h"

extern const Feature containers_feature;
extern const AreaClass element_areas;
