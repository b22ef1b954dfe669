/* Puts in the calls to services, and marks sites, tail calls and moves of the stack pointer. */
#include "instrument/prepare.h"

#include "areas/equal_pointers.h"
#include "areas/globals.h"
#include "areas/layout.h"
#include "areas/shared_bases.h"
#include "areas/stack_moves.h"
#include "check/allocation.h"
#include "core/translation.h"
#include "hardware/hardware.h"
#include "instrument/block_size.h"
#include "instrument/find_sites.h"
#include "instrument/folding.h"
#include "instrument/markers.h"
#include "kernel/resumption.h"
#include "members/member_markers.h"
#include "members/members.h"
#include "objects/object.h"
#include "options.h"
#include "pools/allocators.h"
#include "pools/code.h"
#include "pools/hosts.h"
#include "preload/service.h"
#include "strings/services.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

static const HChar service_name[] = "taintcheck_service";

Bool is_service_call(const IRDirty *call) { return call->cee->name == service_name; }

static UInt service_number_at(Addr ip) { return *(const UInt *)(ip + 3) - SERVICE_TAG; }

static Service service_at(Addr ip, UInt length) {
   const UChar *code = (const UChar *)ip;
   if (length != 7 || code[0] != 0x0F || code[1] != 0x1F || code[2] != 0x80)
      return NULL;
   UInt number = service_number_at(ip);
   if (number >= 0x10000)
      return NULL;
   Service service = number < FIRST_STRING_SERVICE ? allocator_service(number)
                                                   : string_service(number - FIRST_STRING_SERVICE);
   return hardware_observe_service(number, service);
}

/* The call may read and change any general register, and its mark. */
static IRDirty *call_with_registers(IRSB *out, void *function, IRExpr **arguments) {
   IRDirty *call = unsafeIRDirty_0_N(0, service_name, function, arguments);
   call->nFxState = 1;
   call->fxState[0].fx = Ifx_Modify;
   call->fxState[0].offset = REGISTER(RAX);
   call->fxState[0].size = 8 * GENERAL_REGISTERS;
   call->fxState[0].nRepeats = call->fxState[0].repeatLen = 0;
   addStmtToIRSB(out, IRStmt_Dirty(call));
   return call;
}

/* 0 for anything but a direct jump. An indirect one may stay in its function. */
static Addr jump_target(Addr ip, UInt length) {
   const UChar *code = (const UChar *)ip;
   if (length == 2 && code[0] == 0xEB)
      return ip + length + (Char)code[1];
   return length == 5 && code[0] == 0xE9 ? ip + length + *(const Int *)(code + 1) : 0;
}

/* Only a leaf function keeps locals while nothing but the return address is on the stack. */
static Bool is_tail_call(Addr ip, UInt length) {
   Addr target = jump_target(ip, length);
   FrameRule rule;
   return target && frame_rule_at(ip, &rule) && rule.cfa_kind == CFA_FROM_RSP &&
          rule.cfa_offset == sizeof(Addr) && !is_leaf(rule.function) &&
          (target <= rule.function->start || target >= rule.function->end);
}

static void begin_instruction(Run *run, const IRStmt *statement) {
   Bool is_first = run->ip == 0;
   run->ip = statement->Ist.IMark.addr;
   run->length = statement->Ist.IMark.len;
   run->has_moved_rsp = False;
   if (is_first) {
      run->object = object_at(run->ip);
      run->object = object_gets_marks(run->object) ? run->object : NULL;
      run->may_fold_biases = run->object && may_fold_biases(run);
   }
   if (run->may_fold_biases)
      run->has_negated |= may_negate(run->ip);
   Service service = service_at(run->ip, run->length);
   if (service) {
      /* RIP still holds the address of the function that was replaced. */
      addStmtToIRSB(run->block, IRStmt_Put(REGISTER(RIP), word(run->ip)));
      if (services_are_resumable)
         call_with_registers(run->block, serve_resumably,
                             mkIRExprVec_2(IRExpr_GSPTR(), word((Addr)service)));
      else
         call_with_registers(run->block, service, mkIRExprVec_1(IRExpr_GSPTR()));
      if (pool_mode != POOLS_OFF && service_number_at(run->ip) < FIRST_STRING_SERVICE)
         call_with_registers(run->block, end_freed_host, mkIRExprVec_1(IRExpr_GSPTR()));
   }
   if (pool_mode != POOLS_OFF && is_first && is_start_of_allocator(run->ip))
      call_with_registers(run->block, take_back_marks, mkIRExprVec_1(IRExpr_GSPTR()));
   if (run->object && is_first) {
      if (options.check_globals)
         globals_seed(run->object);
      find_sites_at_start(run);
   }
   if (run->object && options.check_stack && is_tail_call(run->ip, run->length))
      addStmtToIRSB(run->block, tail_call_marker());
}

