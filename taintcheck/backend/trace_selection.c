/* Joins the blocks of a trace, and decides for each slow path whether it leaves the trace. */
#include "backend/trace_selection.h"

#include "analysis/red_zones.h"
#include "backend/backend.h"
#include "backend/checks.h"
#include "backend/conditions.h"
#include "backend/integers.h"
#include "backend/state.h"
#include "backend/trace_heads.h"
#include "backend/trace_marks.h"
#include "backend/trace_registers.h"
#include "backend/trace_room.h"
#include "backend/trace_stack.h"
#include "backend/trace_ways_out.h"
#include "backend/validity_steps.h"
#include "objects/frame_rules.h"
#include "objects/object.h"

static Bool keeps_all_registers, block_holds_slow_paths, is_first_instruction, starts_function;
static RegisterParts parts_read, parts_overwritten;
static UInt depth;

/* What the present instruction has done that it must not do twice. */
static struct {
   Addr ip;
   Bool has_stored, has_written_registers;
} now;

/* A helper has run, which may have had the traces dropped. */
static Bool may_be_stale;

void begin_trace_selection(void) {
   parts_read = parts_overwritten = depth = now.ip = 0;
   may_be_stale = False;
   is_first_instruction = True;
   begin_ways_out();
   begin_late_registers();
   begin_lazy_marks();
   begin_stack_memory();
   begin_room_tests();
}

void begin_block_of_trace(Addr ip, CodeAhead ahead, Bool holds_slow_paths) {
   block_holds_slow_paths = holds_slow_paths;
   look_ahead_in(ahead);
   keeps_all_registers = !ahead.body.size;
   put_state(REGISTER(RIP), 8, make_constant((Long)ip));
}

void note_parts_used(RegisterParts read, RegisterParts overwritten) {
   parts_read |= read & ~parts_overwritten;
   parts_overwritten |= overwritten;
   parts_to_make_set |= overwritten & ~parts_read;
}

RegisterParts parts_read_by_trace(void) { return parts_read; }

/* For the trace's own way on. Each way out does the same for itself. */
static void make_overwritten_parts_set(void) {
   if (!parts_to_make_set)
      return;
   Value parts = make_constant((Long)parts_to_make_set);
   Value unset = make_arithmetic(GROUP_AND, get_state(UNSET_SUMMARY, 8, False), parts, 8);
   Value guard = make_comparison(IF_NOT_EQUAL, unset, ZERO, 8);
   Operation *call = add_operation(DO_CALL, 8);
   set_guard(call, guard);
   call->constant = (Long)admit_quick_block;
   call->arguments[0] = GUEST_STATE;
   call->arguments[1] = ZERO;
   call->arguments[2] = parts;
   parts_to_make_set = 0;
}

UInt depth_of_trace(void) { return depth; }

Addr expected_return(void) { return depth ? open_calls[innermost_call].returns_to : 0; }

static Value stack_pointer(void) { return get_state(REGISTER(RSP), 8, False); }

static Operation *add_trace_exit(Value guard, WayKind kind, Addr ip) {
   Operation *exit = add_operation(DO_EXIT, 8);
   exit->code = EXIT_TRACE;
   exit->first = ZERO;
   if (guard)
      set_guard(exit, guard);
   add_way_out(exit, kind, ip);
   return exit;
}

void restart_on_failure(Operation *operation) {
   is_beyond_us |= now.has_written_registers || !now.ip;
   add_way_out(operation, WAY_RESTART, now.ip);
}

void restart_if(Value guard) {
   is_beyond_us |= now.has_stored;
   restart_on_failure(add_trace_exit(guard, WAY_RESTART, now.ip));
}

static void leave_if_stale(void) {
   Operation *load = add_operation(DO_LOAD, 4);
   load->displacement = (Int)(Addr)&era_of_traces;
   restart_if(make_comparison(IF_NOT_EQUAL, value_made_by(load), make_constant(era_of_traces), 4));
   may_be_stale = False;
}

