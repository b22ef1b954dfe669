/* The routines that all generated code shares. It lies too far from the tool for a direct call, and
   goes through a table. */
#pragma once

#include "amd64/assembler.h"

typedef enum {
   /* These are called from a stub, and the program's address follows the call. */
   CHAIN,
   END_OF_COUNT,
   LOOK_UP_FROM_STUB,

   LOOK_UP,        /* goes on at the program's address in RAX */
   LEAVE,          /* to the core, for the reason in RAX */
   LEAVE_VEX_CODE, /* where each exit of VEX's own code goes */
   /* The address is in RAX, its mark in RDX, and the access's shape on the stack. */
   FAIL_CHECK,
   FAIL_CHECK_WITH_VECTORS,
   /* The instruction's address is in RCX. The first is called with the arguments of
      admit_quick_block in RSI and RDX, and returns if that agrees. */
   ADMIT_QUICK_BLOCK,
   GO_CAREFULLY,
   /* For traces; see trace_leaving.h. The first is called, keeps all registers, and has the
      departure's number after the call. The second has its arguments in place. */
   DEPART,
   COUNT_SLOW_PATH,
   MAKE_LINK, /* is called with the program's address in RAX */
   ROUTINE_COUNT
} Routine;

extern void (*const routines[ROUTINE_COUNT])(void);

/* What a failed check calls. */
extern void (*on_failed_check)(Addr addr, ULong mark, UWord shape);

/* Each block starts by counting itself, and the core takes over after so many. That code is this
   long. */
enum { COUNT_LENGTH = 9 };

enum { ROUTINE_CALL_LENGTH = 7 };

/* `group` is GROUP_CALL or GROUP_JUMP. */
static inline void put_routine(Assembler *code, UInt group, Routine routine) {
   put_instruction(code, OP_INDIRECT, 4, group, variable_at(&routines[routine]));
}
