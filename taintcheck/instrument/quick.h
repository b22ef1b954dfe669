/* The quick version of a block, which nearly all runs of nearly all blocks use. It takes every
   value to be set. It tests the registers that it uses at its start, and memory at each load. If
   one is unset, it leaves for the careful version of that instruction; see careful.h. */
#pragma once

#include "amd64/unset_registers.h"
#include "instrument/translation.h"

/* Moves each instruction's writes of registers behind its loads, so that the careful version can
   run it again from its start. False if the block cannot have a quick version. */
Bool prepare_for_quick_version(IRSB *block);

/* The parts that a block reads before it has written all of them, and those that it writes. */
typedef struct {
   RegisterParts read, written;
} PartsUsed;
PartsUsed parts_used_by(const IRSB *block);

/* After the block's first IMark. */
void add_quick_entry(Translation *translation, const IRSB *block);

/* For the program's accesses. A test must come before any effect of its instruction. */
void test_if_quick(Translation *translation, IRExpr *address, SizeT size);
void make_set_if_quick(Translation *translation, IRExpr *address, SizeT size);
