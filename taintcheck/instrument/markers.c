/* Generates the code for markers. A site's mark is loaded from its record, after a call if the
   record is for another frame. */
#include "instrument/markers.h"

#include "areas/globals/globals.h"
#include "areas/globals/thread_locals.h"
#include "areas/stack/frames.h"
#include "areas/stack/locals.h"
#include "areas/stack/scopes.h"
#include "backend/backend.h"
#include "base/options.h"
#include "instrument/records.h"

#include "pub_tool_libcassert.h"

static const HChar site_name[] = "taintcheck_site";
static const HChar tail_call_name[] = "taintcheck_tail_call";
static const HChar life_end_name[] = "taintcheck_life_end";
static const HChar vacating_name[] = "taintcheck_vacating";

static void never_called(void) { VG_(tool_panic)("a marker was left in the code"); }

IRExpr *site_marker(IRExpr *value, Site *site, IRExpr *first, IRExpr *second) {
   return IRExpr_CCall(mkIRCallee(0, site_name, never_called), Ity_I64,
                       mkIRExprVec_4(value,
                                     site ? record_address(site, sizeof *site, site->ip) : word(0),
                                     first, second));
}

Bool is_site_marker(const IRExpr *expression) {
   return expression->tag == Iex_CCall && expression->Iex.CCall.cee->name == site_name;
}

Site *site_of_marker(const IRExpr *expression) {
   return is_site_marker(expression) ? (Site *)value_of(expression->Iex.CCall.args[1]) : NULL;
}

static IRExpr *place_of_handle(IRSB *out, IRExpr *base, Long offset) {
   return plus(out, base, (Long)SHADOW_START + offset);
}

static IRExpr *place_of_handle_in_frame(IRSB *out, const FrameRule *rule, IRExpr *cfa_base) {
   if (rule->cfa_kind == CFA_BEHIND_RBP)
      return place_of_handle(out, load(out, Ity_I64, plus(out, cfa_base, rule->cfa_offset)), -8);
   /* Inline assembly may borrow RBP, and say nothing to the unwind rules. */
   if (rule->cfa_kind == CFA_FROM_RBP)
      cfa_base = binary(out, Iop_And64, cfa_base, word(HEAP_END - 1));
   return place_of_handle(out, cfa_base, rule->cfa_offset - 8);
}

static IRExpr *current_mark_of(IRSB *out, const Site *site) {
   return load(out, Ity_I64, word((Addr)&site->mark));
}

static IRExpr *is_stale(IRSB *out, const Site *site, IRExpr *key) {
   return binary(out, Iop_CmpNE64, key, load(out, Ity_I64, word((Addr)&site->valid_for)));
}

/* Until it has first run, a site looks at the stack itself. */
static void renew_local_site(IRSB *out, const Site *site, IRExpr *const *args) {
   IRExpr *handle = place_of_handle_in_frame(out, &site->rule, args[2]);
   IRExpr *guard = is_stale(out, site, load(out, Ity_I64, handle));
   IRExpr **arguments = mkIRExprVec_3(args[2], args[3], word((Addr)site));
   if ((site->is_settled || site->target) && site->rule.cfa_kind != CFA_BEHIND_RBP)
      call_for_marks(out, makes_marks_name, guard, local_site_renew, arguments, handle);
   else
      call_aside_with(out, guard, local_site_renew, arguments);
}

static IRExpr *site_mark(Translation *translation, Site *site, IRExpr *const *args) {
   IRSB *out = translation->out;
   IRExpr *own = mark_of(translation, args[0]);
   IRExpr *mark = NULL;
   if (site->kind == AREA_THREAD_LOCAL) {
      /* A library's block is itself on the heap. */
      call_aside(out, is_stale(out, site, args[2]), thread_local_site_renew, args[2], args[3],
                 (Addr)site);
      mark = current_mark_of(out, site);
      return own ? choose(out, binary(out, Iop_CmpEQ64, mark, word(0)), own, mark) : mark;
   }
   if (site->kind == AREA_LOCAL)
      renew_local_site(out, site, args);
   else
      prepare_global_site(site);
   mark = current_mark_of(out, site);
   return own ? binary(out, Iop_Add64, mark, own) : mark;
}

IRExpr *instrument_site(Translation *translation, Temp *result, const IRExpr *marker) {
   Site *site = site_of_marker(marker);
   if (site && result->is_needed)
      result->mark = site_mark(translation, site, marker->Iex.CCall.args);
   return marker->Iex.CCall.args[0];
}

IRStmt *tail_call_marker(void) {
   return IRStmt_Dirty(
      unsafeIRDirty_0_N(0, tail_call_name, never_called, mkIRExprVec_1(guest_word(REGISTER(RSP)))));
}

Bool is_tail_call_marker(const IRDirty *call) { return call->cee->name == tail_call_name; }

static void leave_frame(IRSB *out, IRExpr *slot, IRExpr *handle) {
   call_for_marks(out, leaves_frame_name, binary(out, Iop_CmpNE64, handle, word(0)), frame_leave,
                  mkIRExprVec_2(slot, handle), place_of_handle(out, slot, 0));
}

void instrument_tail_call(Translation *translation, const IRDirty *marker) {
   IRSB *out = translation->out;
   leave_frame(out, marker->args[0], load(out, Ity_I64, place_of_handle(out, marker->args[0], 0)));
}

IRStmt *life_end_marker(LifeEnd *end) {
   return marker_call(life_end_name, mkIRExprVec_2(guest_word(REGISTER(RBP)), word((Addr)end)));
}

/* A frame with no handle has no local to end. */
Bool instrument_life_end(Translation *translation, const IRDirty *call) {
   if (call->cee->name != life_end_name)
      return False;
   IRSB *out = translation->out;
   static const FrameRule plain = {.cfa_kind = CFA_FROM_RBP, .cfa_offset = FRAME_POINTER_OFFSET};
   IRExpr *place = place_of_handle_in_frame(out, &plain, call->args[0]);
   call_for_marks(out, ends_lives_name,
                  binary(out, Iop_CmpNE64, load(out, Ity_I64, place), word(0)), reach_life_end,
                  call->args, place);
   return True;
}

IRStmt *vacating_marker(Vacating *vacating) {
   Int base = vacating->rule.cfa_kind == CFA_FROM_RSP ? REGISTER(RSP) : REGISTER(RBP);
   return IRStmt_Dirty(unsafeIRDirty_0_N(
      0, vacating_name, never_called,
      mkIRExprVec_2(guest_word(base), record_address(vacating, sizeof *vacating, vacating->ip))));
}

Bool instrument_vacating(Translation *translation, const IRDirty *call) {
   if (call->cee->name != vacating_name)
      return False;
   IRSB *out = translation->out;
   const Vacating *vacating = (const Vacating *)value_of(call->args[1]);
   IRExpr *place = place_of_handle_in_frame(out, &vacating->rule, call->args[0]);
   IRExpr *handle = load(out, Ity_I64, place);
   handle = binary(out, Iop_And64, handle, load(out, Ity_I64, word((Addr)&vacating->is_on)));
   call_for_marks(out, ends_marks_name, binary(out, Iop_CmpNE64, handle, word(0)), vacate_slots,
                  mkIRExprVec_3(call->args[0], handle, word((Addr)vacating)), place);
   return True;
}

void instrument_return(Translation *translation, const IRExpr *target) {
   const Temp *temp = temp_of(translation, target);
   if (options.check_stack && temp->mark && temp->definition->tag == Iex_Load &&
       code_gets_marks(translation->ip))
      leave_frame(translation->out, temp->definition->Iex.Load.addr, temp->mark);
}
