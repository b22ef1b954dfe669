/* What each compiler may do to the addresses of variables. Rules ask for a trait, never for a
   compiler's name. */
#pragma once

#include "pub_tool_basics.h"

typedef enum {
   /* Any variable may share its memory with another, or with a temporary that DWARF omits. */
   SHARES_ANY_SLOT = 1 << 0,
   /* So may a variable of an inner block, from 32 bytes on; and any, under the stack protector. */
   SHARES_SOME_SLOTS = 1 << 1,
   /* In C, a temporary is a result or a compound literal, and the code shows which. */
   SHOWS_TEMPORARIES = 1 << 2,
   /* `array[i - 1]` may become `(array - 1)[i]`, whose constant lies outside the array. */
   FOLDS_ANY_BIAS = 1 << 3,
   /* The same, but only with a 64-bit index; see instrument/hidden_biases.h. */
   FOLDS_WIDE_BIASES = 1 << 4,
   /* An address in the frame always starts as that of the variable which is meant. */
   NAMES_VARIABLE_FIRST = 1 << 5,
   /* One register may serve two frame addresses that are equal, or a constant apart. */
   SHARES_BASES = 1 << 6,
   /* After `p == end`, it may use `p` where the source has `end`. */
   REUSES_EQUAL_POINTERS = 1 << 7,
   /* `p->array[i]` is computed in steps, with one for the index and one for each part of the
      offset. Without this trait, it is one instruction, with the parts spilled to the frame in
      between. */
   ADDS_OFFSETS_IN_STEPS = 1 << 8,
   /* Each variable and temporary has memory of its own. */
   SHARES_NO_SLOT = 1 << 9,
   /* `int f(void) { g(); }` returns what lies in an unnamed slot that nothing has written. */
   LOADS_UNSET_RESULT = 1 << 10,
   /* Memory in a variable's list of locations is its own, and never a member that has its value. */
   LISTS_OWN_MEMORY = 1 << 11,
   /* It may go on using a register after a call that the ABI says has changed it: one that a
      function of the same unit leaves alone, or RAX where memcpy has returned its argument. */
   KEEPS_REGISTERS_IN_CALLS = 1 << 12,
   /* A call is counted to the block that it was written in, unless one of the next three applies.
    */
   KEEPS_CALLS_IN_SCOPE = 1 << 13,
   /* Where two blocks end alike, it may keep one copy, with the lines and the scope of either. */
   MERGES_TAILS = 1 << 14,
   /* Merged code has no line, and destructors and clean-ups lie outside their variable's block. */
   CLEANS_UP_OUTSIDE = 1 << 15,
   /* Merged code keeps its line if both had the same, and a struct may be merged with its copy. */
   MERGES_COPIES = 1 << 16,
   /* A constant alloca lies at the stack pointer, with 8 bytes or more to spare after it. */
   PADS_ALLOCA = 1 << 17,
} Trait;

typedef enum {
   COMPILER_GCC,
   COMPILER_EARLY_CLANG,
   COMPILER_CLANG,
   COMPILER_DEBUG_RUST,
   COMPILER_OTHER
} Compiler;

/* How a stretch of code was compiled. */
typedef struct {
   UInt traits;
   Bool is_optimised; /* True unless it is known not to be */
   Bool is_c;         /* the language is C, which has few unnamed temporaries */
   Bool is_cxx;
   Bool is_protected;    /* by the stack protector */
   Bool may_mix_strings; /* strings may share memory with classes that hold one */
} Compilation;

UInt traits_of(Compiler compiler, Bool is_optimised);

static inline Bool has_trait(Compilation compilation, Trait trait) {
   return (compilation.traits & trait) != 0;
}
