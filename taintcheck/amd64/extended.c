/* Repeats the program's x87 operations on the host's own x87. */
#include "amd64/extended.h"

typedef union {
   long double value;
   struct {
      ULong mantissa;
      UShort sign_and_exponent;
   };
} Extended;

enum { EXPONENT_BITS = 0x7FFF, DROPPED_BITS = 16 };

static long double from_bits(ULong bits) {
   return (union {
             ULong bits;
             double value;
          }){bits}
      .value;
}

static Bool is_same(long double one, long double other) {
   return one == other || (__builtin_isnan(one) && __builtin_isnan(other));
}

/* A number that is too large for a double is all excess. */
static long double base_of(ULong bits) {
   return __builtin_isfinite(from_bits(bits)) ? from_bits(bits) : 0;
}

/* An excess keeps the whole exponent and the top of the mantissa. Its lowest bit is always set. */
static Excess excess_over(ULong bits, long double exact) {
   if (is_same(exact, from_bits(bits)))
      return NO_EXCESS;
   Extended rest = {exact - base_of(bits)};
   return (ULong)rest.sign_and_exponent << (64 - DROPPED_BITS) | rest.mantissa >> DROPPED_BITS | 1;
}

static long double with_excess(ULong bits, Excess excess) {
   Extended rest = {.mantissa = (excess - 1) << DROPPED_BITS,
                    .sign_and_exponent = excess >> (64 - DROPPED_BITS)};
   return excess == NO_EXCESS ? from_bits(bits) : base_of(bits) + rest.value;
}

/* Each runs one instruction. A name says which operand is on top of the x87's stack. */
/* NOLINTBEGIN(bugprone-macro-parentheses): an instruction must be a bare string. */
#define ON_ONE(instruction) __asm__ volatile(instruction : "+t"(left))
#define ON_LEFT(instruction) __asm__ volatile(instruction : "+t"(left) : "u"(right))
#define ON_RIGHT(instruction)                                                                      \
   __asm__ volatile(instruction : "=t"(left) : "0"(right), "u"(left) : "st(1)")
#define CONSTANT(instruction)                                                                      \
   ({                                                                                              \
      long double constant;                                                                        \
      __asm__(instruction : "=t"(constant));                                                       \
      constant;                                                                                    \
   })
/* NOLINTEND(bugprone-macro-parentheses) */

static long double result_of(X87Operation operation, long double left, long double right) {
   switch (operation) {
   case X87_ADD:
      return left + right;
   case X87_SUBTRACT:
      return left - right;
   case X87_MULTIPLY:
      return left * right;
   case X87_DIVIDE:
      return left / right;
   case X87_REMAINDER:
      ON_LEFT("fprem");
      return left;
   case X87_NEAREST_REMAINDER:
      ON_LEFT("fprem1");
      return left;
   case X87_SCALE:
      ON_LEFT("fscale");
      return left;
   case X87_ARCTANGENT:
      ON_RIGHT("fpatan");
      return left;
   case X87_LOGARITHM:
      ON_RIGHT("fyl2x");
      return left;
   case X87_LOGARITHM_OF_SUCCESSOR:
      ON_RIGHT("fyl2xp1");
      return left;
   case X87_NEGATE:
      return -left;
   case X87_ABSOLUTE:
      return __builtin_fabsl(left);
   case X87_ROOT:
      ON_ONE("fsqrt");
      return left;
   case X87_SINE:
      ON_ONE("fsin");
      return left;
   case X87_COSINE:
      ON_ONE("fcos");
      return left;
   case X87_TANGENT:
      /* Beyond this range the instruction does not push its second result. */
      if (__builtin_fabsl(left) < 0x1p63L)
         ON_ONE("fptan; fstp %%st(0)");
      return left;
   case X87_POWER_LESS_ONE:
      ON_ONE("f2xm1");
      return left;
   case X87_ROUND:
   case X87_TO_INTEGER:
      ON_ONE("frndint");
      return left;
   case X87_COMPARE:
      return __builtin_isunordered(left, right) ? 2 : (left > right) - (left < right);
   case X87_TO_FLOAT:
      return (float)left;
   case X87_TO_DOUBLE:
      return (double)left;
   default:
      return left;
   }
}

typedef struct {
   ULong left, right, result;
   Excess left_excess, right_excess;
} Operands;

/* Returns the old control word. The compiler must take this to change `operands`, so that it moves
   no arithmetic on them past it. */
static UShort set_control_word(UShort word, Operands *operands) {
   UShort old = 0;
   __asm__ volatile("fnstcw %0; fldcw %2" : "=m"(old), "+m"(*operands) : "m"(word));
   return old;
}

/* Valgrind sets the host's x87 to round to 53 bits. */
static UShort use_full_precision(UWord request, Operands *operands) {
   enum { FULL_PRECISION_AND_NO_TRAPS = 0x37F, MODE_SHIFT = 10 };
   return set_control_word(FULL_PRECISION_AND_NO_TRAPS | request / X87_MODE_UNIT % 4 << MODE_SHIFT,
                           operands);
}

static long double exact_result(X87Operation operation, const Operands *operands) {
   if (operation == X87_FROM_INTEGER)
      return (Long)operands->left;
   return result_of(operation, with_excess(operands->left, operands->left_excess),
                    with_excess(operands->right, operands->right_excess));
}

Excess excess_of_result(UWord request, ULong left, Excess left_excess, ULong right,
                        Excess right_excess, ULong result) {
   Operands operands = {left, right, result, left_excess, right_excess};
   UShort old = use_full_precision(request, &operands);
   operands.result = excess_over(operands.result, exact_result(request % X87_MODE_UNIT, &operands));
   set_control_word(old, &operands);
   return operands.result;
}

ULong is_changed_by_excess(UWord request, ULong left, Excess left_excess, ULong right,
                           Excess right_excess) {
   if (left_excess == NO_EXCESS && right_excess == NO_EXCESS)
      return False;
   X87Operation operation = request % X87_MODE_UNIT;
   Operands operands = {left, right, 0, left_excess, right_excess};
   UShort old = use_full_precision(request, &operands);
   operands.result =
      !is_same(exact_result(operation, &operands),
               result_of(operation, from_bits(operands.left), from_bits(operands.right)));
   set_control_word(old, &operands);
   return operands.result;
}

/* Only a normal number counts. Any other bytes are nearly always those of a variable that was never
   set, or of another member of a union, which the program merely copies. */
Excess excess_of_load(const void *number, ULong result) {
   enum { BYTES = 10 };
   Extended loaded = {0};
   __builtin_memcpy(&loaded, number, BYTES);
   Bool is_normal = (loaded.sign_and_exponent & EXPONENT_BITS) && loaded.mantissa >> 63;
   return is_normal ? excess_over(result, loaded.value) : NO_EXCESS;
}

Excess excess_of_constant(ULong bits) {
   const long double constants[] = {CONSTANT("fldpi"), CONSTANT("fldl2e"), CONSTANT("fldl2t"),
                                    CONSTANT("fldlg2"), CONSTANT("fldln2")};
   for (UInt index = 0; index < sizeof constants / sizeof *constants; index++)
      if ((double)constants[index] == from_bits(bits))
         return excess_over(bits, constants[index]);
   return NO_EXCESS;
}
