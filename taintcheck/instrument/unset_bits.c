/* Bitwise operations for any type, made of those that our back end knows. */
#include "instrument/unset_bits.h"

IRExpr *widened(IRSB *out, IRExpr *atom) {
   switch (type_of(out, atom)) {
   case Ity_I1:
      return unary(out, Iop_1Uto64, atom);
   case Ity_I8:
      return unary(out, Iop_8Uto64, atom);
   case Ity_I16:
      return unary(out, Iop_16Uto64, atom);
   case Ity_I32:
      return unary(out, Iop_32Uto64, atom);
   case Ity_F32:
      return unary(out, Iop_32Uto64, unary(out, Iop_ReinterpF32asI32, atom));
   case Ity_F64:
      return unary(out, Iop_ReinterpF64asI64, atom);
   case Ity_I128:
      return binary(out, Iop_64HLtoV128, unary(out, Iop_128HIto64, atom),
                    unary(out, Iop_128to64, atom));
   default:
      return atom;
   }
}

IRExpr *narrowed(IRSB *out, IRExpr *bits, IRType type) {
   switch (type) {
   case Ity_I1:
      return unary(out, Iop_64to1, bits);
   case Ity_I8:
      return unary(out, Iop_64to8, bits);
   case Ity_I16:
      return unary(out, Iop_64to16, bits);
   case Ity_I32:
   case Ity_F32:
      return unary(out, Iop_64to32, bits);
   case Ity_I128:
      return binary(out, Iop_64HLto128, unary(out, Iop_V128HIto64, bits),
                    unary(out, Iop_V128to64, bits));
   default:
      return bits;
   }
}

static IROp for_type(const IRSB *out, const IRExpr *bits, IROp word, IROp short_vector,
                     IROp long_vector) {
   IRType type = type_of(out, bits);
   return type == Ity_I64 ? word : type == Ity_V128 ? short_vector : long_vector;
}

IRExpr *both(IRSB *out, IRExpr *one, IRExpr *other) {
   return one && other
             ? binary(out, for_type(out, one, Iop_And64, Iop_AndV128, Iop_AndV256), one, other)
             : NULL;
}

IRExpr *either(IRSB *out, IRExpr *one, IRExpr *other) {
   if (!one || !other)
      return one ? one : other;
   return binary(out, for_type(out, one, Iop_Or64, Iop_OrV128, Iop_OrV256), one, other);
}

IRExpr *differing(IRSB *out, IRExpr *one, IRExpr *other) {
   if (!one || !other)
      return one ? one : other;
   return binary(out, for_type(out, one, Iop_Xor64, Iop_XorV128, Iop_XorV256), one, other);
}

IRExpr *without(IRSB *out, IRExpr *bits, IRExpr *removed) {
   if (!bits || !removed)
      return bits;
   return both(out, bits,
               unary(out, for_type(out, bits, Iop_Not64, Iop_NotV128, Iop_NotV256), removed));
}

IRExpr *from_words(IRSB *out, IRType type, IRExpr *low, IRExpr *rest) {
   if (type == Ity_I64)
      return low;
   IRExpr *low_half = binary(out, Iop_64HLtoV128, rest, low);
   if (type == Ity_V128)
      return low_half;
   return binary(out, Iop_V128HLtoV256,
                 low == rest ? low_half : binary(out, Iop_64HLtoV128, rest, rest), low_half);
}

IRExpr *folded_to_word(IRSB *out, IRExpr *bits) {
   if (bits && type_of(out, bits) == Ity_V256)
      bits = either(out, unary(out, Iop_V256toV128_0, bits), unary(out, Iop_V256toV128_1, bits));
   if (bits && type_of(out, bits) == Ity_V128)
      bits = either(out, unary(out, Iop_V128to64, bits), unary(out, Iop_V128HIto64, bits));
   return bits;
}

IRExpr *has_any(IRSB *out, IRExpr *bits) {
   return binary(out, Iop_CmpNE64, folded_to_word(out, bits), word(0));
}

IRExpr *all_if_any(IRSB *out, IRExpr *bits, IRType type) {
   if (!bits)
      return NULL;
   UInt width = type == Ity_I1 ? 1 : 8 * sizeofIRType(type);
   IRExpr *all =
      choose(out, has_any(out, bits), word(width < 64 ? (1ULL << width) - 1 : ~0ULL), word(0));
   return from_words(out, type_of_bits(type), all, all);
}

static IRExpr *whole_lanes_of_half(IRSB *out, IRExpr *half, UInt size) {
   IROp is_equal = size == 1   ? Iop_CmpEQ8x16
                   : size == 2 ? Iop_CmpEQ16x8
                   : size == 4 ? Iop_CmpEQ32x4
                               : Iop_CmpEQ64x2;
   return unary(out, Iop_NotV128, binary(out, is_equal, half, zero_of(Ity_V128)));
}

IRExpr *whole_lanes(IRSB *out, IRExpr *bits, UInt size) {
   if (!bits || type_of(out, bits) == Ity_V128)
      return bits ? whole_lanes_of_half(out, bits, size) : NULL;
   if (type_of(out, bits) == Ity_I64)
      return unary(out, Iop_V128to64,
                   whole_lanes_of_half(out, unary(out, Iop_64UtoV128, bits), size));
   return binary(out, Iop_V128HLtoV256,
                 whole_lanes_of_half(out, unary(out, Iop_V256toV128_1, bits), size),
                 whole_lanes_of_half(out, unary(out, Iop_V256toV128_0, bits), size));
}
