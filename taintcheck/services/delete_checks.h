/* Checks that `delete` is given the same size and alignment as `new` was. */
#pragma once

#include "base/mark.h"

/* What an operator delete is told about its block. */
typedef struct {
   Bool is_array;
   Bool has_size;
   SizeT size;
   SizeT alignment; /* 0 for the default */
} Deletion;

void note_aligned_new(Mark block, SizeT alignment);

/* `block` is live, and was made by the matching operator new. `function` is the address of the
   operator delete that the program has called. */
void check_deletion(Mark block, const Deletion *deletion, Addr function);
