/* Generates the code that narrows a pointer's mark to a member's, or widens it again. An access
   within its member costs one comparison. */
#include "features/members/member_markers.h"

#include "marks/address_space.h"

#include "pub_tool_libcassert.h"

static const HChar marker_name[] = "taintcheck_member";

static void never_called(void) { VG_(tool_panic)("a member's marker was left in the code"); }

IRExpr *narrowing_marker(IRExpr *value, const Member *member, IRExpr *start, UInt access_size) {
   return IRExpr_CCall(mkIRCallee(0, marker_name, never_called), Ity_I64,
                       mkIRExprVec_4(value, word((Addr)member), start, word(access_size)));
}

IRExpr *widening_marker(IRExpr *value, UInt access_size) {
   return narrowing_marker(value, NULL, word(0), access_size);
}

static IRExpr *changed_if(IRSB *out, IRExpr *guard, void *change, IRExpr *addr, IRExpr *mark,
                          const Member *member) {
   call_aside(out, guard, change, addr, mark, (Addr)member);
   return choose(out, guard, load(out, Ity_I64, word((Addr)&changed_mark)), mark);
}

/* A pointer that is passed on while it lies below its member is not narrowed, as it is on its way
   back to the struct. */
static IRExpr *narrowed(IRSB *out, IRExpr *value, IRExpr *mark, const Member *member, IRExpr *start,
                        UInt size) {
   IRExpr *guard = size ? binary(out, Iop_CmpLT64U, word(member->size - size),
                                 binary(out, Iop_Sub64, value, start))
                        : binary(out, Iop_CmpLE64U, start, value);
   return changed_if(out, guard, narrow_to_member, start, mark, member);
}

static IRExpr *widened(IRSB *out, IRExpr *value, IRExpr *mark, UInt size) {
   IRExpr *entry = unary(out, Iop_32Uto64, unary(out, Iop_64to32, mark));
   IRExpr *first = binary(out, Iop_Add64, value, mark);
   IRExpr *signs = binary(out, Iop_Sub64, first, load(out, Ity_I64, plus(out, entry, MARK_TABLE)));
   if (size) {
      IRExpr *high = load(out, Ity_I64, plus(out, entry, MARK_TABLE + 8));
      signs = binary(out, Iop_Or64, signs, binary(out, Iop_Sub64, high, plus(out, first, size)));
   }
   signs = choose(out, binary(out, Iop_CmpEQ64, mark, word(0)), word(0), signs);
   return changed_if(out, binary(out, Iop_CmpLT64S, signs, word(0)),
                     size ? widen : widen_if_led_back, value, mark, NULL);
}

Bool instrument_member_marker(Translation *translation, const IRStmt *assignment) {
   if (assignment->Ist.WrTmp.data->Iex.CCall.cee->name != marker_name)
      return False;
   IRSB *out = translation->out;
   IRExpr *const *args = assignment->Ist.WrTmp.data->Iex.CCall.args;
   const Member *member = (const Member *)value_of(args[1]);
   UInt size = value_of(args[3]);
   Temp *result = &translation->temps[assignment->Ist.WrTmp.tmp];
   IRExpr *mark = mark_of(translation, args[0]);
   if (mark && result->is_needed)
      result->mark = member ? narrowed(out, args[0], mark, member, args[2], size)
                            : widened(out, args[0], mark, size);
   addStmtToIRSB(out, IRStmt_WrTmp(assignment->Ist.WrTmp.tmp, args[0]));
   return True;
}
