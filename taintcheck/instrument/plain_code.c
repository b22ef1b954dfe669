/* Adds the calls and markers for the checks of unoptimised code, which plain_code.h lists. */
#include "instrument/plain_code.h"
#include "instrument/markers.h"

#include "amd64/instruction.h"
#include "amd64/opcodes.h"
#include "amd64/patterns.h"
#include "amd64/roundings.h"
#include "areas/stack/moves.h"
#include "areas/stack/scopes.h"
#include "base/options.h"
#include "check/access.h"
#include "instrument/accesses.h"
#include "instrument/prepare.h"
#include "instrument/records.h"
#include "marks/unset.h"

/* Each costs a store at every call. */
#define MOST_UNSET_WORDS 48
#define LARGEST_UNSET_VARIABLE 256

static const HChar new_frame_name[] = "taintcheck_new_frame";

static Bool can_hold_unset_pointer(const Cell *cell) {
   return cell->variable->holds_pointers && cell->offset % (Int)sizeof(Mark) == 0 &&
          cell->offset < cell->plan->whole->end;
}

static void mark_new_frame(Run *run, FramePlan *plan) {
   UInt count = 0;
   /* Each mark differs from run to run, as an address would. */
   for (const Cell *cell = plan->cells; cell < plan->cells + plan->cell_count; cell++)
      if (can_hold_unset_pointer(cell) && ++count)
         log_record((const void *)unset_mark(UNSET_IN_LOCAL, cell->id), 1, run->ip);
   IRExpr **arguments = mkIRExprVec_2(guest_word(REGISTER(RBP)), word((Addr)plan));
   if (count)
      addStmtToIRSB(run->block, marker_call(new_frame_name, arguments));
}

static void watch_rounding(Run *run, Addr previous_ip) {
   Instruction found = instruction_at(run->ip);
   Bool may_round =
      rounds_down_to_16(&found) || (found.opcode == OP_UNARY && found.reg == GROUP_DIVIDE);
   UInt reg = may_round ? register_rounded_at(previous_ip, run->ip) : NO_REGISTER;
   if (reg != NO_REGISTER)
      call_at_instruction(run, note_rounding, mkIRExprVec_2(IRExpr_GSPTR(), word(reg)));
}

void begin_plain_instruction(Run *run, Addr previous_ip) {
   enum { SETUP_LENGTH = 4, LONGEST_ENTRY = 32 };
   FrameRule rule;
   run->plain_frame = NULL;
   if (!options.check_stack || !run->length || !frame_rule_at(run->ip, &rule) ||
       !has_locals_under(&rule))
      return;
   watch_rounding(run, previous_ip);
   FramePlan *plan = plain_frame_under(run->object, &rule);
   if (!plan)
      return;
   run->plain_frame = plan;
   if (marks_unset_pointers() && run->ip - plan->shape->start < LONGEST_ENTRY &&
       starts_frame_pointer_setup(run->ip - SETUP_LENGTH))
      mark_new_frame(run, plan);
   UInt count = 0;
   for (LifeEnd *end = life_ends_at(plan, run->ip, &count); count; count--, end++) {
      log_record(end->kind == ENDS_NOTHING ? NULL : end, sizeof *end, run->ip);
      if (end->kind != ENDS_NOTHING)
         add_statement_to(run->block, life_end_marker(end));
   }
}

/* Returns how many stores are left. */
static UInt mark_as_unset(IRSB *out, IRExpr *frame_pointer, const Cell *cell, UInt stores_left) {
   UInt words = VG_MIN(cell->variable->size, LARGEST_UNSET_VARIABLE) / sizeof(Mark);
   for (UInt index = 0; index < words && stores_left; index++, stores_left--) {
      Long offset = cell->offset + FRAME_POINTER_OFFSET + index * (Long)sizeof(Mark);
      addStmtToIRSB(out,
                    IRStmt_Store(Iend_LE, plus(out, frame_pointer, (Long)SHADOW_START + offset),
                                 word(unset_mark(UNSET_IN_LOCAL, cell->id))));
   }
   return stores_left;
}

Bool instrument_new_frame(Translation *translation, const IRDirty *call) {
   if (call->cee->name != new_frame_name)
      return False;
   const FramePlan *plan = (const FramePlan *)value_of(call->args[1]);
   UInt stores_left = MOST_UNSET_WORDS;
   /* Plain pointers come first. */
   for (UInt round = 0; round < 2; round++)
      for (const Cell *cell = plan->cells; cell < plan->cells + plan->cell_count; cell++)
         if (can_hold_unset_pointer(cell) && (cell->variable->size > sizeof(Addr)) == round)
            stores_left = mark_as_unset(translation->out, call->args[0], cell, stores_left);
   return True;
}

Bool may_call_unset_pointer(const IRSB *block, Addr ip) {
   Object *object =
      block->jumpkind == Ijk_Call && block->next->tag != Iex_Const && marks_unset_pointers()
         ? object_at(ip)
         : NULL;
   return object_gets_marks(object) && is_plain_code(object, ip);
}

void instrument_indirect_call(Translation *translation, IRExpr *target) {
   IRSB *out = translation->out;
   IRExpr *mark = mark_of(translation, target);
   if (!mark)
      return;
   IRExpr *entry = unary(out, Iop_32Uto64, unary(out, Iop_64to32, mark));
   IRExpr *is_reserved =
      binary(out, Iop_CmpLT64U, plus(out, entry, -1), word(UNSET_IN_LOCAL * sizeof(Extent)));
   store_ip(translation);
   call_aside(out, is_reserved, access_check_call, target, mark, 0);
}
