/* Sums up a leak search in loss records and totals, which last until the next search. */
#pragma once

#include "features/leaks/heuristics.h"
#include "report/losses.h"

typedef struct {
   Amount of_kind[LEAK_KIND_COUNT];
   Amount suppressed;
   Amount by_heuristic[HEURISTIC_COUNT];
} LeakTotals;

extern LeakTotals leak_totals;

enum { RESOLUTION_LOW, RESOLUTION_MEDIUM, RESOLUTION_HIGH };
extern Int leak_resolution;
