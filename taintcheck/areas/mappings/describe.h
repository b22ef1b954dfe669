/* How reports describe mappings. */
#pragma once

#include "areas/area.h"

extern const AreaClass mapping_areas;
