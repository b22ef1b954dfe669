/* The careful version of a block. Beside each value it works out which bits are unset, and where
   they come from. It reports them where they decide a branch, an address or a jump. A quick block
   leaves for it on meeting an unset bit, and its own exits lead to quick blocks again. */
#pragma once

#include "instrument/translation.h"
#include "instrument/unset_rules.h"

/* What is unset in one temporary. `origin` means something only while some bit is. */
typedef struct Unset {
   IRExpr *bits; /* as in unset_bits.h; NULL if it is surely set */
   IRExpr *origin;
} Unset;

static inline Unset unset_in(const Translation *translation, const IRExpr *atom) {
   return atom->tag == Iex_RdTmp ? translation->unset[atom->Iex.RdTmp.tmp] : (Unset){NULL, NULL};
}

/* After the block's first IMark. */
void begin_careful_block(Translation *translation, const IRSB *block);

/* Around each of the block's statements, with all that checks its marks; and after the last. */
void add_care_before(Translation *translation, const IRStmt *statement);
void add_care_after(Translation *translation, const IRStmt *statement);
void end_careful_block(Translation *translation);
