/* Folds operations on integer constants, and identities such as `x + 0` and `x ^ x`. */
#include "instrument/folding.h"

#include "instrument/builder.h"

static Bool is_number(const IRExpr *atom) {
   return atom->tag == Iex_Const && atom->Iex.Const.con->tag <= Ico_U64;
}

ULong number_in(const IRExpr *constant) {
   const IRConst *value = constant->Iex.Const.con;
   return value->tag == Ico_U64   ? value->Ico.U64
          : value->tag == Ico_U32 ? value->Ico.U32
          : value->tag == Ico_U16 ? value->Ico.U16
          : value->tag == Ico_U8  ? value->Ico.U8
                                  : value->Ico.U1 & 1U;
}

static IRExpr *number_of_type(IRType type, ULong number) {
   return IRExpr_Const(type == Ity_I64   ? IRConst_U64(number)
                       : type == Ity_I32 ? IRConst_U32(number)
                       : type == Ity_I16 ? IRConst_U16(number)
                       : type == Ity_I8  ? IRConst_U8(number)
                                         : IRConst_U1(number & 1));
}

static Long with_sign(ULong number, UInt bits) {
   return (Long)(number << (64 - bits)) >> (64 - bits);
}

IRExpr *folded_unary(IROp op, IRType type, IRExpr *operand) {
   if (!is_number(operand))
      return NULL;
   ULong number = number_in(operand);
   switch (op) {
   case Iop_Not1:
   case Iop_Not8 ... Iop_Not64:
      return number_of_type(type, ~number);
   case Iop_8Sto16:
   case Iop_8Sto32:
   case Iop_8Sto64:
      return number_of_type(type, with_sign(number, 8));
   case Iop_16Sto32:
   case Iop_16Sto64:
      return number_of_type(type, with_sign(number, 16));
   case Iop_32Sto64:
      return number_of_type(type, with_sign(number, 32));
   case Iop_1Uto8:
   case Iop_1Uto32:
   case Iop_1Uto64:
   case Iop_8Uto16:
   case Iop_8Uto32:
   case Iop_8Uto64:
   case Iop_16Uto32:
   case Iop_16Uto64:
   case Iop_32Uto64:
   case Iop_16to8:
   case Iop_32to8:
   case Iop_32to16:
   case Iop_64to1:
   case Iop_64to8:
   case Iop_64to16:
   case Iop_64to32:
      return number_of_type(type, number);
   default:
      return NULL;
   }
}

/* `family` is the operator's form for eight bits. */
static IRExpr *of_two_numbers(IROp family, UInt bits, IRType type, ULong left, ULong right) {
   if (family >= Iop_Shl8 && family <= Iop_Sar8 && right >= bits)
      return NULL;
   switch (family) {
   case Iop_Add8:
      return number_of_type(type, left + right);
   case Iop_Sub8:
      return number_of_type(type, left - right);
   case Iop_Mul8:
      return number_of_type(type, left * right);
   case Iop_Or8:
      return number_of_type(type, left | right);
   case Iop_And8:
      return number_of_type(type, left & right);
   case Iop_Xor8:
      return number_of_type(type, left ^ right);
   case Iop_Shl8:
      return number_of_type(type, left << right);
   case Iop_Shr8:
      return number_of_type(type, left >> right);
   case Iop_Sar8:
      return number_of_type(type, with_sign(left, bits) >> right);
   default:
      return number_of_type(type, (left == right) == (family == Iop_CmpEQ8));
   }
}

static IRExpr *with_number(IROp family, UInt bits, IRExpr *variable, IRExpr *constant) {
   ULong number = number_in(constant);
   if (with_sign(number, bits) == -1)
      return family == Iop_And8 ? variable : family == Iop_Or8 ? constant : NULL;
   if (number != 0 || family >= Iop_CmpEQ8)
      return NULL;
   return family == Iop_And8 || family == Iop_Mul8 ? constant : variable;
}

static IRExpr *with_itself(IROp op, IROp family, IRType type, IRExpr *value) {
   if (family == Iop_And8 || family == Iop_Or8 || op == Iop_AndV128 || op == Iop_OrV128)
      return value;
   return family == Iop_Xor8 || family == Iop_Sub8 || op == Iop_XorV128 || op == Iop_XorV256
             ? zero_of(type)
             : NULL;
}

/* Relies on libvex_ir.h, which promises the order of its first operators: each comes in four sizes
   in a row. */
IRExpr *folded_binary(IROp op, IRType type, IRExpr *left, IRExpr *right) {
   Bool is_basic = op >= Iop_Add8 && op <= Iop_CmpNE64;
   IROp family = is_basic ? op - (op - Iop_Add8) % 4 : Iop_INVALID;
   if (left->tag == Iex_RdTmp && right->tag == Iex_RdTmp)
      return left->Iex.RdTmp.tmp == right->Iex.RdTmp.tmp ? with_itself(op, family, type, left)
                                                         : NULL;
   if (!is_basic)
      return NULL;
   UInt bits = 8U << (op - family);
   if (is_number(left) && is_number(right))
      return of_two_numbers(family, bits, type, number_in(left), number_in(right));
   if (is_number(right))
      return with_number(family, bits, left, right);
   return family != Iop_Sub8 && family < Iop_Shl8 ? with_number(family, bits, right, left) : NULL;
}