void begin_instruction_of_trace(Addr ip) {
   commit_registers();
   now = (typeof(now)){.ip = ip};
   FrameRule rule;
   Bool has_rule = frame_rule_at(ip, &rule);
   Bool has_moved = follow_stack_pointers(stack_pointer(), has_rule && rule.cfa_kind == CFA_FROM_RBP
                                                              ? get_state(REGISTER(RBP), 8, False)
                                                              : NO_VALUE);
   if (has_moved)
      note_exit_for_room(
         add_trace_exit(lacks_room_below(root_of(stack_pointer()).root), WAY_FOR_ROOM, ip));
   Bool is_entry = has_rule && rule.function->start == ip && !rule.function->is_fragment &&
                   rule.cfa_kind == CFA_FROM_RSP && rule.cfa_offset == sizeof(Addr);
   if (is_entry)
      replace_lazy_frame(stack_pointer());
   if (is_first_instruction) {
      starts_function = is_entry;
      if (is_entry)
         begin_frames_below(stack_pointer());
   }
   is_first_instruction = False;
   if (may_be_stale)
      leave_if_stale();
}

Operation *add_faulting_in_trace(OperationKind kind, UInt size) {
   Operation *operation = add_operation(kind, size);
   operation->can_fault = True;
   restart_on_failure(operation);
   return operation;
}

void add_store_to_trace(Operation *store) {
   now.has_stored |= !store->segment;
   if (store->kind == DO_SWAP)
      follow_change(store);
   else
      follow_store(store);
}

static Bool may_leave_for_slow_path(void) {
   return !block_holds_slow_paths && !now.has_written_registers && !has_common_slow_path(now.ip);
}

/* Any helper may unwind the stack; and one that faults, or reports, may lead to a handler or gdb.
 */
static void show_registers(Bool shows_all) {
   shows_all |= keeps_all_registers;
   if (shows_all)
      make_overwritten_parts_set();
   observe_registers(shows_all ? ALL_REGISTERS | ALL_FLAGS : 1ULL << RSP | 1ULL << RBP);
}

Operation *add_check_to_trace(Value address) {
   if (may_leave_for_slow_path()) {
      Operation *check = add_operation(DO_CHECK, 8);
      add_way_out(check, WAY_SLOW_PATH, now.ip);
      return check;
   }
   show_registers(False);
   expose_stack(&address, 1);
   forget_checks();
   may_be_stale = True;
   Operation *check = add_operation(DO_CHECK, 8);
   check->ip = now.ip;
   return check;
}

/* What a callee leaves in a register that is neither its result nor its caller's is never used. */
static void drop_ended_marks(void) {
   static const UChar scratch[] = {RCX, RSI, RDI, R8, R9, R10, R11};
   for (UInt index = 0; index < sizeof scratch; index++) {
      Int offset = (Int)offsetof(Registers, marks) + offset_of_register(scratch[index]);
      Value mark = slot_for(offset / 8)->current;
      if (is_made_by(mark, DO_LAZY_MARK) && has_ended_by(mark, operation_count))
         put_state(offset, 8, ZERO);
   }
}

Bool follow_locals(const HChar *helper, const Value *arguments) {
   if (helper == ends_lives_name)
      end_lazy_lives(arguments);
   if (helper == leaves_frame_name)
      end_lazy_frame(arguments);
   return helper == makes_marks_name && (depth || starts_function) &&
          is_from_stack_pointer(arguments[0]) && defer_mark(arguments);
}

/* A helper with the guest state takes its pointers from there. */
static void expose_stack_to(const Value *arguments, Bool touches_state) {
   Value pointers[MOST_ARGUMENTS + GENERAL_REGISTERS];
   __builtin_memcpy(pointers, arguments, MOST_ARGUMENTS * sizeof *arguments);
   UInt count = MOST_ARGUMENTS;
   for (UInt reg = 0; touches_state && reg < GENERAL_REGISTERS; reg++)
      if (reg != RSP && reg != RBP)
         pointers[count++] = slot_for(offset_of_register(reg) / 8)->current;
   expose_stack(pointers, count);
}

