/* Hands errors to the core's error manager, which counts, suppresses and prints them. */
#pragma once

#include "report/facts.h"

/* These find the areas around an error, and the origin of an uninitialised value. They can be slow,
   so they are called only for the first report from each place. */
typedef struct {
   void (*of_pointer)(Pointer pointer, Scene *scene);
   void (*of_origin)(UInt origin, OriginFacts *facts);
} Surveyors;
void errors_register(Surveyors chosen);

/* Makes the line that says which bytes of a buffer are not set. `holder` is the area at the first.
   It must be set before report_unset_buffer is called. */
extern HChar *(*describe_unset_bytes)(Range buffer, Addr first, const AreaFacts *holder);

/* If set, called to add lines to a report when it is first printed. */
extern void (*after_report)(const Scene *scene);

void report_access(ThreadId tid, Pointer pointer, SizeT size, Bool is_write);
/* For --unmarked-pointers=report: an access that is illegal only because the pointer has no mark.
   No Addr suppression matches it. */
void report_unmarked_access(ThreadId tid, Pointer pointer, SizeT size, Bool is_write);
/* An access that has faulted, or that its instruction alone shows to be wrong. `remark`, which may
   be NULL, says why. */
void report_access_because(ThreadId tid, Addr addr, SizeT size, Bool is_write, const HChar *remark);
/* A pointer that was never initialised has been followed. `size` is that of the access. */
void report_unset_pointer(ThreadId tid, Pointer pointer, SizeT size);
/* These are for any uninitialised value, and take an Origin. */
void report_unset_address(ThreadId tid, UInt origin, SizeT size);
void report_unset_condition(ThreadId tid, UInt origin);
void report_unset_free(ThreadId tid, Addr addr, UInt origin);
void report_unset_argument(ThreadId tid, const HChar *parameter, UInt origin);
/* `parameter` is NULL for a client request. `first` is the first byte that is not set. */
void report_unset_buffer(ThreadId tid, const HChar *parameter, Range buffer, Addr first,
                         UInt origin);

void report_fishy_size(ThreadId tid, const HChar *function, const HChar *argument, SizeT value);
/* `operators` is "new/delete" or "new[]/delete[]". An alignment of 0 is the default one. */
void report_size_mismatch(ThreadId tid, const HChar *operators, Pointer block, SizeT size);
void report_alignment_mismatch(ThreadId tid, const HChar *operators, Pointer block, SizeT made_with,
                               SizeT given);
void report_invalid_free(ThreadId tid, Pointer pointer);
void report_mismatched_free(ThreadId tid, Pointer pointer);
/* `parameter` is such as "read(buf)"; `pointer` is at the first illegal byte. */
void report_syscall(ThreadId tid, const HChar *parameter, Pointer pointer);
void report_jump(ThreadId tid, Addr target);
/* `size` is 0 for a function that takes none. */
void report_overlap(ThreadId tid, const HChar *function, Addr to, Addr from, SizeT size);
/* A client request names a pool, or a chunk of one, that does not exist. */
void report_illegal_pool(ThreadId tid, Addr addr);
/* A client request has checked a range that is illegal; `pointer` is at the first illegal byte. */
void report_client_check(ThreadId tid, Pointer pointer);
