/* Turns line programs into the table's lines. */
#pragma once

#include <elfutils/libdw.h>

void lines_read_unit(Dwarf_CU *unit);
/* Call after the last unit. */
void lines_finish(void);
/* How many sequences describe the code at `address`. Call after lines_finish. */
size_t lines_count_sources(uint64_t address);

/* GCC marks where each statement starts, even one that is left with no code. */
typedef struct {
   uint64_t address;
   uint32_t line;
} Statement;

/* Those of the latest unit in [start, end), sorted. None if the unit has no such marks. */
const Statement *statements_between(uint64_t start, uint64_t end, size_t *count);
