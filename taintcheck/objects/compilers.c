/* The table of compilers' traits. */
#include "objects/compilers.h"

#define OPTIMISER (SHARES_ANY_SLOT | FOLDS_ANY_BIAS)

#define PLAIN_CLANG (SHARES_NO_SLOT | LOADS_UNSET_RESULT)

static const struct {
   UInt always, unoptimised, optimised;
} traits[] = {
   [COMPILER_GCC] = {SHOWS_TEMPORARIES,
                     SHARES_SOME_SLOTS | NAMES_VARIABLE_FIRST | ADDS_OFFSETS_IN_STEPS,
                     OPTIMISER | SHARES_BASES | REUSES_EQUAL_POINTERS | KEEPS_REGISTERS_IN_CALLS},
   /* Before version 16. */
   [COMPILER_EARLY_CLANG] = {SHOWS_TEMPORARIES | FOLDS_WIDE_BIASES, PLAIN_CLANG,
                             OPTIMISER | LISTS_OWN_MEMORY},
   [COMPILER_CLANG] = {SHOWS_TEMPORARIES | FOLDS_WIDE_BIASES, PLAIN_CLANG,
                       OPTIMISER | LISTS_OWN_MEMORY | SHARES_BASES},
   /* These do not say whether they have optimised. */
   [COMPILER_OTHER] = {OPTIMISER | SHARES_BASES, 0, 0},
};

UInt traits_of(Compiler compiler, Bool is_optimised) {
   return traits[compiler].always |
          (is_optimised ? traits[compiler].optimised : traits[compiler].unoptimised);
}
