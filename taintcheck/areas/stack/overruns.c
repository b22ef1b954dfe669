/* Decides whether an access at a constant place in a frame has run out of a local array. Such code
   is that of an access to any other slot, so only the place can tell: no compiler uses half of an
   array's last element, writes over a saved register or the canary, or uses what it never wrote. */
#include "areas/stack/overruns.h"

#include "amd64/opcodes.h"
#include "amd64/operands.h"
#include "analysis/frame_uses.h"
#include "analysis/idioms.h"

#include "pub_tool_machine.h"

/* A longer gap between variables is there for something. */
#define LONGEST_PADDING 15
/* How far past its array a constant index is still put down to it. */
#define FARTHEST_OVERRUN 64

/* The highest array in scope that starts at or below the offset, and ends not far below it. */
static Cell *array_below(const FramePlan *plan, Long offset, Addr ip) {
   const FrameVariables *variables = plan->variables;
   const Placed *found = NULL;
   for (const SharedSlot *slot = slot_up_to(variables, offset, False);
        slot && !found && offset - slot->end<FARTHEST_OVERRUN; slot = slot> variables->slots
           ? slot - 1
           : NULL) {
      UInt position = 0;
      for (const Placed *next = NULL; (next = next_in_scope(variables, slot, ip, &position));)
         if (next->variable->is_array && next->offset <= offset &&
             offset - next->end < FARTHEST_OVERRUN && (!found || next > found))
            found = next;
   }
   return cell_of_placed(plan, found);
}

static Bool is_whole_word(const Instruction *found, Long offset) {
   return operand_size(found) == sizeof(Addr) && offset % (Long)sizeof(Addr) == 0;
}

/* The epilogue reads the saved registers, and so does __builtin_return_address. A prologue may save
   them with `mov %rbx, -8(%rbp)`. */
static Bool strays_on_saved_register(const Instruction *found, Long offset) {
   Bool is_save = found->opcode == OP_STORE && is_callee_saved(found->reg);
   return !is_whole_word(found, offset) || (is_store(found->opcode) && !is_save);
}

/* One instruction stores the canary, and the epilogue reads it whole. */
static Bool strays_on_canary(const FramePlan *plan, Addr ip, const Instruction *found,
                             Long offset) {
   return !is_whole_word(found, offset) || (is_store(found->opcode) && ip != plan->canary.ip);
}

static Bool is_only_loaded(const FramePlan *plan, Gap gap) {
   FrameUses uses = uses_between(plan->shape, gap.start, gap.end);
   FOR_EACH_USE(use, uses) {
      if (use->is_direct && !(use->is_move && use->kinds == USE_READS))
         return False;
   }
   return True;
}

/* A store into a gap proves nothing. Compilers fill unnamed slots that they never read: with the
   arguments of an empty inlined function, a discarded value, or the way out of a scope. */
static Bool reads_padding(const FramePlan *plan, Addr ip, const Instruction *found, Gap gap) {
   return plan->info->compilation.is_c && is_plain_load(found->opcode) &&
          gap.end - gap.start <= LONGEST_PADDING && is_only_loaded(plan, gap) &&
          !(function_has(plan->info, LOADS_UNSET_RESULT) && returns_before_a_call(plan->shape, ip));
}

static Bool is_overrun(const Cell *array, Addr ip, const Instruction *found, Long offset) {
   const FramePlan *plan = array->plan;
   if (offset < end_of_variable(array))
      return (is_store(found->opcode) || is_plain_load(found->opcode)) &&
             offset + operand_size(found) > array->limit;
   if (offset >= plan->whole->end)
      return strays_on_saved_register(found, offset);
   if (variable_cell_at(plan, offset, 0) || offset < array->limit)
      return False;
   if (is_in_canary(plan, offset))
      return strays_on_canary(plan, ip, found, offset);
   Gap gap = gap_around(plan, offset);
   if (plan->canary.size && offset < plan->canary.offset)
      gap.end = VG_MIN(gap.end, plan->canary.offset);
   return gap.below == array && reads_padding(plan, ip, found, gap);
}

Cell *local_overrun_at(const FramePlan *plan, Addr ip, const Instruction *found) {
   Long offset = 0;
   if (!names_place(found, &offset) || found->address.index != NO_REGISTER ||
       found->opcode == OP_LEA || offset >= 0)
      return NULL;
   Cell *array = array_below(plan, offset, ip);
   return array && is_overrun(array, ip, found, offset) ? array : NULL;
}

/* Inline assembly uses the red zone whatever the function does, but it reads what it has written.
 */
static Bool is_scratch_space(const FramePlan *plan, const Instruction *found, Long offset) {
   Long end = VG_MIN(offset + operand_size(found), plan->cells->start);
   UInt kinds = kinds_of_use(plan->shape, offset, end);
   return kinds & USE_READS && kinds & USE_WRITES;
}

Cell *underrun_of_frame_at(Object *object, const FrameRule *rule, Addr ip,
                           const Instruction *found) {
   const MemoryOperand *address = &found->address;
   Bool is_from_rbp = rule->cfa_kind == CFA_FROM_RBP;
   Long depth = is_from_rbp ? rule->function->prologue.bytes_below_rbp : 0;
   if (address->base != (is_from_rbp ? RBP : RSP) || address->index != NO_REGISTER ||
       address->displacement >= -depth || (is_from_rbp && !depth) || !has_locals_under(rule) ||
       rule->function->prologue.is_realigned || is_leaf(rule->function) ||
       !(is_store(found->opcode) || use_of_memory(found) == READS_MEMORY))
      return NULL;
   FramePlan *plan = plan_for(object, rule);
   Long offset = (Long)address->displacement - rule->cfa_offset, stack_pointer = 0;
   if (!plan->cell_count || !function_has(plan->info, SHOWS_TEMPORARIES) ||
       offset >= plan->cells->start || plan->cells->start - offset > FARTHEST_OVERRUN ||
       has_red_zone(plan) || !holds_place_at(plan->shape, ip, RSP, &stack_pointer) ||
       offset >= stack_pointer || stack_pointer > plan->cells->start)
      return NULL;
   return is_scratch_space(plan, found, offset) ? NULL : plan->cells;
}

/* Stack probes store zeros, or whole pages down. */
Bool stores_below_red_zone(const Instruction *instruction) {
   const MemoryOperand *address = &instruction->address;
   Bool stores_zero = (instruction->opcode | 1) == OP_STORE_CONSTANT && !instruction->constant;
   return is_store(instruction->opcode) && address->base == RSP && address->index == NO_REGISTER &&
          address->displacement < -VG_STACK_REDZONE_SZB && !stores_zero &&
          address->displacement % PROBE_INTERVAL != 0;
}
