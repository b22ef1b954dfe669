/* Turns line programs into the table's lines. */
#pragma once

#include <elfutils/libdw.h>

void lines_read_unit(Dwarf_CU *unit);
/* Call after the last unit. */
void lines_finish(void);
/* How many sequences describe the code at `address`. Call after lines_finish. */
size_t lines_count_sources(uint64_t address);

/* GCC can mark where each statement starts, even one that is left with no code. In a function
   without such marks, nearly every row counts as a statement. */
typedef struct {
   uint64_t address;
   uint32_t line;
   bool is_mark; /* a plain row follows at the same address */
} Statement;

/* Those of the latest unit in [start, end), sorted. */
const Statement *statements_between(uint64_t start, uint64_t end, size_t *count);
