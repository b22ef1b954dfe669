/* Each addition is a few inline instructions that guard a call. */
#include "pools/code.h"

#include "pools/allocators.h"
#include "pools/handover.h"
#include "pools/holes.h"
#include "pools/rules.h"

static IRExpr *hole_bytes_of(IRSB *out, IRExpr *address) {
   IRExpr *leaf = binary(out, Iop_Shr64, address, byte(LEAF_BITS));
   IRExpr *entry = plus(out, binary(out, Iop_Shl64, leaf, byte(3)), (Long)leaf_offsets);
   IRExpr *within = unary(out, Iop_16Uto64, unary(out, Iop_64to16, address));
   return plus(out, binary(out, Iop_Add64, load(out, Ity_I64, entry), within), (Long)clear_leaf);
}

/* Not 0 if any of the bytes is. May look at a few more. */
static IRExpr *any_of(IRSB *out, IRExpr *bytes, SizeT size) {
   if (size == 1)
      return unary(out, Iop_8Uto64, load(out, Ity_I8, bytes));
   if (size == 2)
      return unary(out, Iop_16Uto64, load(out, Ity_I16, bytes));
   if (size == 4)
      return unary(out, Iop_32Uto64, load(out, Ity_I32, bytes));
   IRExpr *any = load(out, Ity_I64, bytes);
   for (SizeT offset = 8; offset < size; offset += 8)
      any = binary(out, Iop_Or64, any, load(out, Ity_I64, plus(out, bytes, (Long)offset)));
   return any;
}

void add_hole_check(IRSB *out, IRExpr *address, IRExpr *mark, UWord shape, IRExpr *guard) {
   SizeT size = size_in_shape(shape);
   if (!guard && size <= LEAF_MARGIN)
      guard = binary(out, Iop_CmpNE64, any_of(out, hole_bytes_of(out, address), size), word(0));
   call_aside(out, guard, hole_check, address, mark, shape);
}

void add_delivery(IRSB *out) {
   IRExpr *result = assign(out, Ity_I64, IRExpr_Get(REGISTER(RAX), Ity_I64));
   IRExpr *sp = assign(out, Ity_I64, IRExpr_Get(REGISTER(RSP), Ity_I64));
   IRExpr *rise = binary(out, Iop_Sub64, sp, load(out, Ity_I64, word((Addr)&promise_sp)));
   IRExpr *is_caller = binary(out, Iop_CmpLT64U, plus(out, rise, -1), word(FARTHEST_CALLER));
   call_aside(out, is_caller, deliver, result, sp, 0);

   IRExpr *awaited = load(out, Ity_I64, word((Addr)&sp_after_allocator));
   call_aside(out, binary(out, Iop_CmpEQ64, sp, awaited), return_taken_marks, sp, awaited, 0);
}

Bool is_start_of_allocator(Addr ip) {
   FrameRule rule;
   return frame_rule_at(ip, &rule) && rule.function->start == ip && !rule.function->is_fragment &&
          is_allocator_function(rule.function);
}
