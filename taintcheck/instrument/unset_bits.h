/* Builds IR on unset bits. Those of any value of up to 64 bits are an I64, with zeros above the
   value's width. Those of a wider one are a V128 or a V256. The same goes for values here. */
#pragma once

#include "instrument/builder.h"

static inline IRType type_of_bits(IRType type) {
   return type == Ity_V256 ? Ity_V256 : type == Ity_V128 || type == Ity_I128 ? Ity_V128 : Ity_I64;
}

/* From an atom of any type to such bits, and back. A floating-point type stands for the integer of
   its size. */
IRExpr *widened(IRSB *out, IRExpr *atom);
IRExpr *narrowed(IRSB *out, IRExpr *bits, IRType type);

/* For two operands of one type. NULL stands for zeros, as an operand and as a result. */
IRExpr *both(IRSB *out, IRExpr *one, IRExpr *other);
IRExpr *either(IRSB *out, IRExpr *one, IRExpr *other);
IRExpr *differing(IRSB *out, IRExpr *one, IRExpr *other);
IRExpr *without(IRSB *out, IRExpr *bits, IRExpr *removed);

/* `low` in the lowest word of a vector, and `rest` in each other one. */
IRExpr *from_words(IRSB *out, IRType type, IRExpr *low, IRExpr *rest);

/* A word that is 0 only if all of the bits are. NULL for NULL. */
IRExpr *folded_to_word(IRSB *out, IRExpr *bits);
/* An I1. */
IRExpr *has_any(IRSB *out, IRExpr *bits);
/* All bits of a value of that type if any of `bits` is 1, and else none. NULL for NULL. */
IRExpr *all_if_any(IRSB *out, IRExpr *bits, IRType type);
/* The same within each lane of `size` bytes. */
IRExpr *whole_lanes(IRSB *out, IRExpr *bits, UInt size);
