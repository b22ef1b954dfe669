/* One pass forward finds the addresses in the stack, and one backward the dead writes. */
#include "instrument/dead_puts.h"

#include "amd64/flags.h"
#include "amd64/registers.h"
#include "instrument/builder.h"
#include "objects/object.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_options.h"

/* A set of the registers in question. VEX keeps the flags in four words, from CC_OP on. */
enum { FLAG_WORDS = 0xF, STACK_POINTER = 1 << 4, CODE_POINTER = 1 << 5 };

static UInt bit_for(Int offset) {
   if (offset >= REGISTER(CC_OP) && offset <= REGISTER(CC_NDEP))
      return 1U << (offset - REGISTER(CC_OP)) / 8;
   return offset / 8 == REGISTER(RSP) / 8 ? STACK_POINTER
          : offset == REGISTER(RIP)       ? CODE_POINTER
                                          : 0;
}

/* Which temporaries hold RSP plus a constant, within a page above it. */
static const Bool *find_stack_addresses(const IRSB *block) {
   enum { NEAR = 4096 };
   Bool *is_in_stack =
      VG_(memset)(LibVEX_Alloc(block->tyenv->types_used + 1), 0, block->tyenv->types_used);
   for (Int index = 0; index < block->stmts_used; index++) {
      const IRStmt *statement = block->stmts[index];
      const IRExpr *value = statement->tag == Ist_WrTmp ? statement->Ist.WrTmp.data : NULL;
      if (value && value->tag == Iex_Get)
         is_in_stack[statement->Ist.WrTmp.tmp] = value->Iex.Get.offset == REGISTER(RSP);
      else if (value && value->tag == Iex_Binop && value->Iex.Binop.op == Iop_Add64 &&
               value->Iex.Binop.arg1->tag == Iex_RdTmp && is_word_constant(value->Iex.Binop.arg2) &&
               (ULong)value_of(value->Iex.Binop.arg2) < NEAR)
         is_in_stack[statement->Ist.WrTmp.tmp] = is_in_stack[value->Iex.Binop.arg1->Iex.RdTmp.tmp];
   }
   return is_in_stack;
}

static UInt dead_after_jump(IRJumpKind kind, const IRConst *target, Range code) {
   Bool is_plain = (kind == Ijk_Boring || kind == Ijk_Call) && target;
   return CODE_POINTER | (is_plain && are_flags_dead_at(target->Ico.U64, code) ? FLAG_WORDS : 0);
}

static UInt read_by(const IRExpr *value, const Bool *is_in_stack) {
   if (value->tag == Iex_Get)
      return bit_for(value->Iex.Get.offset);
   if (value->tag != Iex_Load)
      return 0;
   const IRExpr *address = value->Iex.Load.addr;
   return address->tag == Iex_RdTmp && is_in_stack[address->Iex.RdTmp.tmp]
             ? 0
             : STACK_POINTER | CODE_POINTER;
}

/* Empty where the program could change its code, or has asked for more exact registers. */
static Range fixed_code_around(Addr ip) {
   const NSegment *mapping = VG_(am_find_nsegment)(ip);
   VexRegisterUpdates updates = VG_(clo_px_file_backed) != VexRegUpd_INVALID
                                   ? VG_(clo_px_file_backed)
                                   : VG_(clo_vex_control).iropt_register_updates_default;
   if (!mapping || mapping->kind != SkFileC || !mapping->hasR || mapping->hasW || !object_at(ip) ||
       updates > VexRegUpdUnwindregsAtMemAccess)
      return (Range){0, 0};
   Range text = object_at(ip)->code;
   return range_holds((Range){mapping->start, mapping->end + 1 - mapping->start}, text.start,
                      text.size)
             ? text
             : (Range){0, 0};
}

void drop_dead_puts(IRSB *block, Addr ip) {
   Range code = fixed_code_around(ip);
   if (!code.size)
      return;
   const Bool *is_in_stack = find_stack_addresses(block);
   UInt dead = dead_after_jump(
      block->jumpkind, block->next->tag == Iex_Const ? block->next->Iex.Const.con : NULL, code);
   for (Int index = block->stmts_used - 1; index >= 0; index--) {
      const IRStmt *statement = block->stmts[index];
      if (statement->tag == Ist_Put && type_of(block, statement->Ist.Put.data) == Ity_I64) {
         UInt bit = bit_for(statement->Ist.Put.offset);
         block->stmts[index] = dead & bit ? IRStmt_NoOp() : block->stmts[index];
         dead |= bit;
      } else if (statement->tag == Ist_WrTmp) {
         dead &= ~read_by(statement->Ist.WrTmp.data, is_in_stack);
      } else if (statement->tag == Ist_Exit) {
         dead &= dead & FLAG_WORDS
                    ? dead_after_jump(statement->Ist.Exit.jk, statement->Ist.Exit.dst, code)
                    : CODE_POINTER;
      } else if (statement->tag == Ist_Dirty) {
         dead = 0;
      } else if (statement->tag != Ist_IMark && statement->tag != Ist_NoOp &&
                 statement->tag != Ist_AbiHint && statement->tag != Ist_Put) {
         dead &= FLAG_WORDS;
      }
   }
}
