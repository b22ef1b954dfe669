/* --survey-code=yes: a way to find false alarms in code that no test reaches. */
#pragma once

#include "features/feature.h"

extern const Feature survey_feature;
