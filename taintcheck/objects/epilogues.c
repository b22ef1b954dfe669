/* Unwinds musl, which has neither .eh_frame nor frame pointers. Each path from the instruction is
   followed, with its changes to RSP, until one returns to just after a call. */
#include "amd64/opcodes.h"
#include "amd64/patterns.h"
#include "core/unwinding.h"
#include "objects/object.h"
#include "objects/sweep.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_vki.h"

enum { MOST_BRANCHES = 256, MOST_INSTRUCTIONS = 4000 };

typedef struct {
   Addr low, high;
   UnwindRegisters paths[MOST_BRANCHES];
   UInt path_count;
} Search;

/* Each place is followed once. */
static void add_path(Search *search, UnwindRegisters frame, Addr ip) {
   for (UInt index = 0; index < search->path_count; index++)
      if (search->paths[index].ip == ip)
         return;
   if (search->path_count < MOST_BRANCHES)
      search->paths[search->path_count++] = (UnwindRegisters){ip, frame.sp, frame.fp};
}

static Addr pop(const Search *search, UnwindRegisters *frame) {
   UWord value = 0;
   if (frame->sp >= search->low && frame->sp < search->high &&
       VG_(am_is_valid_for_client)(frame->sp, sizeof value, VKI_PROT_READ))
      value = *(const UWord *)frame->sp;
   frame->sp += sizeof(Addr);
   return value;
}

static void apply(const Search *search, const Instruction *found, UnwindRegisters *frame) {
   UInt opcode = found->opcode;
   if ((opcode == OP_ARITHMETIC || opcode == OP_ARITHMETIC_SMALL) && found->direct == RSP) {
      frame->sp += found->reg == GROUP_ADD   ? found->constant
                   : found->reg == GROUP_SUB ? -found->constant
                                             : 0;
   } else if (is_push(found)) {
      frame->sp -= sizeof(Addr);
   } else if ((opcode & ~7U) == OP_POP) {
      Addr value = pop(search, frame);
      frame->fp = found->reg == RBP ? value : frame->fp;
   } else if (opcode == OP_LEAVE) {
      frame->sp = frame->fp;
      frame->fp = pop(search, frame);
   } else if (opcode == OP_LEA && found->reg == RSP && found->address.base == RBP) {
      frame->sp = frame->fp + found->address.displacement;
   }
}

/* A report of a fault is made in its handler, where a second fault could not be caught. */
static Bool is_return_address(Addr ip) {
   return VG_(am_is_valid_for_client)(ip - LONGEST_INSTRUCTION, LONGEST_INSTRUCTION,
                                      VKI_PROT_EXEC) &&
          follows_call(ip);
}

/* An indirect jump is a tail call if a return address is on top. */
static Bool returns(Search *search, UnwindRegisters *frame, Addr end, UInt *budget) {
   for (Sweep sweep = sweep_over(frame->ip, end); *budget && next_instruction(&sweep); --*budget) {
      const Instruction *found = &sweep.instruction;
      Bool jumps = found->opcode == OP_JUMP || found->opcode == OP_JUMP_SHORT;
      if (found->opcode == OP_RETURN ||
          (found->opcode == OP_INDIRECT && found->reg == GROUP_JUMP)) {
         frame->ip = pop(search, frame);
         return is_return_address(frame->ip);
      }
      if (jumps || is_conditional_jump(found))
         add_path(search, *frame, target_of(found, sweep.ip));
      if (jumps || found->opcode == OP_HALT)
         return False;
      apply(search, found, frame);
   }
   return False;
}

Bool on_frame_without_rules(UnwindRegisters *frame, Addr low, Addr high) {
   static Search search;
   const Object *object = object_at(frame->ip);
   if (!object || object->libc != LIBC_MUSL)
      return False;
   search.low = low, search.high = high, search.path_count = 0;
   /* A caller is given by the last byte of its call. */
   add_path(&search, *frame, frame->ip + follows_call(frame->ip + 1));
   UInt budget = MOST_INSTRUCTIONS;
   for (UInt index = 0; index < search.path_count; index++) {
      UnwindRegisters caller = search.paths[index];
      if (returns(&search, &caller, end_of(object->code), &budget)) {
         *frame = caller;
         return True;
      }
   }
   return False;
}
