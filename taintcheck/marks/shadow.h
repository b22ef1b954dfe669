/* The pointer marks of values in memory: byte for byte, at a fixed distance from the values. */
#pragma once

#include "base/mark.h"
#include "marks/address_space.h"

static inline void *shadow_of(Addr addr) { return (void *)(addr + SHADOW_START); }

static inline Pointer load_pointer(Addr addr) {
   return (Pointer){*(const Addr *)addr, *(const Mark *)shadow_of(addr)};
}

/* Both leave untouched pages untouched where they can. The ranges of a copy may overlap. */
void shadow_clear(Addr start, SizeT size);
void shadow_copy(Addr to, Addr from, SizeT size);

/* For whole pages that the kernel has moved. The marks at `from` may be lost. */
void shadow_move_pages(Addr to, Addr from, SizeT size);

/* NULL until the program has memory that must keep no marks. It stays set from then on. */
extern void (*after_shadow_copy)(Addr to, SizeT size);
