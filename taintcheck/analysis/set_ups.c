/* Recognises set-up code by what it does up to the next call or jump. */
#include "analysis/set_ups.h"

#include "amd64/opcodes.h"
#include "amd64/operands.h"
#include "analysis/model.h"

/* Whether the step does nothing that its own block could see. It may fill a parameter of the
   inlined function that starts at `start`. */
static Bool only_prepares(const Analysis *analysis, const Step *step, Addr start) {
   const Instruction *found = &step->instruction;
   Long offset = 0;
   if (!found->has_memory || found->opcode == OP_LEA)
      return !leaves_straight_line(found);
   if (!names_place(found, &offset) || found->address.index != NO_REGISTER)
      return found->address.base == RIP && is_plain_load(found->opcode);
   if (!is_store(found->opcode))
      return !leaves_straight_line(found);
   const Placed *receiver = variable_at(analysis->variables, offset, start);
   return receiver ? !is_in_scope(receiver->variable, step->ip)
                   : !variable_at(analysis->variables, offset, step->ip);
}

/* The first step from `first` on that does more than prepare; NULL at the function's end. With
   `limit`, it goes no further than that step, and takes an inlined function to start there. */
static const Step *end_of_set_up(const Analysis *analysis, const Step *first, const Step *limit) {
   const Step *step = first;
   while (step && step != limit && only_prepares(analysis, step, limit ? limit->ip : step->ip))
      step = next_step(analysis, step);
   return step;
}

static const Step *block_set_up_by(const Analysis *analysis, const Step *first) {
   const Step *end = end_of_set_up(analysis, first, NULL);
   for (const Step *step = end; step && step > first; step--)
      if (step->starts_stretch)
         return end;
   return NULL;
}

static const Step *end_of_stretch(const Analysis *analysis, const Step *step) {
   while (step && !leaves_straight_line(&step->instruction)) {
      step = next_step(analysis, step);
      if (step && step->follows_stretch)
         return step;
   }
   return NULL;
}

/* GCC's variable may share its place with one of the block before, and Clang's may not. */
Addr ip_for_variables(const FunctionShape *function, Addr ip) {
   const Analysis *analysis = analysis_of(function);
   const Step *step = step_at(analysis, ip);
   Long offset = 0;
   if (!step || step->instruction.opcode != OP_LEA || !names_place(&step->instruction, &offset))
      return ip;
   const Step *start = NULL;
   if (function_has(analysis->info, SHARES_SOME_SLOTS)) {
      start = end_of_stretch(analysis, step);
      start = start && end_of_set_up(analysis, step, start) == start ? start : NULL;
   } else if (!variable_at(analysis->variables, offset, ip)) {
      start = block_set_up_by(analysis, step);
   }
   return start ? start->ip : ip;
}

Bool sets_up_other_block(const FunctionShape *function, Addr ip) {
   const Analysis *analysis = analysis_of(function);
   const Step *step = step_at(analysis, ip);
   return step && block_set_up_by(analysis, step);
}
