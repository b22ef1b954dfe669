/* Adds marks and checks to an optimised block. It walks the statements, and hands each to the file
   that knows its kind. */
#include "instrument/instrument.h"

#include "base/options.h"
#include "base/stats.h"
#include "check/allowances/shared_bases.h"
#include "core/vex.h"
#include "instrument/accesses.h"
#include "instrument/careful.h"
#include "instrument/demand.h"
#include "instrument/extensions.h"
#include "instrument/long_doubles.h"
#include "instrument/markers.h"
#include "instrument/new_frames.h"
#include "instrument/plain_code.h"
#include "instrument/prepare.h"
#include "instrument/propagate.h"
#include "instrument/quick.h"
#include "instrument/registers.h"
#include "instrument/service_arguments.h"
#include "instrument/verify.h"
#include "objects/object.h"

#include "pub_tool_libcbase.h"

Extension *extensions;

void add_extension(Extension *extension) {
   /* The newest comes first, so one that is added at start-up has the last word on a block. */
   extension->next = extensions;
   extensions = extension;
}

/* Notes when the value is another one plus a constant. */
static void note_sum(const Translation *translation, Temp *result, const IRExpr *expression) {
   if (expression->tag != Iex_Binop || !is_word_constant(expression->Iex.Binop.arg2))
      return;
   IROp op = expression->Iex.Binop.op;
   IRExpr *left = expression->Iex.Binop.arg1;
   if (op != Iop_Add64 && op != Iop_Sub64)
      return;
   ULong constant = value_of(expression->Iex.Binop.arg2);
   result->base = left;
   result->offset = op == Iop_Add64 ? constant : -constant;
   result->is_trusted =
      temp_of(translation, left)->is_trusted && result->offset == (Int)result->offset;
}

static void instrument_assignment(Translation *translation, IRStmt *statement) {
   IRExpr *expression = statement->Ist.WrTmp.data;
   Temp *result = &translation->temps[statement->Ist.WrTmp.tmp];
   result->definition = expression;
   if (expression->tag == Iex_Load) {
      instrument_load(translation, statement);
      return;
   }
   FOR_EACH_EXTENSION(instrument_marker)
      if (expression->tag == Iex_CCall && extension->instrument_marker(translation, statement))
         return;
   if (is_site_marker(expression)) {
      IRExpr *value = instrument_site(translation, result, expression);
      result->base = temp_of(translation, value)->base;
      result->offset = temp_of(translation, value)->offset;
      add_statement_to(translation->out, IRStmt_WrTmp(statement->Ist.WrTmp.tmp, value));
      return;
   }
   add_statement_to(translation->out, statement);
   if (expression->tag == Iex_Get) {
      shadow_get(translation, result, expression->Iex.Get.offset, expression->Iex.Get.ty);
   } else {
      note_sum(translation, result, expression);
      propagate(translation, result, expression);
   }
}

static void instrument_call(Translation *translation, IRStmt *statement) {
   IRDirty *call = statement->Ist.Dirty.details;
   /* The call happens only while its flag is set. If prepare.c had added this load, it would now be
      checked as one of the program's. */
   if (call->cee->addr == loosen_shared_arguments)
      call->guard = binary(translation->out, Iop_CmpNE64,
                           load(translation->out, Ity_I64, call->args[1]), word(0));
   if (instrument_new_frame(translation, call) || instrument_vacating(translation, call) ||
       instrument_life_end(translation, call) || instrument_stack_growth(translation, call) ||
       instrument_service_marker(translation, call))
      return;
   if (is_tail_call_marker(call))
      instrument_tail_call(translation, call);
   else if (call->mFx == Ifx_None)
      add_statement_to(translation->out, statement);
   else
      instrument_helper_access(translation, statement);
   if (has_registers(call)) {
      declare_writes_to_memory(call);
      forget_registers(translation);
   } else {
      clear_written_registers(translation, call);
   }
}

