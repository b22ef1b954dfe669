/* Puts in the calls to services, and marks sites, tail calls and moves of the stack pointer. */
#include "instrument/prepare.h"

#include "amd64/instruction.h"
#include "amd64/opcodes.h"
#include "amd64/patterns.h"
#include "areas/globals/seeds.h"
#include "areas/stack/moves.h"
#include "areas/stack/overruns.h"
#include "base/options.h"
#include "check/allowances/equal_pointers.h"
#include "check/allowances/shared_bases.h"
#include "instrument/block_size.h"
#include "instrument/builder.h"
#include "instrument/extensions.h"
#include "instrument/find_sites.h"
#include "instrument/hidden_biases.h"
#include "instrument/markers.h"
#include "instrument/new_frames.h"
#include "instrument/plain_code.h"
#include "instrument/records.h"
#include "instrument/service_arguments.h"
#include "kernel/resumption.h"
#include "objects/object.h"
#include "preload/service.h"
#include "services/replacements.h"
#include "services/services.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"

static const HChar call_name[] = "taintcheck_with_registers";

Bool has_registers(const IRDirty *call) { return call->cee->name == call_name; }

IRDirty *call_with_registers(IRSB *out, void *function, IRExpr **arguments) {
   IRDirty *call = unsafeIRDirty_0_N(0, call_name, function, arguments);
   call->nFxState = 1;
   call->fxState[0].fx = Ifx_Modify;
   call->fxState[0].offset = REGISTER(RAX);
   call->fxState[0].size = 8 * GENERAL_REGISTERS;
   call->fxState[0].nRepeats = call->fxState[0].repeatLen = 0;
   add_statement_to(out, IRStmt_Dirty(call));
   return call;
}

void call_at_instruction(Run *run, void *function, IRExpr **arguments) {
   add_statement_to(run->block, IRStmt_Put(REGISTER(RIP), word(run->ip)));
   IRDirty *call = call_with_registers(run->block, function, arguments);
   call->fxState[1] = call->fxState[0];
   call->fxState[1].fx = Ifx_Read;
   call->fxState[1].offset = REGISTER(RIP);
   call->fxState[1].size = sizeof(Addr);
   call->nFxState = 2;
}

/* Whether the instruction is a direct jump out of a function that has taken its frame down. An
   indirect jump may stay in the function, and a leaf function's locals lie in the red zone. */
static Bool is_tail_call(Addr ip, UInt length) {
   UChar opcode = *(const UChar *)ip;
   if (!length || (opcode != OP_JUMP && opcode != OP_JUMP_SHORT))
      return False;
   Instruction jump = instruction_at(ip);
   Addr target = target_of(&jump, ip);
   FrameRule rule;
   return frame_rule_at(ip, &rule) && rule.cfa_kind == CFA_FROM_RSP &&
          rule.cfa_offset == sizeof(Addr) && !is_leaf(rule.function) &&
          (target <= rule.function->start || target >= rule.function->end);
}

static void call_service(Run *run, UInt number) {
   Service service = service_with_number(number);
   if (!service)
      return;
   FOR_EACH_EXTENSION(choose_service)
      service = extension->choose_service(number, service);
   /* RIP still holds the address of the function that was replaced. */
   add_statement_to(run->block, IRStmt_Put(REGISTER(RIP), word(run->ip)));
   if (checks_values())
      add_statement_to(run->block, service_marker(number));
   if (services_are_resumable)
      call_with_registers(run->block, serve_resumably,
                          mkIRExprVec_2(IRExpr_GSPTR(), word((Addr)service)));
   else
      call_with_registers(run->block, service, mkIRExprVec_1(IRExpr_GSPTR()));
   FOR_EACH_EXTENSION(after_service)
      extension->after_service(run->block, number);
}

void prepare_object_of(Addr ip) {
   Object *object = object_at(ip);
   if (options.check_globals && code_gets_marks(ip) && is_relocated_before(object, ip))
      globals_seed(object);
}

static void begin_run(Run *run) {
   run->start = run->ip;
   FOR_EACH_EXTENSION(at_start_of_run)
      extension->at_start_of_run(run->block, run->ip);
   Object *object = object_at(run->ip);
   if (!code_gets_marks(run->ip))
      return;
   run->object = object;
   run->is_plain = is_plain_code(object, run->ip);
   run->has_vacatings = may_have_vacatings(function_info_at(object, run->ip));
   run->may_fold_biases = may_fold_biases(run);
   prepare_object_of(run->ip);
   find_sites_at_start(run);
}

static void watch_probes(Run *run) {
   FrameRule rule;
   UInt reg = register_compared_with_rsp(run->ip, run->length);
   /* To realign a frame, Clang probes down to R11. */
   if (reg != NO_REGISTER && frame_rule_at(run->ip, &rule) && rule.cfa_kind == CFA_FROM_RBP &&
       rule.function->prologue.probes_stack &&
       !(reg == R11 && rule.function->prologue.is_realigned))
      call_with_registers(run->block, note_probe,
                          mkIRExprVec_3(IRExpr_GSPTR(), word(reg), word(rule.cfa_offset)));
}

static void watch_slots(Run *run) {
   FrameRule rule;
   Vacating *vacating = frame_rule_at(run->ip, &rule) && has_locals_under(&rule)
                           ? vacating_at(plan_for(run->object, &rule), run->ip)
                           : NULL;
   if (vacating)
      add_statement_to(run->block, vacating_marker(vacating));
}