Operation *add_call_to_trace(Value guard, const Value *arguments, Bool touches_state) {
   Bool is_guarded = !is_constant(guard);
   if (is_guarded && !now.has_stored && may_leave_for_slow_path()) {
      add_trace_exit(guard, WAY_SLOW_PATH, now.ip);
      return NULL;
   }
   now.has_written_registers |= commit_registers();
   Bool reads_all = !is_guarded || touches_state;
   show_registers(reads_all);
   expose_stack_to(arguments, touches_state);
   forget_checks();
   if (reads_all)
      forget_set_memory();
   if (!is_guarded)
      add_put(REGISTER(RIP) / 8);
   Operation *call = add_operation(DO_CALL, 8);
   call->ip = current_ip();
   if (touches_state)
      forget_late_registers();
   may_be_stale = True;
   return call;
}

static void note_branch(void) {
   note_exit_between_checks();
   note_exit_from_quick_block();
}

void leave_trace_if(Value guard, Addr target) {
   now.has_written_registers |= commit_registers();
   add_trace_exit(guard, WAY_JUMP, target);
   note_branch();
}

static Bool is_at(Value target, Addr ip) {
   return is_constant(target) && (Addr)constant_in(target) == ip;
}

Bool can_lead_to(Ending ending, Addr next) {
   if (ending.kind == Ijk_Call && (depth == DEEPEST_CALL || call_count + 1 >= MOST_CALLS))
      return False;
   if (ending.kind == Ijk_Ret && next != expected_return())
      return False;
   if (ending.guard && is_constant(ending.guard))
      return is_at(ending.guard == ZERO ? ending.target : ending.if_guard, next);
   return !is_constant(ending.target) || is_at(ending.target, next) ||
          (ending.guard && is_at(ending.if_guard, next));
}

static void follow_call_or_return(Ending ending) {
   if (ending.kind == Ijk_Call) {
      open_calls[call_count] = (OpenCall){ending.after, innermost_call};
      innermost_call = call_count++;
      depth++;
      begin_frames_below(make_sum(stack_pointer(), make_constant(sizeof(Addr)), 8));
   } else if (ending.kind == Ijk_Ret && depth) {
      innermost_call = open_calls[innermost_call].outer;
      depth--;
   }
}

/* Code that a compiler has written looks at nothing that its callee has left below RSP. */
static void end_frame_at_return(Addr caller) {
   const FunctionShape *function = caller ? function_at(caller) : NULL;
   if (function_at(now.ip) && function && red_zone_of(function).used_until <= caller)
      end_frames_below(stack_pointer());
}

static void finish_block(Ending ending) {
   if (ending.kind == Ijk_Ret)
      drop_ended_marks();
   commit_registers();
   follow_call_or_return(ending);
}

void join_blocks(Ending ending, Addr next) {
   finish_block(ending);
   if (ending.guard && !is_constant(ending.guard)) {
      Bool is_taken = !is_at(ending.target, next);
      leave_trace_if(is_taken ? make_negation(ending.guard) : ending.guard,
                     constant_in(is_taken ? ending.target : ending.if_guard));
   } else if (!is_constant(ending.target)) {
      Value differs = make_comparison(IF_NOT_EQUAL, ending.target, make_constant((Long)next), 8);
      add_trace_exit(differs, WAY_INDIRECT, 0)->first = ending.target;
      note_branch();
   }
   if (ending.kind == Ijk_Ret)
      end_frame_at_return(next);
}

void end_trace(Ending ending) {
   Bool leaves_function = ending.kind == Ijk_Ret && !depth;
   finish_block(ending);
   if (ending.guard && ending.guard != ZERO)
      leave_trace_if(ending.guard, constant_in(ending.if_guard));
   Bool is_known = is_constant(ending.target);
   if (ending.kind == Ijk_Ret && is_known)
      end_frame_at_return(constant_in(ending.target));
   WayKind kind = leaves_function ? WAY_RETURN : is_known ? WAY_JUMP : WAY_INDIRECT;
   Addr ip = kind == WAY_JUMP ? constant_in(ending.target) : 0;
   make_overwritten_parts_set();
   sink_registers_but(needed_at(ip));
   add_trace_exit(NO_VALUE, kind, ip)->first = ending.target;
   end_room_test();
   find_needs_of_ways_out();
}