static void instrument_statement(Translation *translation, IRStmt *statement) {
   FOR_EACH_EXTENSION(before_statement)
      extension->before_statement(translation->out, statement, translation->ip);
   switch (statement->tag) {
   case Ist_NoOp:
   case Ist_AbiHint:
      break;
   case Ist_IMark:
      translation->ip = statement->Ist.IMark.addr;
      translation->has_stored = False;
      translation->is_generated_code = !object_at(translation->ip);
      add_statement_to(translation->out, statement);
      break;
   case Ist_WrTmp:
      instrument_assignment(translation, statement);
      break;
   case Ist_Put:
      add_statement_to(translation->out, statement);
      shadow_put(translation, statement->Ist.Put.offset, statement->Ist.Put.data);
      if (statement->Ist.Put.offset == REGISTER(RIP) && is_word_constant(statement->Ist.Put.data))
         translation->stored_ip = value_of(statement->Ist.Put.data);
      break;
   case Ist_Store:
      instrument_store(translation, statement);
      break;
   case Ist_LoadG:
      instrument_guarded_load(translation, statement);
      break;
   case Ist_StoreG:
      instrument_guarded_store(translation, statement);
      break;
   case Ist_CAS:
      instrument_swap(translation, statement);
      break;
   case Ist_Dirty:
      instrument_call(translation, statement);
      break;
   default:
      add_statement_to(translation->out, statement);
   }
}

/* `first` is the block's first IMark. */
static void begin_block(Translation *translation, const IRSB *block, IRStmt *first) {
   instrument_statement(translation, first);
   if (translation->is_quick)
      add_quick_entry(translation, block);
   if (translation->unset)
      begin_careful_block(translation, block);
   if (checks_values())
      instrument_function_entry(translation);
   FOR_EACH_EXTENSION(at_first_instruction)
      extension->at_first_instruction(translation->out, translation->ip);
}

static void instrument_with_care(Translation *translation, IRStmt *statement) {
   if (translation->unset)
      add_care_before(translation, statement);
   instrument_statement(translation, statement);
   if (translation->unset)
      add_care_after(translation, statement);
}

static void *zeroed(SizeT size) { return VG_(memset)(LibVEX_Alloc(size), 0, size); }

IRSB *instrument(VgCallbackClosure *closure, IRSB *block, const VexGuestLayout *layout,
                 const VexGuestExtents *code, const VexArchInfo *host, IRType guest_word,
                 IRType host_word) {
   (void)layout, (void)host, (void)guest_word, (void)host_word;
   FOR_EACH_EXTENSION(before_block)
      block = extension->before_block(block);
   const TranslationJob *job = job_of(closure);
   IRTemp count = block->tyenv->types_used;
   Translation translation = {.out = block_like(block, 2 * block->stmts_used),
                              .is_for_own_back_end = job->is_for_own_back_end,
                              .is_quick = checks_values() && !job->is_careful,
                              .unset = job->is_careful ? zeroed(count * sizeof(Unset)) : NULL,
                              .stored_ip = closure->nraddr,
                              .temps = zeroed(count * sizeof(Temp)),
                              .temp_count = count};
   for (UInt part = 0; part < code->n_used; part++)
      stats.guest_bytes += code->len[part];

   /* What comes before the first instruction is the core's own. */
   Int index = 0;
   for (; index < block->stmts_used && block->stmts[index]->tag != Ist_IMark; index++)
      if (block->stmts[index]->tag != Ist_NoOp)
         add_statement_to(translation.out, block->stmts[index]);

   Addr last_ip = code->base[code->n_used - 1] + code->len[code->n_used - 1] - 1;
   Bool checks_call = may_call_unset_pointer(block, last_ip);
   find_needed_marks(&translation, block, checks_call || block->jumpkind == Ijk_Ret);
   if (index < block->stmts_used)
      begin_block(&translation, block, block->stmts[index++]);
   for (; index < block->stmts_used; index++)
      instrument_with_care(&translation, block->stmts[index]);
   if (job->is_careful)
      end_careful_block(&translation);
   if (checks_values() && block->jumpkind == Ijk_Call)
      instrument_call_to_anywhere(&translation);
   if (checks_call)
      instrument_indirect_call(&translation, block->next);
   if (block->jumpkind == Ijk_Ret)
      instrument_return(&translation, block->next);
   FOR_EACH_EXTENSION(after_block)
      extension->after_block(translation.out, translation.ip);
   if (options.verify_passes)
      expect_no_slip("instrumentation", closure->nraddr,
                     slip_in_instrumented(block, translation.out));
   /* A quick block has nothing of the x87's. */
   return translation.is_quick ? translation.out : watch_long_doubles(translation.out);
}
