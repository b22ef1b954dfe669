/* The size of a variable, from its type. */
#pragma once

#include <elfutils/libdw.h>
#include <stdbool.h>

#include "layout/compilation.h"
#include "objects/dwarf/table.h"

typedef struct {
   uint64_t size; /* 0 unless it is a known constant, below 2 GiB */
   bool is_array;
   bool is_character, is_string; /* a string is an array of characters, in one dimension */
   bool is_dynamic;              /* an array whose length is computed at run time */
   bool is_short; /* of its alignment, so that an array of it has padding that DWARF omits */
} Shape;

Shape shape_of(Dwarf_Die *variable, Origin origin);
bool is_volatile(Dwarf_Die *variable);
/* May miss those that lie deep in other members. */
bool holds_pointers(Dwarf_Die *variable);
GlobalWords words_of(Dwarf_Die *variable);
uint64_t size_of_type(Dwarf_Die *type, Origin origin);