/* NULL for a push, a pop, or any other move by a constant or back to the frame pointer. */
static StackMove *stack_move_by(const Run *run, IRExpr *value) {
   IRExpr *expression = definition_of(run, value);
   Int source = register_read_by(run, value);
   Bool subtracts = expression->tag == Iex_Binop && expression->Iex.Binop.op == Iop_Sub64 &&
                    register_read_by(run, expression->Iex.Binop.arg1) == REGISTER(RSP) &&
                    definition_of(run, expression->Iex.Binop.arg2)->tag != Iex_Const;
   Bool copies = expression->tag == Iex_Load || (source >= 0 && source != REGISTER(RBP));
   if (!copies && !(subtracts && run->object))
      return NULL;
   StackMove *move = VG_(perm_malloc)(sizeof *move, sizeof(Addr));
   *move =
      (StackMove){.object = run->object, .ip = run->ip, .subtracts = subtracts, .source = source};
   move->spilled_at = source < 0 ? 0 : run->spilled_at[register_number(source)];
   move->is_in_marked_frame = run->object && frame_rule_at(run->ip, &move->rule) &&
                              has_locals_under(&move->rule) && move->rule.cfa_kind != CFA_FROM_RSP;
   return move;
}

static Bool ends_on_equality(IRStmt *const *statements, Int count) {
   while (count > 0 && statements[count - 1]->tag != Ist_IMark)
      count--;
   if (count == 0 || statements[count - 1]->Ist.IMark.len < 2)
      return False;
   const UChar *code = (const UChar *)statements[count - 1]->Ist.IMark.addr;
   return (code[0] & 0xFE) == 0x74 || (code[0] == 0x0F && (code[1] & 0xFE) == 0x84);
}

/* A comparison puts its operands in CC_DEP1 and then CC_DEP2. */
static void watch_comparison(Run *run, Int offset, IRExpr *operand) {
   const UChar *code = (const UChar *)run->ip;
   if (offset == REGISTER(CC_DEP1))
      run->compared = operand;
   if (offset != REGISTER(CC_DEP2) || (code[0] & 0xF8) != 0x48 || (code[1] & 0xFD) != 0x39)
      return;
   const FunctionInfo *function = function_info_at(run->object, run->ip);
   if (!may_substitute_equals(function))
      return;
   IRExpr **arguments = mkIRExprVec_4(IRExpr_GSPTR(), word(register_read_by(run, run->compared)),
                                      word(register_read_by(run, operand)), word((Addr)function));
   call_with_registers(run->block, pointers_found_equal, arguments)->guard =
      IRExpr_Binop(Iop_CmpEQ64, run->compared, operand);
}

static void add_statement(Run *run, IRStmt *statement) {
   Bool sets_rsp = statement->tag == Ist_Put && statement->Ist.Put.offset == REGISTER(RSP);
   run->has_moved_rsp |= sets_rsp;
   StackMove *move =
      sets_rsp && options.check_stack ? stack_move_by(run, statement->Ist.Put.data) : NULL;
   if (move) {
      IRExpr *old = assign(run->block, Ity_I64, IRExpr_Get(REGISTER(RSP), Ity_I64));
      addStmtToIRSB(run->block, statement);
      call_with_registers(run->block, stack_moved,
                          mkIRExprVec_3(IRExpr_GSPTR(), old, word((Addr)move)));
      return;
   }
   find_sites_in(run, statement);
   addStmtToIRSB(run->block, statement);
   if (statement->tag == Ist_IMark)
      begin_instruction(run, statement);
   else if (statement->tag == Ist_Put && run->ends_on_equality && run->object)
      watch_comparison(run, statement->Ist.Put.offset, statement->Ist.Put.data);
}

IRSB *WRAP(do_minimal_initial_iropt_BB)(IRSB *block) {
   IRStmt **statements = block->stmts;
   Int count = cut_short(block);
   SizeT definitions_size = block->tyenv->types_used * sizeof(IRExpr *);
   Run run = {.block = block,
              .ends_on_equality = options.check_stack && ends_on_equality(statements, count),
              .statements = statements,
              .statement_count = count,
              .definitions = VG_(memset)(LibVEX_Alloc(definitions_size), 0, definitions_size)};
   block->stmts_size = count + 16;
   block->stmts = LibVEX_Alloc(block->stmts_size * sizeof(IRStmt *));
   block->stmts_used = 0;
   for (Int index = 0; index < count; index++)
      add_statement(&run, statements[index]);
   find_sites_at_end(&run);
   UWord *flag = block->jumpkind == Ijk_Call && run.object ? flag_for_call(run.ip) : NULL;
   if (flag)
      call_with_registers(block, loosen_shared_arguments,
                          mkIRExprVec_2(IRExpr_GSPTR(), word((Addr)flag)));
   if (sub_objects)
      find_members(block, run.object);
   return REAL(do_minimal_initial_iropt_BB)(block);
}