static void begin_instruction(Run *run, const IRStmt *statement) {
   Addr previous_ip = run->ip;
   run->ip = statement->Ist.IMark.addr;
   run->length = statement->Ist.IMark.len;
   run->has_moved_rsp = False;
   if (!previous_ip)
      begin_run(run);
   if (run->is_plain)
      begin_plain_instruction(run, previous_ip);
   if (run->may_fold_biases)
      run->has_negated |= may_negate(run->ip);
   if (run->length == SERVICE_LENGTH)
      call_service(run, service_number_at(run->ip));
   if (!run->object || !options.check_stack)
      return;
   watch_probes(run);
   if (run->has_vacatings && run->length)
      watch_slots(run);
   if (is_tail_call(run->ip, run->length))
      add_statement_to(run->block, tail_call_marker());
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
   Instruction last = instruction_at(statements[count - 1]->Ist.IMark.addr);
   UInt condition = last.opcode & 0xF;
   return is_conditional_jump(&last) && (condition == IF_EQUAL || condition == IF_NOT_EQUAL);
}

/* A comparison puts its operands in CC_DEP1 and then CC_DEP2. */
static void watch_comparison(Run *run, Int offset, IRExpr *operand) {
   if (offset == REGISTER(CC_DEP1))
      run->compared = operand;
   const FunctionInfo *function =
      offset == REGISTER(CC_DEP2) ? function_info_at(run->object, run->ip) : NULL;
   if (!may_substitute_equals(function))
      return;
   Instruction found = instruction_at(run->ip);
   if (!found.is_wide || (found.opcode != OP_COMPARE && found.opcode != OP_COMPARE_STORE))
      return;
   IRExpr **arguments = mkIRExprVec_4(IRExpr_GSPTR(), word(register_read_by(run, run->compared)),
                                      word(register_read_by(run, operand)),
                                      record_address(function, sizeof *function, run->ip));
   call_with_registers(run->block, pointers_found_equal, arguments)->guard =
      IRExpr_Binop(Iop_CmpEQ64, run->compared, operand);
}

static void below_red_zone(Registers *registers, SizeT depth, SizeT size) {
   access_below_red_zone(registers->values.guest_RSP - depth, depth, size);
}

static void watch_red_zone(Run *run, IRExpr *address) {
   Sum sum = sum_of(run, address);
   if (sum.constant >= -VG_STACK_REDZONE_SZB || !sum.rsp_terms || run->has_moved_rsp)
      return;
   Instruction found = instruction_at(run->ip);
   if (stores_below_red_zone(&found))
      call_at_instruction(
         run, below_red_zone,
         mkIRExprVec_3(IRExpr_GSPTR(), word(-sum.constant), word(operand_size(&found))));
}

static void add_statement(Run *run, IRStmt *statement) {
   if (statement->tag == Ist_Store && run->object && options.check_stack)
      watch_red_zone(run, statement->Ist.Store.addr);
   Bool sets_rsp = statement->tag == Ist_Put && statement->Ist.Put.offset == REGISTER(RSP);
   run->has_moved_rsp |= sets_rsp;
   StackMove *move =
      sets_rsp && options.check_stack ? stack_move_by(run, statement->Ist.Put.data) : NULL;
   if (move) {
      IRExpr *old = assign(run->block, Ity_I64, guest_word(REGISTER(RSP)));
      add_statement_to(run->block, statement);
      if (checks_values())
         watch_stack_growth(run);
      call_with_registers(
         run->block, stack_moved,
         mkIRExprVec_3(IRExpr_GSPTR(), old, record_address(move, sizeof *move, run->ip)));
      return;
   }
   find_sites_in(run, statement);
   add_statement_to(run->block, statement);
   if (statement->tag == Ist_IMark)
      begin_instruction(run, statement);
   else if (sets_rsp && checks_values())
      watch_stack_growth(run);
   else if (statement->tag == Ist_Put && run->ends_on_equality && run->object)
      watch_comparison(run, statement->Ist.Put.offset, statement->Ist.Put.data);
}

/* The program's unwinder could not throw through such a preload. So its call of an original
   function drops the two words that it has pushed, and returns straight to the program. */
static void make_tail_call(IRSB *block) {
   IRExpr *stack_pointer = guest_word(REGISTER(RSP));
   add_statement_to(block, IRStmt_Put(REGISTER(RSP), IRExpr_Binop(Iop_Add64, stack_pointer,
                                                                  word(2 * sizeof(Addr)))));
}

void prepare_run(IRSB *block, Int allowed_weight) {
   IRStmt **statements = block->stmts;
   Int count = cut_short(block, allowed_weight);
   SizeT definitions_size = block->tyenv->types_used * sizeof(IRExpr *);
   Run run = {.block = block,
              .ends_on_equality = options.check_stack && ends_on_equality(statements, count),
              .definitions = VG_(memset)(LibVEX_Alloc(definitions_size), 0, definitions_size)};
   block->stmts_size = count + 16;
   block->stmts = LibVEX_Alloc(block->stmts_size * sizeof(IRStmt *));
   block->stmts_used = 0;
   for (Int index = 0; index < count; index++)
      add_statement(&run, statements[index]);
   find_sites_at_end(&run);
   /* VEX describes an unknown instruction as it decodes it. */
   translation_log.is_for_this_run |=
      block->jumpkind == Ijk_NoDecode || block->jumpkind == Ijk_NoRedir;
   if (block->jumpkind == Ijk_NoRedir && is_preload_unknown_to_program(run.ip))
      make_tail_call(block);
   UWord *flag = block->jumpkind == Ijk_Call && run.object ? flag_for_call(run.ip) : NULL;
   if (flag)
      log_record(*flag ? flag : NULL, sizeof *flag, run.ip);
   if (flag && *flag)
      call_with_registers(block, loosen_shared_arguments,
                          mkIRExprVec_2(IRExpr_GSPTR(), word((Addr)flag)));
   FOR_EACH_EXTENSION(after_run)
      extension->after_run(block, run.object);
}
