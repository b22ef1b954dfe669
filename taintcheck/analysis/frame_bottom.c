/* Follows the stack pointer through a function, to see what it has made room for. */
#include "analysis/frame_bottom.h"

#include "amd64/opcodes.h"
#include "amd64/operands.h"
#include "analysis/model.h"

enum { ALIGNMENT = 16, SPARE_BYTES = 8 };

static Bool stack_pointer_before(const Analysis *analysis, const Step *step, Long *offset) {
   Held held = held_before(analysis, step).of[RSP];
   *offset = held.low;
   return held.kind == HOLDS_EXACT_PLACE;
}

/* With AVX, GCC aligns a block to 32 or 64 bytes. Its place then differs from call to call. */
static Bool is_aligned_further(const Analysis *analysis, const Step *sum) {
   enum { MOST_STEPS = 64 };
   UInt reg = sum->instruction.reg;
   const Step *step = sum;
   for (UInt count = 0; count < MOST_STEPS; count++) {
      step = step_at(analysis, step->ip + step->instruction.length);
      if (!step)
         break;
      const Instruction *found = &step->instruction;
      if (registers_changed_by(found) >> reg & 1)
         return found->opcode == OP_ARITHMETIC_SMALL && found->reg % 8 == GROUP_AND &&
                found->constant < -ALIGNMENT;
   }
   return False;
}

/* In a frame that is kept in RBP, nothing else counts from RSP but the outgoing arguments. */
static Bool starts_alloca(const Analysis *analysis, const Step *step, Long *start) {
   const Instruction *found = &step->instruction;
   if (found->opcode != OP_LEA || found->address.base != RSP ||
       found->address.index != NO_REGISTER || found->address.displacement < 0 ||
       found->address.displacement % ALIGNMENT != ALIGNMENT - 1 ||
       is_aligned_further(analysis, step) || !stack_pointer_before(analysis, step, start))
      return False;
   *start = (*start + found->address.displacement) & -(Long)ALIGNMENT;
   return True;
}

/* The start of the block that was made last before `own`, and is still there; or 0. Every path has
   brought RSP to the same place, so any one will do. */
static Long earlier_alloca(const Analysis *analysis, const Step *own, Long own_start) {
   Long highest = own_start, start = 0;
   for (const Step *step = earlier_step(analysis, own); step; step = earlier_step(analysis, step)) {
      if (starts_alloca(analysis, step, &start) && start > own_start && start >= highest)
         return start;
      Held after = registers_changed_by(&step->instruction) >> RSP & 1
                      ? held_after(analysis, step).of[RSP]
                      : (Held){HOLDS_NO_PLACE, 0, 0};
      highest = after.kind == HOLDS_EXACT_PLACE ? VG_MAX(highest, after.low) : highest;
   }
   return 0;
}

/* The lowest place above `offset` that surely holds something else. */
static Long bottom_of_locals(const Analysis *analysis, Long offset) {
   Long bottom = -(Long)analysis->shape->saved_bytes;
   if (analysis->variables->count)
      bottom = VG_MIN(bottom, analysis->variables->all->offset);
   FrameUses uses = uses_between(analysis->shape, offset, bottom);
   FOR_EACH_USE(use, uses) {
      if (use->is_direct && use->is_exact && use->kinds & (USE_READS | USE_WRITES) &&
          step_at(analysis, use->ip)->instruction.address.base == RBP)
         return use->offset;
   }
   return bottom;
}

Bool find_constant_alloca(const FunctionShape *function, Addr ip, Long *start, Long *end) {
   const Analysis *analysis = analysis_of(function);
   const Step *step = step_at(analysis, ip);
   if (!step || !analysis->is_understood || !function_has(analysis->info, PADS_ALLOCA) ||
       !analysis->shape->uses_frame_pointer || analysis->shape->prologue.is_realigned ||
       !starts_alloca(analysis, step, start))
      return False;
   Long top = VG_MIN(bottom_of_locals(analysis, *start), earlier_alloca(analysis, step, *start));
   *end = (top & -(Long)ALIGNMENT) - SPARE_BYTES;
   return *end > *start;
}

/* A call that comes before the prologue, as a profiler's does, does not count. */
Bool calls_from_below_locals(const Analysis *analysis) {
   const FrameVariables *variables = analysis->variables;
   FOR_EACH_STEP(step, analysis) {
      Long offset = 0;
      if (is_call(&step->instruction) && stack_pointer_before(analysis, step, &offset) &&
          offset < -(Long)analysis->shape->saved_bytes &&
          (!variables->count || variables->all->offset >= offset))
         return True;
   }
   return False;
}
