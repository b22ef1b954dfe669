/* The header of a unit's line program, with its source files. libdw cannot serve here: it joins a
   file's folder and name, which Valgrind shows apart, and decodes and keeps every row to do so. */
#pragma once

#include <elfutils/libdw.h>

#include "base/cursor.h"
#include "layout/output.h"

typedef struct {
   Cursor program, operand_counts;
   uint8_t instruction_size, line_range, opcode_base;
   int8_t line_base;
   bool starts_in_statement;
   const char *unit_folder;
   Array folders, files;
} LineHeader;

/* Read once for each unit. It is empty if the unit has no lines, or they are damaged. */
LineHeader *line_header_of(Dwarf_CU *unit);
/* A split unit counts its files in the header of its skeleton. */
void share_line_header(Dwarf_CU *skeleton, Dwarf_CU *split);

/* The table's number for the file, which is added at the first call; 0 if there is no such file. */
uint32_t file_number(LineHeader *header, uint64_t index);
/* Without its folder, as a string of the table. */
uint32_t file_base_name(LineHeader *header, uint64_t index);
