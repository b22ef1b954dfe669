/* The table as it is gathered, and the growing arrays that hold it. */
#pragma once

#include <stdio.h>

#include "objects/dwarf/table.h"

typedef struct {
   void *items;
   size_t count, capacity;
} Array;

/* Each exits if memory runs out. New memory is zero. */
void *allocate(size_t count, size_t size);
void *array_add(Array *array, size_t item_size);

Array *output_part(TablePart part);
void *output_add(TablePart part);
/* Equal strings share an offset. NULL is the empty string. */
uint32_t output_string(const char *text);

void output_note_split_unit(void);
void output_note_damage(void);
/* What was read is sound, but some could not be. */
void output_note_gap(DwarfState cause);

void output_sort(TablePart part);
/* The lines and ranges must be in order already. Damage drops all variables. */
bool output_write(FILE *stream);
