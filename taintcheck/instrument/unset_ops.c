/* The table of rules, for the operators that VEX makes of amd64 code. */
#include "instrument/unset_ops.h"

#include "core/versions.h"

#define ROW(op, rule, lane) [Iop_##op - Iop_INVALID] = {RULE_##rule, lane, False}
#define SIGNED(op, rule, lane) [Iop_##op - Iop_INVALID] = {RULE_##rule, lane, True}
#define MOVE(op) ROW(op, MOVE, 0)
#define SCALARS(op, rule)                                                                          \
   ROW(op##8, rule, 1), ROW(op##16, rule, 2), ROW(op##32, rule, 4), ROW(op##64, rule, 8)
#define BITWISE(op, rule)                                                                          \
   SCALARS(op, rule), ROW(op##1, rule, 0), ROW(op##V128, rule, 0), ROW(op##V256, rule, 0)
/* An operator on lanes, in 64, 128 and 256 bits. */
#define BYTES(KIND, op, rule) KIND(op##x8, rule, 1), KIND(op##x16, rule, 1), KIND(op##x32, rule, 1)
#define SHORTS(KIND, op, rule) KIND(op##x4, rule, 2), KIND(op##x8, rule, 2), KIND(op##x16, rule, 2)
#define INTS(KIND, op, rule) KIND(op##x2, rule, 4), KIND(op##x4, rule, 4), KIND(op##x8, rule, 4)
#define WORDS(KIND, op, rule) KIND(op##x2, rule, 8), KIND(op##x4, rule, 8)
#define ALL_LANES(op, rule)                                                                        \
   BYTES(ROW, op##8, rule), SHORTS(ROW, op##16, rule), INTS(ROW, op##32, rule),                    \
      WORDS(ROW, op##64, rule)
#define SMALL_LANES(op, rule)                                                                      \
   BYTES(ROW, op##8U, rule), BYTES(SIGNED, op##8S, rule), SHORTS(ROW, op##16U, rule),              \
      SHORTS(SIGNED, op##16S, rule)
#define EXTREME(op)                                                                                \
   SMALL_LANES(op, RISING), INTS(ROW, op##32U, RISING), INTS(SIGNED, op##32S, RISING)
#define SHIFTS(op) SHORTS(ROW, op##16, SHIFT), INTS(ROW, op##32, SHIFT)
#define INTERLEAVINGS(op)                                                                          \
   MOVE(op##8x8), MOVE(op##16x4), MOVE(op##32x2), MOVE(op##8x16), MOVE(op##16x8), MOVE(op##32x4),  \
      MOVE(op##64x2)
#define EXTENSIONS(from, to) MOVE(from##Uto##to), MOVE(from##Sto##to)
#define SINGLES(op) ROW(op##32Fx4, LANES, 4), ROW(op##32F0x4, LOW_LANE, 4)
#define FLOATS_128(op) SINGLES(op), ROW(op##64Fx2, LANES, 8), ROW(op##64F0x2, LOW_LANE, 8)
#define FLOATS(op) FLOATS_128(op), ROW(op##32Fx8, LANES, 4), ROW(op##64Fx4, LANES, 8)
#define ORDERS(op)                                                                                 \
   ROW(op##32U, ORDER, 4), ROW(op##64U, ORDER, 8), SIGNED(op##32S, ORDER, 4),                      \
      SIGNED(op##64S, ORDER, 8)

static const UnsetOp rows[Iop_LAST - Iop_INVALID] = {
   BITWISE(And, AND),
   BITWISE(Or, OR),
   BITWISE(Not, SAME),
   SCALARS(Xor, XOR),
   ROW(XorV128, XOR, 0),
   ROW(XorV256, XOR, 0),
   SCALARS(Add, SUM),
   SCALARS(Sub, DIFFERENCE),
   SCALARS(Mul, PRODUCT),
   SCALARS(MullU, LONG_PRODUCT),
   SCALARS(MullS, LONG_PRODUCT),
   SCALARS(Shl, SHIFT),
   SCALARS(Shr, SHIFT),
   SCALARS(Sar, SHIFT),
   SCALARS(CmpEQ, EQUALITY),
   SCALARS(CmpNE, EQUALITY),
   SCALARS(ExpCmpNE, EQUALITY),
   SCALARS(CasCmpEQ, SET),
   SCALARS(CasCmpNE, SET),
   ORDERS(CmpLT),
   ORDERS(CmpLE),
#if VEX_HAS_PARTIAL_COUNTS
   ROW(Clz64, LEADING_ZEROS, 8),
   ROW(Ctz64, TRAILING_ZEROS, 8),
#endif
   ROW(ClzNat64, LEADING_ZEROS, 8),
   ROW(CtzNat64, TRAILING_ZEROS, 8),

   EXTENSIONS(1, 8),
   EXTENSIONS(1, 32),
   EXTENSIONS(1, 64),
   EXTENSIONS(8, 16),
   EXTENSIONS(8, 32),
   EXTENSIONS(8, 64),
   EXTENSIONS(16, 32),
   EXTENSIONS(16, 64),
   EXTENSIONS(32, 64),
   MOVE(32to1),
   MOVE(64to1),
   MOVE(16to8),
   MOVE(32to8),
   MOVE(64to8),
   MOVE(32to16),
   MOVE(64to16),
   MOVE(64to32),
   MOVE(128to64),
   MOVE(16HIto8),
   MOVE(32HIto16),
   MOVE(64HIto32),
   MOVE(128HIto64),
   MOVE(8HLto16),
   MOVE(16HLto32),
   MOVE(32HLto64),
   MOVE(64HLto128),

   MOVE(32UtoV128),
   MOVE(64UtoV128),
   MOVE(64HLtoV128),
   MOVE(SetV128lo32),
   MOVE(SetV128lo64),
   MOVE(V128to32),
   MOVE(V128to64),
   MOVE(V128HIto64),
   MOVE(V128HLtoV256),
   MOVE(64x4toV256),
   MOVE(V256toV128_0),
   MOVE(V256toV128_1),
   MOVE(V256to64_0),
   MOVE(V256to64_1),
   MOVE(V256to64_2),
   MOVE(V256to64_3),
   INTERLEAVINGS(InterleaveHI),
   INTERLEAVINGS(InterleaveLO),
   MOVE(CatEvenLanes16x4),
   MOVE(CatOddLanes16x4),
   MOVE(GetMSBs8x8),
   MOVE(GetMSBs8x16),
   ROW(PermOrZero8x8, SELECT, 1),
   ROW(PermOrZero8x16, SELECT, 1),
   ROW(Perm32x4, SELECT, 4),
   ROW(Perm32x8, SELECT, 4),
   SHIFTS(ShlN),
   SHIFTS(ShrN),
   SHIFTS(SarN),
   WORDS(ROW, ShlN64, SHIFT),
   WORDS(ROW, ShrN64, SHIFT),
   ROW(SarN8x8, SHIFT, 1),
   ROW(SarN8x16, SHIFT, 1),
   ROW(SarN64x2, SHIFT, 8),

   ALL_LANES(Add, SUM),
   ALL_LANES(Sub, DIFFERENCE),
   ALL_LANES(CmpEQ, EQUALITY),
   BYTES(SIGNED, CmpGT8S, ORDER),
   SHORTS(SIGNED, CmpGT16S, ORDER),
   INTS(SIGNED, CmpGT32S, ORDER),
   WORDS(SIGNED, CmpGT64S, ORDER),
   EXTREME(Min),
   EXTREME(Max),
   SMALL_LANES(QAdd, RISING),
   SMALL_LANES(QSub, FALLING),
   BYTES(ROW, Avg8U, RISING),
   SHORTS(ROW, Avg16U, RISING),
   SHORTS(ROW, Mul16, LANE_PRODUCT),
   INTS(ROW, Mul32, LANE_PRODUCT),
   SHORTS(ROW, MulHi16U, LANE_PRODUCT),
   SHORTS(ROW, MulHi16S, LANE_PRODUCT),
   ROW(PwExtUSMulQAdd8x16, LANES, 2),
   ROW(QNarrowBin16Sto8Sx8, PACK, 2),
   ROW(QNarrowBin16Sto8Ux8, PACK, 2),
   ROW(QNarrowBin32Sto16Sx4, PACK, 4),
   ROW(QNarrowBin16Sto8Sx16, PACK, 2),
   ROW(QNarrowBin16Sto8Ux16, PACK, 2),
   ROW(QNarrowBin32Sto16Sx8, PACK, 4),
   ROW(QNarrowBin32Sto16Ux8, PACK, 4),

   FLOATS(Add),
   FLOATS(Sub),
   FLOATS(Mul),
   FLOATS(Div),
   FLOATS(Min),
   FLOATS(Max),
   FLOATS(Sqrt),
   FLOATS_128(CmpEQ),
   FLOATS_128(CmpLT),
   FLOATS_128(CmpLE),
   FLOATS_128(CmpUN),
   SINGLES(RecipEst),
   SINGLES(RSqrtEst),
   ROW(RecipEst32Fx8, LANES, 4),
   ROW(RSqrtEst32Fx8, LANES, 4),
   ROW(I32StoF32x4, LANES, 4),
   ROW(I32StoF32x8, LANES, 4),
   ROW(F32toI32Sx4, LANES, 4),
   ROW(F32toI32Sx8, LANES, 4),
   ROW(F16toF32x4, FROM_HALF_FLOATS, 2),
   ROW(F16toF32x8, FROM_HALF_FLOATS, 2),
   ROW(F32toF16x4, TO_HALF_FLOATS, 4),
   ROW(F32toF16x8, TO_HALF_FLOATS, 4),
   ROW(CmpF64, FLOAT_ORDER, 8),
   ROW(AbsF64, ABSOLUTE, 8),
   ROW(NegF32, SAME, 0),
   ROW(NegF64, SAME, 0),
   ROW(ReinterpF32asI32, SAME, 0),
   ROW(ReinterpI32asF32, SAME, 0),
   ROW(ReinterpF64asI64, SAME, 0),
   ROW(ReinterpI64asF64, SAME, 0),
};

UnsetOp unset_op_for(IROp op) { return rows[op - Iop_INVALID]; }
