/* Verdicts on reads and writes that the inline check could not pass, or that the tool makes for
   the program. Unless it says otherwise, a function here runs on behalf of the running thread. */
#pragma once

#include "base/mark.h"

typedef enum { ACCESS_READ, ACCESS_WRITE } AccessKind;

/* How many bytes from `pointer` on are legal without a doubt. It is cheap, and may fall short:
   only access_check_range can say that the next byte is illegal. For a pointer with no mark, the
   bytes need not be mapped; touching them then faults as it would in the program. */
SizeT access_reach(Pointer pointer);

/* Checks `size` bytes, and reports the first illegal one as an access of `unit` bytes.
   Returns whether all are legal. The caller goes on either way, as the program would: where that
   would damage the tool's own memory, this raises SIGSEGV in the program and does not return. */
Bool access_check_range(Pointer pointer, SizeT size, UInt unit, AccessKind kind);

/* The slow path of generated code. `shape` is access_shape() of the access. */
void access_check(Addr addr, Mark mark, UWord shape);

static inline UWord access_shape(SizeT size, AccessKind kind) { return size << 1 | kind; }
static inline SizeT size_in_shape(UWord shape) { return shape >> 1; }

/* The most that an ordinary instruction reads or writes. */
#define WIDEST_ACCESS 32

/* For an instruction that stores `depth` bytes below the stack pointer, past the red zone. */
void access_below_red_zone(Addr addr, SizeT depth, SizeT size);

/* For a call through a pointer that may be unset. */
void access_check_call(Addr target, Mark mark);

/* The running access has an unset address, which has been reported. Where that leads needs no
   second report. */
void excuse_running_access(void);

/* Whether the running access has had a report, and needs no second one now that it faults. It
   answers only once. */
Bool has_just_been_reported(ThreadId tid);
