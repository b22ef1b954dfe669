/* Recognises set-up code by what it does up to the next call, jump or end of a block. */
#include "areas/stack/set_ups.h"

#include "amd64/opcodes.h"
#include "areas/stack/uses.h"
#include "objects/frame_stores.h"

static const Variable *end_of_variables(const FunctionInfo *function) {
   return function->variables + function->variable_count + function->vague_count;
}

static Bool leaves_straight_line(const Instruction *found) {
   return is_call(found) || is_jump(found) || found->opcode == OP_RETURN;
}

/* The first address after `ip` at which a block with variables is left; 0 if it is in none. */
static Addr end_of_stretch(const FunctionInfo *function, Addr ip) {
   Addr nearest = 0;
   for (const Variable *variable = function->variables; variable < end_of_variables(function);
        variable++) {
      if (!is_in_scope(variable, ip))
         continue;
      for (UInt index = 0; index < variable->scope_count; index++) {
         Addr end = variable->scopes[index].end + variable->bias;
         if (end > ip && (!nearest || end < nearest))
            nearest = end;
      }
   }
   return nearest;
}

/* Whether the instruction at `ip` does nothing that its own block could see. It may fill a
   parameter of the inlined function that starts at `start`. */
static Bool only_prepares(const FramePlan *plan, const Instruction *found, Addr ip, Addr start) {
   Long offset = 0;
   if (!found->has_memory || found->opcode == OP_LEA)
      return !leaves_straight_line(found);
   if (!names_place(found, &offset) || found->address.index != NO_REGISTER)
      return found->address.base == RIP && is_plain_load(found->opcode);
   if (!is_store(found->opcode))
      return !leaves_straight_line(found);
   const Cell *receiver = variable_cell_at(plan, offset, start);
   return receiver ? !is_in_scope(receiver->variable, ip) : !variable_cell_at(plan, offset, ip);
}

Addr ip_for_variables(const FramePlan *plan, Addr ip) {
   Bool may_matter =
      function_has(plan->info, SHARES_SOME_SLOTS) && instruction_at(ip).opcode == OP_LEA;
   Addr end = may_matter ? end_of_stretch(plan->info, ip) : 0;
   if (!end)
      return ip;
   for (Sweep sweep = sweep_over(ip, end); next_instruction(&sweep);)
      if (!only_prepares(plan, &sweep.instruction, sweep.ip, end))
         return ip;
   return end;
}

static Bool enters_block(const FunctionInfo *function, Addr from, Addr to) {
   for (const Variable *variable = function->variables; variable < end_of_variables(function);
        variable++)
      if (variable->scope_count && is_in_scope(variable, to) && !is_in_scope(variable, from))
         return True;
   return False;
}

Bool sets_up_other_block(const FramePlan *plan, Addr ip) {
   for (Sweep sweep = sweep_over(ip, plan->shape->end); next_instruction(&sweep);)
      if (!only_prepares(plan, &sweep.instruction, sweep.ip, sweep.ip))
         return enters_block(plan->info, ip, sweep.ip);
   return False;
}
