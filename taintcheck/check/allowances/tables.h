/* Global tables that correct code reads its way out of. */
#pragma once

#include "check/allowance.h"

/* For position-independent code, Clang turns a constant table of pointers into one of 32-bit
   distances, and adds an entry to the table's own address. */
AllowanceRule is_led_by_relative_table;
void unmark_table(Access *access);

/* A test runner finds the ends of its section by looking for a magic number in the entry beyond. */
AllowanceRule is_probe_beyond_section;
