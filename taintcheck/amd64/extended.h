/* Does x87 arithmetic with the processor's 64 bits of mantissa, where Valgrind has a double's 53.
   Doubles are passed as their bits, since generated code calls these functions. */
#pragma once

#include "pub_tool_basics.h"

/* What the processor's value has beyond the double that Valgrind holds for it, in a packed form. */
typedef ULong Excess;
enum { NO_EXCESS = 0 };

typedef enum {
   X87_NONE,
   X87_ADD,
   X87_SUBTRACT,
   X87_MULTIPLY,
   X87_DIVIDE,
   X87_REMAINDER,
   X87_NEAREST_REMAINDER,
   X87_SCALE,
   X87_ARCTANGENT,
   X87_LOGARITHM,
   X87_LOGARITHM_OF_SUCCESSOR,
   X87_NEGATE,
   X87_ABSOLUTE,
   X87_ROOT,
   X87_SINE,
   X87_COSINE,
   X87_TANGENT,
   X87_POWER_LESS_ONE,
   X87_ROUND,
   X87_FROM_INTEGER,

   /* The results of these leave the x87's registers. */
   X87_FIRST_VISIBLE,
   X87_COMPARE = X87_FIRST_VISIBLE,
   X87_TO_INTEGER,
   X87_TO_FLOAT,
   X87_TO_DOUBLE,
   X87_TO_EXTENDED,
} X87Operation;

/* A `request` is an operation plus its rounding mode times this. */
enum { X87_MODE_UNIT = 0x100 };

/* The excess of the operation's result, where Valgrind has computed `result`. */
Excess excess_of_result(UWord request, ULong left, Excess left_excess, ULong right,
                        Excess right_excess, ULong result);

/* For a visible operation: 1 if the excesses change its result, or else 0. */
ULong is_changed_by_excess(UWord request, ULong left, Excess left_excess, ULong right,
                           Excess right_excess);

/* For the ten bytes at `number`, which Valgrind has loaded as `result`. */
Excess excess_of_load(const void *number, ULong result);

/* For the double that Valgrind has in place of one of the x87's constants, such as pi. */
Excess excess_of_constant(ULong bits);
