/* Where a DWARF location puts a variable. */
#pragma once

#include <elfutils/libdw.h>

#include "debuginfo/table.h"

typedef enum {
   PLACE_NONE, /* a computed value, pieces, or memory behind a pointer */
   PLACE_REGISTER,
   PLACE_FRAME,
   PLACE_GLOBAL,
   PLACE_THREAD_LOCAL,
} PlaceKind;

typedef struct {
   PlaceKind kind;
   TableBase base; /* for PLACE_FRAME */
   int64_t offset; /* from the base; or the address; or the offset in the TLS block */
} Place;

/* Always a PLACE_FRAME. */
Place frame_base_of(Dwarf_Die *function);

bool is_location_list(Dwarf_Attribute *location);
/* A list has a place only if all of its entries that name memory name the same place in the frame.
 */
Place place_of(Dwarf_Attribute *location, Place frame_base);
