/* The table of compilers' traits. */
#include "objects/compilers.h"

#define OPTIMISER (SHARES_ANY_SLOT | FOLDS_ANY_BIAS)

#define PLAIN_CLANG (SHARES_NO_SLOT | LOADS_UNSET_RESULT)
#define OPTIMISED_CLANG (OPTIMISER | LISTS_OWN_MEMORY | KEEPS_CALLS_IN_SCOPE | CLEANS_UP_OUTSIDE)

static const struct {
   UInt always, unoptimised, optimised;
} traits[] = {
   [COMPILER_GCC] = {SHOWS_TEMPORARIES,
                     SHARES_SOME_SLOTS | NAMES_VARIABLE_FIRST | ADDS_OFFSETS_IN_STEPS,
                     OPTIMISER | SHARES_BASES | REUSES_EQUAL_POINTERS | KEEPS_REGISTERS_IN_CALLS |
                        KEEPS_CALLS_IN_SCOPE | MERGES_TAILS | PADS_ALLOCA},
   /* Before version 16. */
   [COMPILER_EARLY_CLANG] = {SHOWS_TEMPORARIES | FOLDS_WIDE_BIASES, PLAIN_CLANG, OPTIMISED_CLANG},
   [COMPILER_CLANG] = {SHOWS_TEMPORARIES | FOLDS_WIDE_BIASES, PLAIN_CLANG,
                       OPTIMISED_CLANG | SHARES_BASES | MERGES_COPIES},
   /* Its frames have no frame pointer, so it is not checked as unoptimised C is. */
   [COMPILER_DEBUG_RUST] = {SHARES_ANY_SLOT | FOLDS_WIDE_BIASES, 0, 0},
   /* These do not say whether they have optimised. */
   [COMPILER_OTHER] = {OPTIMISER | SHARES_BASES, 0, 0},
};

UInt traits_of(Compiler compiler, Bool is_optimised) {
   return traits[compiler].always |
          (is_optimised ? traits[compiler].optimised : traits[compiler].unoptimised);
}
