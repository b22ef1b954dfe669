/* Where a DWARF location puts a variable. */
#pragma once

#include <elfutils/libdw.h>

#include "objects/dwarf/table.h"

typedef enum {
   PLACE_NONE, /* a computed value, pieces, or memory behind a pointer */
   PLACE_REGISTER,
   PLACE_FRAME,
   PLACE_UNSURE, /* in memory, but a list names several places */
   PLACE_PART,   /* a member or bit-field of an object in the frame, which DWARF may not describe */
   PLACE_GLOBAL,
   PLACE_THREAD_LOCAL,
} PlaceKind;

typedef struct {
   PlaceKind kind;
   TableBase base; /* for PLACE_FRAME and PLACE_PART */
   int64_t offset; /* from the base; or the address; or the offset in the TLS block */
   uint64_t depth; /* how far a PLACE_PART lies into the object at `offset` */
} Place;

/* Always a PLACE_FRAME. */
Place frame_base_of(Dwarf_Die *function);

bool is_location_list(Dwarf_Attribute *location);
bool is_ever_in_register(Dwarf_Attribute *location);
/* A list has a place only if all of its entries that name memory name the same place in the
   frame. */
Place place_of(Dwarf_Attribute *location, Place frame_base);

/* What a pointer variable holds over a stretch of code. Start from all zeros. */
typedef struct {
   ptrdiff_t position;
   Dwarf_Addr list_base, start, end; /* `start` is 0 if it holds that everywhere */
   uint8_t reg;                      /* that it is in; or NOTE_IN_NO_REGISTER, and then: */
   TableBase base;                   /* the place in the frame that it points to */
   int32_t offset;
} Pointee;

/* Skips the locations of any other form. False after the last. */
bool next_pointee(Dwarf_Attribute *location, Place frame_base, Pointee *pointee);
