/* The two basic types: a mark, and a pointer that carries one. */
#pragma once

#include "pub_tool_basics.h"

/* Identifies an area. The low 32 bits are the offset of its entry in the mark table, and the high
   32 are the entry's generation, scrambled; see marks/table.h. */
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
