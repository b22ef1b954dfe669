/* The simulated processors that are compared, all fed the same run. One has no marks. For each
   number of marks, one writes memory marks for each word, and one ("two-grain") keeps the mark of a
   whole page in the page table. Needs no Valgrind core. */
#pragma once

#include "features/hardware/machine.h"

#define MARK_COUNTS 4
extern const UInt mark_counts[MARK_COUNTS];

typedef struct {
   Machine plain;
   Machine per_word[MARK_COUNTS];
   Machine two_grain[MARK_COUNTS];
   /* A bit for each page: set while its memory mark is in the page table, not in its words. */
   UChar *is_whole;
   ULong instructions;
   ULong markings, pages_written, pages_split;
} Model;

/* Every area lies below `areas_end`. */
void model_init(Model *model, const Design *design, Addr areas_end, Reserve reserve);

void model_access(Model *model, Addr addr, SizeT size);
/* An area begins or ends: either way its memory marks are written. */
void model_mark(Model *model, Addr start, SizeT size);

/* An instruction takes one cycle, and waits for all of its memory traffic. */
static inline ULong total_cycles(const Model *model, const Machine *machine) {
   return model->instructions + memory_cycles(machine);
}
