/* Hands errors to the core's error manager, which counts, suppresses and prints them. */
#pragma once

#include "report/facts.h"

/* `survey` is called only for the first report from each place, as it can be slow. */
void errors_register(void (*survey)(Pointer pointer, Scene *scene));

void report_access(ThreadId tid, Pointer pointer, SizeT size, Bool is_write);
/* An access that only the want of a pointer mark makes illegal. No Addr suppression matches it. */
void report_unmarked_access(ThreadId tid, Pointer pointer, SizeT size, Bool is_write);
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
