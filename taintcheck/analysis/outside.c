/* Tells whether an instruction that DWARF puts outside a block really lies outside it. With Clang
   it may not: code that two blocks share is counted to neither, and the calls that clean up after a
   block's variables are counted to the block around it. GCC's case is in merged_tails.c. */
#include "amd64/opcodes.h"
#include "amd64/operands.h"
#include "analysis/callees.h"
#include "analysis/tenants.h"

Bool is_on_lines(const Analysis *analysis, const Step *step, UInt first, UInt last) {
   UInt line = line_at(analysis->object, step->ip);
   for (UInt call = facts_of(analysis, step)->inlined; line < first || line > last;
        call = analysis->lifetimes->enclosing[call - 1]) {
      if (!call)
         return False;
      line = analysis->info->notes[call - 1].number;
   }
   return True;
}

Bool is_indirect_access(const Analysis *analysis, const Step *step) {
   const Instruction *found = &step->instruction;
   UInt base = found->address.base;
   Bool is_constant_base =
      base == RSP || base > R15 || (base == RBP && analysis->shape->uses_frame_pointer);
   return is_string_operation(found) ||
          (use_of_memory(found) && !found->is_from_thread_pointer &&
           (!is_constant_base || found->address.index != NO_REGISTER));
}

static Bool is_in_inlined_clean_up(const Analysis *analysis, const Step *step) {
   for (UInt call = facts_of(analysis, step)->inlined; call;
        call = analysis->lifetimes->enclosing[call - 1])
      if (analysis->info->notes[call - 1].kind == NOTE_CLEAN_UP)
         return True;
   return False;
}

/* A clean-up is given the address of its variable. A library's function that is given an array is
   taken to be no clean-up, unless that may be an array of objects. */
static Bool may_call_clean_up(const Analysis *analysis, const Step *call) {
   const FunctionInfo *callee = callee_of(call->ip);
   if (callee && callee->is_destructor)
      return True;
   Held first = held_before(analysis, call).of[RDI];
   Bool is_cxx = analysis->info->compilation.is_cxx;
   if (first.kind == HOLDS_NO_PLACE || (first.kind == MAY_HOLD_PLACE && !is_cxx))
      return False;
   if (callee)
      return callee->may_clean_up;
   const Placed *placed = variable_at(analysis->variables, first.low, 0);
   return !placed || !(is_cxx ? placed->variable->is_string : placed->variable->is_array);
}

/* Merged code keeps a line that both parts had, which for an inlined part is that of its call. */
static Bool shares_line(const Analysis *analysis, const Step *step, const Tenant *tenant) {
   UInt first = tenant->variable ? tenant->variable->declaration.line : 0;
   UInt line = line_at(analysis->object, step->ip);
   return (first && is_on_lines(analysis, step, first, VG_MAX(first, tenant->last_line))) ||
          (tenant->inlined_call && is_on_lines(analysis, tenant->inlined_call, line, line));
}

TenantSet surely_outside(const Analysis *analysis, const Step *step) {
   const Lifetimes *lifetimes = analysis->lifetimes;
   TenantSet outside = ~0ULL;
   if (!function_has(analysis->info, CLEANS_UP_OUTSIDE))
      return outside;
   if (is_on_lines(analysis, step, 0, 0))
      return 0;
   if (is_in_inlined_clean_up(analysis, step) ||
       (is_call(&step->instruction) && may_call_clean_up(analysis, step)))
      return lifetimes->temporaries;
   for (UInt index = 0;
        function_has(analysis->info, MERGES_COPIES) && index < lifetimes->tenant_count; index++)
      if (shares_line(analysis, step, &lifetimes->tenants[index]))
         outside &= ~(1ULL << index);
   return outside;
}
