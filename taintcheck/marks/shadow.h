/* The shadow holds the pointer marks of the values in memory: byte for byte, at a fixed distance
   from them. */
#pragma once

#include "base/mark.h"
#include "marks/address_space.h"

static inline void *shadow_of(Addr addr) { return (void *)(addr + SHADOW_START); }

static inline Pointer load_pointer(Addr addr) {
   return (Pointer){*(const Addr *)addr, *(const Mark *)shadow_of(addr)};
}

/* Both avoid writing to shadow pages that would not change. The ranges of a copy may overlap.
   They do the same to the validity shadow, where what is cleared counts as set. */
void shadow_clear(Addr start, SizeT size);
void shadow_copy(Addr to, Addr from, SizeT size);

/* Leaves the validity shadow alone. */
void copy_marks(Addr to, Addr from, SizeT size);

/* For whole pages that the kernel has moved. The marks at `from` may be lost. */
void shadow_move_pages(Addr to, Addr from, SizeT size);

/* Set, for good, once the program has shared memory, from which it drops the marks just copied; see
   kernel/shared_memory.h. */
extern void (*after_shadow_copy)(Addr to, SizeT size);
