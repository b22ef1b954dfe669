/* The two words that everything else is about. */
#pragma once

#include "pub_tool_basics.h"

/* A scrambled generation above the offset of an entry in the mark table; see table.h. */
typedef ULong Mark;
#define NO_MARK ((Mark)0)

/* One of the program's values, with its pointer mark. */
typedef struct {
   Addr addr;
   Mark mark;
} Pointer;

static inline Pointer pointer_plus(Pointer pointer, SSizeT bytes) {
   return (Pointer){pointer.addr + bytes, pointer.mark};
}
