/* Reports the uses of unset values, on behalf of the running thread. */
#pragma once

#include "amd64/registers.h"
#include "marks/validity.h"

/* Generated code calls these two. `size` is that of the access. */
void use_unset_address(UWord origin, SizeT size);
void branch_on_unset(Registers *registers, UWord origin);

/* For a decision that a service makes in the program's place. */
void decide_on_unset(Origin origin);

/* For one of a system call's arguments, at that offset of the guest state; and for memory that it
   reads. `name` is such as "write(buf)". */
void check_argument_is_set(ThreadId tid, const HChar *name, Int offset, SizeT size);
void check_buffer_is_set(ThreadId tid, const HChar *name, Range buffer);

/* The kernel is about to write memory of the program's where no system call says so. What it writes
   would still look unset, so nothing is reported from now on. `cause` is for a note. */
void stop_reporting_unset(const HChar *cause);
