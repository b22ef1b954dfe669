/* Instruments code for custom allocators: tests each access for inaccessible bytes, and swaps
   chunks' marks at calls and returns. Each addition is a few inline instructions that guard a
   call. */
#include "features/pools/code.h"

#include "base/hash.h"
#include "base/options.h"
#include "features/pools/allocators.h"
#include "features/pools/direct_requests.h"
#include "features/pools/handover.h"
#include "features/pools/holes.h"
#include "features/pools/hosts.h"
#include "features/pools/mode.h"
#include "features/pools/rules.h"
#include "instrument/accesses.h"
#include "instrument/prepare.h"
#include "objects/frame_rules.h"
#include "preload/service.h"

static IRExpr *hole_bytes_of(IRSB *out, IRExpr *address) {
   IRExpr *leaf = binary(out, Iop_Shr64, address, byte(LEAF_BITS));
   IRExpr *entry = plus(out, binary(out, Iop_Shl64, leaf, byte(3)), (Long)leaf_offsets);
   IRExpr *within = unary(out, Iop_16Uto64, unary(out, Iop_64to16, address));
   return plus(out, binary(out, Iop_Add64, load(out, Ity_I64, entry), within), (Long)clear_leaf);
}

/* Non-zero if any of the `size` bytes is. It may read a few more. */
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

static void add_hole_check(Translation *translation, IRExpr *address, IRExpr *mark, UWord shape,
                           IRExpr *guard) {
   IRSB *out = translation->out;
   SizeT size = size_in_shape(shape);
   if (options.fast_paths == FAST_PATHS_NONE ||
       (temp_of(translation, address)->is_trusted && pool_mode < POOLS_ON_STACK))
      return;
   store_ip(translation);
   if (!guard && size <= LEAF_MARGIN)
      guard = binary(out, Iop_CmpNE64, any_of(out, hole_bytes_of(out, address), size), word(0));
   call_aside(out, guard, hole_check, address, or_zero(mark, Ity_I64), shape);
}

static void add_delivery(IRSB *out) {
   IRExpr *result = assign(out, Ity_I64, guest_word(REGISTER(RAX)));
   IRExpr *sp = assign(out, Ity_I64, guest_word(REGISTER(RSP)));
   IRExpr *rise = binary(out, Iop_Sub64, sp, load(out, Ity_I64, word((Addr)&promise_sp)));
   IRExpr *is_caller = binary(out, Iop_CmpLT64U, plus(out, rise, -1), word(FARTHEST_CALLER));
   call_aside(out, is_caller, deliver, result, sp, 0);

   IRExpr *awaited = load(out, Ity_I64, word((Addr)&sp_after_allocator));
   call_aside(out, binary(out, Iop_CmpEQ64, sp, awaited), return_taken_marks, sp, awaited, 0);
}

static void add_at_end(IRSB *out, Addr ip) {
   (void)ip;
   if (out->jumpkind == Ijk_Ret)
      add_delivery(out);
   else if (out->jumpkind == Ijk_ClientReq && options.fast_paths == FAST_PATHS_ALL)
      add_direct_request(out);
}

static void watch_allocator_entry(IRSB *block, Addr ip) {
   const FunctionShape *function = function_at(ip);
   if (function && function->start == ip && !function->is_fragment &&
       is_allocator_function(function))
      call_with_registers(block, take_back_marks, mkIRExprVec_1(IRExpr_GSPTR()));
}

static void watch_frees(IRSB *block, UInt service) {
   if (service < FIRST_STRING_SERVICE)
      call_with_registers(block, end_freed_host, mkIRExprVec_1(IRExpr_GSPTR()));
}

static ULong variant_of_code(void) { return mix_in(pool_mode, (Addr)leaf_offsets); }

Extension pool_extension = {.after_service = watch_frees,
                            .at_start_of_run = watch_allocator_entry,
                            .after_check = add_hole_check,
                            .after_block = add_at_end,
                            .is_safe_to_cache = True,
                            .variant = variant_of_code};
