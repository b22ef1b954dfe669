/* The ways in which the allocators of glibc and musl differ, answered for the program's C
   library. */
#pragma once

#include "objects/symbol_table.h"

typedef enum { BY_MEMALIGN, BY_ALIGNED_ALLOC, BY_POSIX_MEMALIGN } AlignedFunction;

void libc_rules_init(void);
/* Call once it is known which code is the C library's. */
void adopt_rules_of_static_libc(const Object *program, const SymbolTable *table);

/* The error with which the function refuses that alignment, or 0. */
Int refusal_of_alignment(AlignedFunction function, SizeT alignment);

/* Whether a call that fails with that alignment changes errno. */
Bool posix_memalign_sets_errno(SizeT alignment);

/* If not, realloc(p, 0) returns a block of size 0. */
Bool realloc_to_zero_frees(void);
