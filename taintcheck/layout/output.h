/* The table as it is gathered, and the growing arrays that hold it. */
#pragma once

#include <stdio.h>

#include "debuginfo/table.h"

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

void output_note_damage(void);
void output_note_missing_split_file(void);

/* Sorts the parts, all but the lines, and writes them. Damage drops all variables. */
bool output_write(FILE *stream);
