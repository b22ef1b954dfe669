/* Generated code does not keep RIP and RSP up to date. A table at the end of each block says what
   they are at each instruction that can fault. */
#pragma once

#include "backend/operation.h"

void begin_fault_table(const UChar *block);
/* `instruction` is the one of the operation's that can fault. */
void note_fault_site(const Operation *operation, const UChar *instruction);
SizeT fault_table_size(void);
void put_fault_table(UChar *end_of_block, Addr ip);

/* What to do to the guest state after a fault. `ip` is 0 if it stays. */
typedef struct {
   Addr ip;
   Int stack_lag;
} Recovery;

Recovery recovery_for(const UChar *faulting_instruction);
