/* Chooses the operations for each of VEX's vector and floating-point operators, from a table. An
   operator on 256 bits is done in two halves. */
#include "backend/integers.h"
#include "backend/ir_ops.h"
#include "backend/vectors.h"

typedef enum {
   UNKNOWN,
   BINARY,
   SWAPPED,    /* VEX has the operands the other way round */
   COMPARISON, /* `detail` is the predicate */
   UNARY,
   IN_LOW_LANE, /* unary, and the other lanes stay */
   SHIFT,       /* `detail` is the group of the form that has a constant */
   FROM_INTEGER,
   TO_INTEGER,
   FUSED,
   /* The rest are not done lane by lane. */
   FIRST_ON_WHOLE,
   HALF = FIRST_ON_WHOLE, /* `detail` is its offset */
   WORD_OUT,              /* likewise */
   WORD_IN,               /* `detail` is its size */
   INTO_LOW_LANE,         /* likewise */
   FROM_WORDS,
   FROM_HALVES,
   COMPLEMENT,
   NEGATION, /* `detail` is the number of the sign's bit */
   ROUNDING,
   TO_FLAGS,
} Family;

typedef struct {
   UInt opcode;
   UChar family, detail;
} Row;

#define ROW(op, family, opcode, detail) [Iop_##op - Iop_INVALID] = {opcode, family, detail}
#define PACKED(op, family, opcode) ROW(op, family, WITH_66 | (opcode), 0)
#define MOVE(op, family, detail) ROW(op, family, 0, detail)
#define BOTH(op, short, long, opcode)                                                              \
   PACKED(op##short, BINARY, opcode), PACKED(op##long, BINARY, opcode)
#define BYTES(op, opcode) BOTH(op, x16, x32, opcode)
#define SHORTS(op, opcode) BOTH(op, x8, x16, opcode)
#define INTS(op, opcode) BOTH(op, x4, x8, opcode)
#define WORDS(op, opcode) BOTH(op, x2, x4, opcode)
#define SHIFTS(op, short, long, opcode, group)                                                     \
   ROW(op##short, SHIFT, WITH_66 | (opcode), group), ROW(op##long, SHIFT, WITH_66 | (opcode), group)
#define FLOATS_128(op, family, single, opcode, detail)                                             \
   ROW(op##32Fx4, family, opcode, detail), ROW(op##64Fx2, family, WITH_66 | (opcode), detail),     \
      ROW(op##32F0x4, single, WITH_F3 | (opcode), detail),                                         \
      ROW(op##64F0x2, single, WITH_F2 | (opcode), detail)
#define FLOATS(op, family, single, opcode)                                                         \
   FLOATS_128(op, family, single, opcode, 0), ROW(op##32Fx8, family, opcode, 0),                   \
      PACKED(op##64Fx4, family, opcode)
#define ESTIMATES(op, opcode)                                                                      \
   ROW(op##32Fx4, UNARY, opcode, 0), ROW(op##32Fx8, UNARY, opcode, 0),                             \
      ROW(op##32F0x4, IN_LOW_LANE, WITH_F3 | (opcode), 0)

/* As in integer_ops.c, each row needs a case in the tests. */
static const Row vector_rows[Iop_LAST - Iop_INVALID] = {
   BOTH(And, V128, V256, 0x0FDB),
   BOTH(Or, V128, V256, 0x0FEB),
   BOTH(Xor, V128, V256, 0x0FEF),
   BYTES(Add8, 0x0FFC),
   SHORTS(Add16, 0x0FFD),
   INTS(Add32, 0x0FFE),
   WORDS(Add64, 0x0FD4),
   BYTES(Sub8, 0x0FF8),
   SHORTS(Sub16, 0x0FF9),
   INTS(Sub32, 0x0FFA),
   WORDS(Sub64, 0x0FFB),
   BYTES(QAdd8S, 0x0FEC),
   BYTES(QAdd8U, 0x0FDC),
   SHORTS(QAdd16S, 0x0FED),
   SHORTS(QAdd16U, 0x0FDD),
   BYTES(QSub8S, 0x0FE8),
   BYTES(QSub8U, 0x0FD8),
   SHORTS(QSub16S, 0x0FE9),
   SHORTS(QSub16U, 0x0FD9),
   BYTES(Avg8U, 0x0FE0),
   SHORTS(Avg16U, 0x0FE3),
   SHORTS(Mul16, 0x0FD5),
   INTS(Mul32, 0x3840),
   SHORTS(MulHi16S, 0x0FE5),
   SHORTS(MulHi16U, 0x0FE4),
   BYTES(Max8S, 0x383C),
   BYTES(Max8U, 0x0FDE),
   SHORTS(Max16S, 0x0FEE),
   SHORTS(Max16U, 0x383E),
   INTS(Max32S, 0x383D),
   INTS(Max32U, 0x383F),
   BYTES(Min8S, 0x3838),
   BYTES(Min8U, 0x0FDA),
   SHORTS(Min16S, 0x0FEA),
   SHORTS(Min16U, 0x383A),
   INTS(Min32S, 0x3839),
   INTS(Min32U, 0x383B),
   BYTES(CmpEQ8, 0x0F74),
   SHORTS(CmpEQ16, 0x0F75),
   INTS(CmpEQ32, 0x0F76),
   WORDS(CmpEQ64, 0x3829),
   BYTES(CmpGT8S, 0x0F64),
   SHORTS(CmpGT16S, 0x0F65),
   INTS(CmpGT32S, 0x0F66),
   WORDS(CmpGT64S, 0x3837),
   SHIFTS(ShlN16, x8, x16, 0x0FF1, 6),
   SHIFTS(ShlN32, x4, x8, 0x0FF2, 6),
   SHIFTS(ShlN64, x2, x4, 0x0FF3, 6),
   SHIFTS(ShrN16, x8, x16, 0x0FD1, 2),
   SHIFTS(ShrN32, x4, x8, 0x0FD2, 2),
   SHIFTS(ShrN64, x2, x4, 0x0FD3, 2),
   SHIFTS(SarN16, x8, x16, 0x0FE1, 4),
   SHIFTS(SarN32, x4, x8, 0x0FE2, 4),
   PACKED(PermOrZero8x16, BINARY, 0x3800),
   PACKED(PwExtUSMulQAdd8x16, BINARY, 0x3804),
   PACKED(Perm32x4, BINARY, 0x380C),
   PACKED(InterleaveLO8x16, SWAPPED, 0x0F60),
   PACKED(InterleaveLO16x8, SWAPPED, 0x0F61),
   PACKED(InterleaveLO32x4, SWAPPED, 0x0F62),
   PACKED(InterleaveLO64x2, SWAPPED, 0x0F6C),
   PACKED(InterleaveHI8x16, SWAPPED, 0x0F68),
   PACKED(InterleaveHI16x8, SWAPPED, 0x0F69),
   PACKED(InterleaveHI32x4, SWAPPED, 0x0F6A),
   PACKED(InterleaveHI64x2, SWAPPED, 0x0F6D),
   PACKED(QNarrowBin16Sto8Sx16, SWAPPED, 0x0F63),
   PACKED(QNarrowBin16Sto8Ux16, SWAPPED, 0x0F67),
   PACKED(QNarrowBin32Sto16Sx8, SWAPPED, 0x0F6B),
   PACKED(QNarrowBin32Sto16Ux8, SWAPPED, 0x382B),
   PACKED(GetMSBs8x16, TO_INTEGER, 0x0FD7),
   FLOATS(Add, BINARY, BINARY, 0x0F58),
   FLOATS(Mul, BINARY, BINARY, 0x0F59),
   FLOATS(Sub, BINARY, BINARY, 0x0F5C),
   FLOATS(Min, BINARY, BINARY, 0x0F5D),
   FLOATS(Div, BINARY, BINARY, 0x0F5E),
   FLOATS(Max, BINARY, BINARY, 0x0F5F),
   FLOATS(Sqrt, UNARY, IN_LOW_LANE, 0x0F51),
   ESTIMATES(RSqrtEst, 0x0F52),
   ESTIMATES(RecipEst, 0x0F53),
   FLOATS_128(CmpEQ, COMPARISON, COMPARISON, 0x0FC2, 0),
   FLOATS_128(CmpLT, COMPARISON, COMPARISON, 0x0FC2, 1),
   FLOATS_128(CmpLE, COMPARISON, COMPARISON, 0x0FC2, 2),
   FLOATS_128(CmpUN, COMPARISON, COMPARISON, 0x0FC2, 3),
   ROW(I32StoF32x4, UNARY, 0x0F5B, 0),
   ROW(I32StoF32x8, UNARY, 0x0F5B, 0),
   PACKED(F32toI32Sx4, UNARY, 0x0F5B),
   PACKED(F32toI32Sx8, UNARY, 0x0F5B),
   ROW(F32toF64, IN_LOW_LANE, WITH_F3 | 0x0F5A, 0),
   ROW(F64toF32, IN_LOW_LANE, WITH_F2 | 0x0F5A, 0),
   ROW(I32StoF64, FROM_INTEGER, WITH_F2 | 0x0F2A, 0),
   ROW(I64StoF64, FROM_INTEGER, WITH_F2 | WITH_W | 0x0F2A, 0),
   ROW(F64toI32S, TO_INTEGER, WITH_F2 | 0x0F2D, 0),
   ROW(F64toI64S, TO_INTEGER, WITH_F2 | WITH_W | 0x0F2D, 0),
   PACKED(MAddF32, FUSED, 0x38B9),
   PACKED(MAddF64, FUSED, WITH_W | 0x38B9),
   PACKED(RoundF32toInt, ROUNDING, 0x3A0A),
   PACKED(RoundF64toInt, ROUNDING, 0x3A0B),
   PACKED(CmpF64, TO_FLAGS, 0x0F2E),
   MOVE(V256toV128_0, HALF, 0),
   MOVE(V256toV128_1, HALF, 16),
   MOVE(V128to64, WORD_OUT, 0),
   MOVE(V128HIto64, WORD_OUT, 8),
   MOVE(V256to64_0, WORD_OUT, 0),
   MOVE(V256to64_1, WORD_OUT, 8),
   MOVE(V256to64_2, WORD_OUT, 16),
   MOVE(V256to64_3, WORD_OUT, 24),
   MOVE(ReinterpF64asI64, WORD_OUT, 0),
   MOVE(32UtoV128, WORD_IN, 4),
   MOVE(64UtoV128, WORD_IN, 8),
   MOVE(ReinterpI32asF32, WORD_IN, 4),
   MOVE(ReinterpI64asF64, WORD_IN, 8),
   MOVE(SetV128lo32, INTO_LOW_LANE, 4),
   MOVE(SetV128lo64, INTO_LOW_LANE, 8),
   MOVE(64HLtoV128, FROM_WORDS, 0),
   MOVE(64x4toV256, FROM_WORDS, 0),
   MOVE(V128HLtoV256, FROM_HALVES, 0),
   MOVE(NotV128, COMPLEMENT, 0),
   MOVE(NotV256, COMPLEMENT, 0),
   MOVE(NegF32, NEGATION, 31),
   MOVE(NegF64, NEGATION, 63),
};

enum {
   ROUND_AS_MXCSR_SAYS = 4,
   VPSHIFT_BY_CONSTANT = WITH_66 | 0x0F70, /* plus 1, 2 or 3, as in the other form's last digit */
};

static Operation *add_shift(const Row *row, Value vector, Value amount) {
   if (!is_constant(amount))
      return add_vector_operation(row->opcode, vector, vector_from(amount, 1));
   Operation *operation =
      add_vector_operation(VPSHIFT_BY_CONSTANT | (row->opcode & 3), NO_VALUE, vector);
   operation->form = FORM_SHIFT;
   operation->group = row->detail;
   operation->has_immediate = True;
   operation->constant = constant_in(amount);
   return operation;
}

static Operation *add_by_row(const Row *row, const Value *sources) {
   switch (row->family) {
   case SWAPPED:
      return add_vector_operation(row->opcode, sources[1], sources[0]);
   case COMPARISON:
      return &operations[make_vector_operation(row->opcode, sources[0], sources[1], row->detail)];
   case UNARY:
   case TO_INTEGER:
      return add_vector_operation(row->opcode, NO_VALUE, sources[0]);
   case IN_LOW_LANE:
      return add_vector_operation(row->opcode, sources[0], sources[0]);
   case FROM_INTEGER:
      return add_vector_operation(row->opcode, ZERO_VECTOR, sources[0]);
   case SHIFT:
      return add_shift(row, sources[0], sources[1]);
   default:
      return add_vector_operation(row->opcode, sources[0], sources[1]);
   }
}

static Value rounding_mode(Value mode) {
   mode = mode ? zero_extended(mode, 4) : ZERO;
   return mode == ZERO ? NO_VALUE : mode;
}

static Value make_by_row(const Row *row, const Value *sources, Value rounding) {
   Operation *operation = add_by_row(row, sources);
   operation->rounding = rounding;
   if (row->family == FUSED) {
      operation->form = FORM_ADDING;
      operation->first = sources[2];
   } else if (row->family == TO_INTEGER) {
      operation->form = FORM_REGISTER;
      operation->is_vector = False;
      /* The conversion's form that truncates has the opcode one lower. */
      if (is_constant(rounding) && constant_in(rounding) == Irrm_ZERO) {
         operation->code--;
         operation->rounding = NO_VALUE;
      }
   }
   return value_made_by(operation);
}

static Value flipped(Value vector, Value bits) {
   return make_vector_operation(OP_XOR_VECTORS, vector, bits, NO_IMMEDIATE);
}

static Value rounded(UInt opcode, Value mode, Value number) {
   Value rounding = is_constant(mode) ? NO_VALUE : rounding_mode(mode);
   Value result = make_vector_operation(
      opcode, number, number, rounding ? ROUND_AS_MXCSR_SAYS : (Int)constant_in(mode) & 3);
   operations[result].rounding = rounding;
   return result;
}

static Value compared(UInt opcode, Value left, Value right) {
   Operation *operation = add_vector_operation(opcode, left, right);
   operation->form = FORM_FLAGS;
   operation->is_vector = False;
   operation->width = 1;
   return value_made_by(operation);
}

static Value single_result(const Row *row, const Pair *operands) {
   Value left = operands[0].low, right = operands[1].low;
   Value half = row->detail < 16 ? left : operands[0].high;
   switch (row->family) {
   case HALF:
      return half;
   case WORD_OUT:
      return integer_lane(half, row->detail % 16);
   case WORD_IN:
      return vector_from(left, row->detail);
   case INTO_LOW_LANE:
      return with_lane(left, right, 0, row->detail);
   case NEGATION:
      return flipped(left, vector_from(make_constant((Long)(1ULL << row->detail)), 8));
   case ROUNDING:
      return rounded(row->opcode, left, right);
   default:
      return compared(row->opcode, left, right);
   }
}

/* VEX names the highest part first. */
static Pair on_whole(const Row *row, const Pair *operands, UInt count) {
   if (row->family == FROM_HALVES)
      return (Pair){operands[1].low, operands[0].low};
   if (row->family == FROM_WORDS) {
      Value low = vector_from_words(operands[count - 1].low, operands[count - 2].low);
      return (Pair){low,
                    count == 4 ? vector_from_words(operands[1].low, operands[0].low) : NO_VALUE};
   }
   if (row->family == COMPLEMENT) {
      Value ones = make_vector_constant(0xFFFF), low = flipped(operands[0].low, ones);
      return (Pair){low, operands[0].high ? flipped(operands[0].high, ones) : NO_VALUE};
   }
   return (Pair){single_result(row, operands), NO_VALUE};
}

Pair select_vector_op(IROp op, const Pair *operands, UInt count) {
   const Row *row = &vector_rows[op - Iop_INVALID];
   if (row->family == UNKNOWN)
      return (Pair){NO_VALUE, NO_VALUE};
   if (row->family >= FIRST_ON_WHOLE)
      return on_whole(row, operands, count);
   /* An integer that comes before other operands is the rounding mode. */
   Bool has_mode = count > 1 && !operations[operands[0].low].is_vector;
   Value rounding = has_mode ? rounding_mode(operands[0].low) : NO_VALUE;
   const Pair *sources = operands + has_mode;
   Value lows[] = {sources[0].low, sources[1].low, sources[2].low};
   Value highs[] = {sources[0].high, row->family == SHIFT ? lows[1] : sources[1].high, NO_VALUE};
   Value low = make_by_row(row, lows, rounding);
   Bool has_halves = operations[highs[0]].is_vector;
   return (Pair){low, has_halves ? make_by_row(row, highs, rounding) : NO_VALUE};
}
