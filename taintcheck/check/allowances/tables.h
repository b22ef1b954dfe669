/* Allowances for correct code that reads outside a global table, through a pointer to that
   table. */
#pragma once

#include "check/allowance.h"

/* For position-independent code, Clang turns a constant table of pointers into one of 32-bit
   offsets, so `table[i]` becomes `(char *)table + offsets[i]`. The result has the table's mark. */
AllowanceRule is_led_by_relative_table;
void unmark_table(Access *access);

/* A test runner finds the ends of its section by looking for a magic number in the entry just
   outside. */
AllowanceRule is_probe_beyond_section;
