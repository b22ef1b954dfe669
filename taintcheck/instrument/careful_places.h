/* In a careful block, reads and writes what is unset in registers and in memory. */
#pragma once

#include "instrument/careful.h"

Unset unset_in_register(IRSB *out, Int offset, IRType type);
void put_unset_in_register(IRSB *out, Int offset, IRType type, Unset unset);

/* For the x87's stack of registers, which an index chooses from. */
Unset unset_in_x87_register(IRSB *out, const IRExpr *get);
void put_unset_in_x87_register(IRSB *out, const IRPutI *put, Unset unset);

/* `guard` is NULL for an access that always happens. A load that does not happen is set. */
Unset load_unset(Translation *translation, IRExpr *address, IRType type, IRExpr *guard);
void store_unset(Translation *translation, IRExpr *address, IRType type, Unset unset,
                 IRExpr *guard);

/* For VEX's helpers, whose accesses have any size. The bits are a word, which stands for all. */
Unset any_unset_in_memory(Translation *translation, IRExpr *address, Int size, IRExpr *guard);
void make_memory_unset_if(IRSB *out, IRExpr *address, Int size, Unset unset, IRExpr *guard);

/* The bits of both as one word, with the origin of the first that has any. */
Unset merged(IRSB *out, Unset one, Unset other);
