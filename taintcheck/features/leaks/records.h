/* Sums up a leak search in loss records and totals, which last until the next search. */
#pragma once

#include "features/leaks/heuristics.h"
#include "features/leaks/nodes.h"
#include "report/losses.h"

typedef struct {
   Amount of_kind[LEAK_KIND_COUNT];
   Amount suppressed;
   Amount by_heuristic[HEURISTIC_COUNT];
} LeakTotals;

extern LeakTotals leak_totals;

/* 0 before the first search, and after one that found no block. */
UInt loss_record_count(void);
/* `number` is from 1 up to that count. */
const LossRecord *loss_record_numbered(UInt number);
const LossRecord *loss_record_of(Node node);

enum { RESOLUTION_LOW, RESOLUTION_MEDIUM, RESOLUTION_HIGH };
extern Int leak_resolution;
