/* Verdicts on reads and writes that the inline check could not pass, or that the tool makes for
   the program. Unless it says otherwise, a function here runs on behalf of the running thread. */
#pragma once

#include "marks/table.h"

#include "pub_tool_libcbase.h"

typedef enum { ACCESS_READ, ACCESS_WRITE } AccessKind;

/* A value that is no mark can find any bits in the table, so `end` keeps it from our own memory. */
static inline Bool reaches_within_extent(Pointer pointer, Addr end, SizeT *reach) {
   const Extent *extent = extent_of(pointer.mark);
   Long first = (Long)(pointer.addr + pointer.mark);
   if (UNLIKELY(first < extent->low || first > extent->high || pointer.addr >= end))
      return False;
   *reach = VG_MIN((ULong)extent->high - first, end - pointer.addr);
   return True;
}

/* HEAP_END, or 0 while other rules than the marks' apply; see verdict.h. That shuts the short way
   through access_reach with no test of its own. */
extern Addr end_of_plain_reach;
SizeT reach_by_rules(Pointer pointer);

/* Whether the mark's extent alone shows that the bytes are legal. They must lie in one page. */
static inline Bool is_plainly_legal(Pointer pointer, SizeT size) {
   const Extent *extent = extent_of(pointer.mark);
   Long first = (Long)(pointer.addr + pointer.mark);
   return first >= extent->low && first < extent->high && size <= (ULong)extent->high - first &&
          pointer.addr < end_of_plain_reach;
}

/* How many bytes from `pointer` on are legal without a doubt. It is cheap, and may fall short:
   only access_check_range can say that the next byte is illegal. For a pointer with no mark, the
   bytes need not be mapped; touching them then faults as it would in the program. */
static inline SizeT access_reach(Pointer pointer) {
   SizeT reach = 0;
   return LIKELY(reaches_within_extent(pointer, end_of_plain_reach, &reach))
             ? reach
             : reach_by_rules(pointer);
}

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
