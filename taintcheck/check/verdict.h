/* Decides whether an access is legal, once the inline check has not passed it. */
#pragma once

#include "check/access.h"

/* How many of the `size` bytes from `pointer` on are legal, up to the first that is not. With no
   mark, memory outside the heap counts as legal whether it is mapped or not. The access counts as
   made: it binds a guess, and allowances may learn from it. */
extern SizeT (*judge_access)(Pointer pointer, SizeT size, AccessKind kind);

/* What judge_access and access_reach answer until set_program_rules puts others in their place.
   That way, chunks and holes cost nothing in a program that has none. */
SizeT judge_by_marks(Pointer pointer, SizeT size, AccessKind kind);
SizeT reach_by_marks(Pointer pointer);

typedef struct {
   SizeT (*judge)(Pointer pointer, SizeT size, AccessKind kind);
   SizeT (*reach)(Pointer pointer);
} Rules;

void set_program_rules(Rules rules);

/* While there is an observer, every reach is 0, and it sees each call of judge_access. */
void set_access_observer(void (*observe)(Addr start, SizeT size, AccessKind kind));

/* NULL, or what finds that more than the first `legal` bytes of an illegal access go unnoticed. */
extern SizeT (*bytes_unnoticed)(Pointer pointer, SizeT legal, SizeT size, AccessKind kind);

/* NULL, or what forbids a heap block to a pointer with no mark. */
extern Bool (*lacks_needed_mark)(ThreadId tid, Pointer pointer);

static inline Bool is_forbidden_without_mark(ThreadId tid, Pointer pointer) {
   return UNLIKELY(lacks_needed_mark) && lacks_needed_mark(tid, pointer);
}

/* Whether a pointer with some other mark than the block's may free the block at its address. */
Bool may_free_by_address(Pointer pointer);
