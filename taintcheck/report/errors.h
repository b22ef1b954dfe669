/* Hands errors to the core's error manager, which counts, suppresses and prints them. */
#pragma once

#include "report/facts.h"

/* `survey` is called only for the first report from each place, as it can be slow. */
void errors_register(void (*survey)(Pointer pointer, Scene *scene));

/* NULL, or what adds lines to a report as it is first printed. */
extern void (*after_report)(const Scene *scene);

void report_access(ThreadId tid, Pointer pointer, SizeT size, Bool is_write);
/* An access that only the want of a pointer mark makes illegal. No Addr suppression matches it. */
void report_unmarked_access(ThreadId tid, Pointer pointer, SizeT size, Bool is_write);
/* An access that the processor has refused, or that only its instruction shows to be wrong. */
void report_access_because(ThreadId tid, Addr addr, SizeT size, Bool is_write, const HChar *remark);
/* `size` is that of the access through the pointer. */
void report_unset_pointer(ThreadId tid, Pointer pointer, SizeT size);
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
/* A range that the program asked about is illegal; `pointer` is at the first illegal byte. */
void report_client_check(ThreadId tid, Pointer pointer);
