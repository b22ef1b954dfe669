/* Turns line programs into the table's lines. */
#pragma once

#include <elfutils/libdw.h>

void lines_read_unit(Dwarf_CU *unit);
/* Call after the last unit. */
void lines_finish(void);
/* How many sequences describe the code at `address`. Call after lines_finish. */
size_t lines_count_sources(uint64_t address);
