/* Mirrors each read and write of a register on its shadow register, leaving out writes that would
   change nothing. */
#include "instrument/registers.h"

#include "objects/frame_rules.h"

#include "pub_tool_libcbase.h"

#define SHADOW_STATE ((Int)sizeof(VexGuestAMD64State))

static Bool is_frame_pointer_at(Addr ip) {
   FrameRule rule;
   return frame_rule_at(ip, &rule) &&
          (rule.cfa_kind == CFA_FROM_RBP || rule.cfa_kind == CFA_BEHIND_RBP);
}

static void remember(Translation *translation, Int offset, IRExpr *mark) {
   translation->is_known[offset / 8] = True;
   translation->held_mark[offset / 8] = mark;
}

void shadow_get(Translation *translation, Temp *result, Int offset, IRType type) {
   result->is_trusted = offset == REGISTER(RSP) || offset == REGISTER(FS_CONST) ||
                        (offset == REGISTER(RBP) && is_frame_pointer_at(translation->ip));
   if (result->is_trusted || !has_shadow_register(offset))
      return;
   if (is_general_register(offset) && offset % 8 == 0)
      result->fragment = translation->held_fragment[register_number(offset)];
   if (!result->is_needed || !carries_mark(type))
      return;

   if (is_general_register(offset) && translation->is_known[offset / 8]) {
      result->mark = translation->held_mark[offset / 8];
      return;
   }
   result->mark = assign(translation->out, type, IRExpr_Get(offset + SHADOW_STATE, type));
   if (is_general_register(offset))
      remember(translation, offset, result->mark);
}

static void put_general(Translation *translation, Int offset, IRExpr *value) {
   translation->held_fragment[register_number(offset)] =
      offset % 8 ? NULL : temp_of(translation, value)->fragment;
   /* A write to only the low bits, as in tagging or aligning a pointer, keeps the register's
      mark. */
   if (type_of(translation->out, value) != Ity_I64)
      return;
   IRExpr *mark = mark_of(translation, value);
   if (translation->is_known[offset / 8] && translation->held_mark[offset / 8] == mark)
      return;
   add_statement_to(translation->out, IRStmt_Put(offset + SHADOW_STATE, or_zero(mark, Ity_I64)));
   remember(translation, offset, mark);
}

/* For a vector register, we remember only which lanes are known to have no mark. */
static void put_vector(Translation *translation, Int offset, IRType type, IRExpr *marks) {
   Int size = sizeofIRType(type);
   Bool was_zero = True;
   for (Int lane = offset / 8; lane <= (offset + size - 1) / 8; lane++) {
      was_zero &= translation->is_known[lane];
      translation->is_known[lane] = !marks && (size >= 8 || translation->is_known[lane]);
   }
   if (marks || !was_zero)
      add_statement_to(translation->out, IRStmt_Put(offset + SHADOW_STATE, or_zero(marks, type)));
}

void shadow_put(Translation *translation, Int offset, IRExpr *value) {
   if (is_vector_register(offset))
      put_vector(translation, offset, shadow_type(type_of(translation->out, value)),
                 stored_marks(translation, value));
   else if (has_shadow_register(offset))
      put_general(translation, offset, value);
}

static void clear_range(Translation *translation, Int start, Int size) {
   for (Int offset = start & -8; offset < start + size; offset += 8)
      shadow_put(translation, offset, word(0));
}

void clear_written_registers(Translation *translation, const IRDirty *call) {
   for (Int effect = 0; effect < call->nFxState; effect++) {
      if (call->fxState[effect].fx == Ifx_Read)
         continue;
      for (Int repeat = 0; repeat <= call->fxState[effect].nRepeats; repeat++)
         clear_range(translation,
                     call->fxState[effect].offset + repeat * call->fxState[effect].repeatLen,
                     call->fxState[effect].size);
   }
}

void forget_registers(Translation *translation) {
   VG_(memset)(translation->is_known, 0, sizeof translation->is_known);
   VG_(memset)(translation->held_fragment, 0, sizeof translation->held_fragment);
}
