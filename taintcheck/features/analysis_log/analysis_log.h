/* --print-analysis=<pattern>: shows what the analysis finds in a function. */
#pragma once

#include "features/feature.h"

extern const Feature analysis_log_feature;
