/* Describes locals for reports. The core unwinds the stack, and each function's FramePlan says
   which variables lie where in its frame. */
#include "areas/stack/stack.h"

#include "areas/heap/heap.h"
#include "areas/stack/frames.h"
#include "areas/stack/locals.h"
#include "areas/stack/moves.h"
#include "areas/stack/scopes.h"
#include "base/options.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_stacktrace.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vki.h"

#define DEEPEST_WALK 500

Range stack_of_thread(ThreadId tid) {
   SizeT size = VG_(thread_get_stack_size)(tid);
   Addr top = VG_(thread_get_stack_max)(tid) + 1;
   /* For a stack from malloc, the core's bounds take in all of the heap below it, so we use the
      block's. */
   Mark block = heap_block_near(top - VKI_PAGE_SIZE - 1);
   return block ? range_of(block) : (Range){top - size, size};
}

ThreadId thread_with_stack_at(Addr addr) {
   ThreadId tid = VG_INVALID_THREADID;
   Addr stack_pointer = 0;
   Addr top = 0;
   VG_(thread_stack_reset_iter)(&tid);
   while (VG_(thread_stack_next)(&tid, &stack_pointer, &top))
      if (range_holds(stack_of_thread(tid), addr, 1))
         return tid;
   return VG_INVALID_THREADID;
}

Bool find_activation(Addr addr, Activation *found) {
   static Addr ips[DEEPEST_WALK], sps[DEEPEST_WALK], fps[DEEPEST_WALK];
   ThreadId owner = thread_with_stack_at(addr);
   ThreadId tid = owner != VG_INVALID_THREADID ? owner : VG_(get_running_tid)();
   if (tid == VG_INVALID_THREADID)
      return False;
   UInt count = VG_(get_StackTrace)(tid, ips, DEEPEST_WALK, sps, fps, 0);
   for (UInt index = 0; index + 1 < count; index++) {
      Addr bottom = sps[index] - (index ? 0 : VG_STACK_REDZONE_SZB);
      /* From a signal handler on an alternate stack, the next frame is on the thread's own stack.
         The gap between the two is no frame. */
      if (addr >= bottom && addr < sps[index + 1] && thread_with_stack_at(sps[index]) == owner) {
         *found = (Activation){ips[index], sps[index], fps[index], index == 0};
         return True;
      }
   }
   return False;
}

SizeT size_of_variable(Mark mark) {
   const Cell *cell = cell_of_local(mark);
   if (cell->kind == CELL_ALLOCA)
      return cell->end - cell->start;
   return cell->kind == CELL_VARIABLE ? cell->variable->size : cell->kind == CELL_FRAME ? 0 : ~0UL;
}

Bool may_be_scalar(Mark mark) {
   const Cell *cell = cell_of_local(mark);
   return size_of_variable(mark) <= SCALAR_SIZE && !(cell->variable && cell->variable->is_array);
}

static const HChar *name_of_function(FramePlan *plan) {
   const HChar *name = NULL;
   if (!plan->name && plan->info && plan->info->name)
      plan->name = plan->info->name;
   if (!plan->name && object_at(plan->shape->start) == plan->object &&
       VG_(get_fnname)(VG_(current_DiEpoch)(), plan->shape->start, &name))
      plan->name = VG_(strdup)("taintcheck.function", name);
   return plan->name;
}

void describe_cell(const Cell *cell, AreaFacts *facts) {
   FramePlan *plan = cell->plan;
   facts->ending = "Its function has returned";
   if (cell->kind == CELL_VARIABLE) {
      facts->noun = cell->variable->is_parameter ? "parameter" : "local variable";
      facts->declaration = cell->variable->declaration;
      facts->range.start += cell->offset - cell->start;
      facts->range.size = cell->variable->size;
      return;
   }
   facts->noun = "stack frame";
   facts->object = plan->object->path;
   facts->declaration.function = name_of_function(plan);
   if (cell->variable && facts->is_dead) {
      facts->noun = "local variable";
      facts->declaration = cell->variable->declaration;
   } else if (cell->is_unnamed && !facts->is_dead &&
              (function_has(plan->info, SHARES_NO_SLOT) || cell->end < plan->whole->end)) {
      facts->noun = "unnamed part of the stack frame";
   }
   if (cell->kind == CELL_ALLOCA)
      facts->noun = "alloca block";
   if (cell->kind == CELL_DYNAMIC) {
      Bool is_array = dynamic_array_declaration(plan->object, cell->ip, &facts->declaration);
      facts->noun = is_array ? "variable-length array" : "alloca block";
      facts->ending = "Its function has returned, or its scope has ended";
   }
}

static void local_describe(AreaFacts *facts) { describe_cell(cell_of_local(facts->mark), facts); }

static AreaFacts facts_of(const Cell *cell, Range range, const Frame *frame) {
   AreaFacts facts = {.kind = AREA_LOCAL, .has_range = True, .range = range};
   for (const Local *local = frame ? frame->fixed : NULL; local; local = local->next)
      if (local->cell->variable == cell->variable && !local->guessing_site &&
          !local->cell->is_unnamed)
         facts.mark = local->mark;
   describe_cell(cell, &facts);
   return facts;
}

static FramePlace place_in(const Activation *activation, const FramePlan *plan,
                           const FrameRule *rule) {
   Bool is_from_rsp = rule->cfa_kind == CFA_FROM_RSP;
   return place_of(plan, rule, is_from_rsp ? activation->stack_pointer : activation->frame_pointer);
}

static AreaFacts local_in(const Activation *activation, Object *object, const FrameRule *rule,
                          Addr addr) {
   FramePlan *plan = plan_for(object, rule);
   FramePlace place = place_in(activation, plan, rule);
   const Frame *frame = place.cfa - sizeof(Addr) < HEAP_END ? frame_at(place.cfa) : NULL;
   for (const Local *block = frame ? frame->dynamic : NULL; block; block = block->next) {
      AreaFacts facts = facts_of(block->cell, range_of(block->mark), NULL);
      facts.mark = block->mark;
      if (range_holds(facts.range, addr, 1))
         return facts;
   }
   const Cell *cell = cell_at(plan, &place, addr, activation->ip);
   AreaFacts facts = cell ? facts_of(cell, range_of_cell(cell, &place), frame) : (AreaFacts){0};
   if (!plan->cell_count) {
      Addr top = place.origin + plan->whole->end;
      Addr bottom = VG_MIN(top, VG_MIN(addr, activation->stack_pointer));
      facts = facts_of(plan->whole, (Range){bottom, top - bottom}, frame);
   }
   return range_holds(facts.range, addr, 1) ? facts : (AreaFacts){.kind = AREA_NONE};
}

static AreaFacts local_at(Addr addr) {
   Activation activation;
   FrameRule rule;
   if (!options.check_stack || thread_with_stack_at(addr) == VG_INVALID_THREADID ||
       !find_activation(addr, &activation) || !code_gets_marks(activation.ip) ||
       !frame_rule_at(activation.ip, &rule) || !has_locals_under(&rule))
      return (AreaFacts){.kind = AREA_NONE};
   return local_in(&activation, object_at(activation.ip), &rule, addr);
}

Bool is_local_in_scope(Addr addr) {
   Activation activation;
   FrameRule rule;
   if (!find_activation(addr, &activation) || !frame_rule_at(activation.ip, &rule))
      return False;
   Object *object = object_at(activation.ip);
   const FramePlan *plan = plan_for(object, &rule);
   FramePlace place = place_in(&activation, plan, &rule);
   const Cell *cell = cell_at(plan, &place, addr, activation.ip);
   return !cell || (is_in_scope(cell->variable, activation.ip) &&
                    !has_inlined_call_ended(object, cell->variable, activation.ip));
}

static void start_locals(void) {
   frames_init();
   stack_moves_init();
}

const AreaClass local_areas = {.start = start_locals,
                               .describe = local_describe,
                               .find = local_at,
                               .bind = local_bind,
                               .survey = survey_early_end,
                               .end_thread = stack_end_thread};
