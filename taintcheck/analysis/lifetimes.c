/* Follows each tenant's life through a function.

   A compiler keeps calls in their order, and keeps an access on its side of any call that could see
   the memory. So a life is over at a call that lies outside the tenant's own code, if none of that
   code can follow before a loop goes round. An access by the function itself needs more, since a
   load may be folded into the next statement's instruction: a call since the end, or a pointer that
   was itself loaded since then.

   Something that DWARF does not describe may move into the slot. The function must then write to
   the slot, or hand its address on to be written. */
#include "analysis/lifetimes.h"

#include "amd64/opcodes.h"
#include "amd64/operands.h"
#include "analysis/answers.h"
#include "analysis/tenants.h"

#include "pub_tool_mallocfree.h"

/* Each set holds a tenant if that is so on any path. */
typedef struct {
   TenantSet started;  /* its own code has run */
   TenantSet open;     /* and no call outside it since */
   TenantSet adjacent; /* nor any branch outside it */
   TenantSet pending;  /* nor any step of use outside it */
   TenantSet foreign;  /* the latest call or branch was not its own */
   TenantSet fenced, exposed;
   TenantSet replaced; /* something else may live in the slot */
   TenantSet merged;   /* the code may be its own, though DWARF says not */
} State;

typedef struct {
   const Analysis *analysis;
   State *at_start, *at_end; /* by block */
   TenantSet *own_in_loop;   /* by a block's `loop` */
   TenantSet *outside;       /* by step: those that it is surely outside of, with none ahead */
   TenantSet *merges;        /* by step: those whose merged code may start there */
} Flow;

static Bool is_of_use(const Analysis *analysis, const Step *step) {
   return is_call(&step->instruction) || is_indirect_access(analysis, step);
}

/* Any other instruction may have been moved far from where it belongs. The last one before a label
   counts, since all the rest of its block may have been merged away. */
static TenantSet owners_of(const Analysis *analysis, const Step *step) {
   const StepFacts *facts = facts_of(analysis, step);
   if (!facts->inside || is_of_use(analysis, step) || is_conditional_jump(&step->instruction))
      return facts->inside;
   Bool may_be_all = function_has(analysis->info, MERGES_TAILS) && !is_filler(&step->instruction) &&
                     (is_jump(&step->instruction) || step[1].is_label);
   return facts->inside & (facts->touches | (may_be_all ? ~analysis->lifetimes->temporaries : 0));
}

static void note_last_lines(const Analysis *analysis, const Step *call, TenantSet owners) {
   for (; owners; owners &= owners - 1) {
      Tenant *tenant = &analysis->lifetimes->tenants[__builtin_ctzll(owners)];
      UInt line = line_at(analysis->object, call->ip);
      if (tenant->variable && !facts_of(analysis, call)->inlined)
         tenant->last_line = VG_MAX(tenant->last_line, line);
      else if (tenant->variable)
         tenant->inlined_call = call;
   }
}

static void look_ahead(Flow *flow) {
   const Analysis *analysis = flow->analysis;
   TenantSet *from_start = new_items(analysis->block_count, sizeof *from_start);
   for (UInt rank = analysis->block_count; rank-- > 0;) {
      const Block *block = &analysis->blocks[analysis->order[rank]];
      TenantSet ahead = 0;
      FOR_EACH_EXIT(edge, block)
         ahead |= analysis->blocks[edge->to].rank > rank ? from_start[edge->to] : 0;
      for (const Step *step = block->last; step >= block->first; step--) {
         TenantSet owners = owners_of(analysis, step);
         facts_of(analysis, step)->ahead = ahead;
         flow->own_in_loop[block->loop] |= owners;
         ahead |= owners;
         if (is_call(&step->instruction))
            note_last_lines(analysis, step, owners);
      }
      from_start[analysis->order[rank]] = ahead;
   }
   VG_(free)(from_start);
   FOR_EACH_STEP(step, analysis) {
      const StepFacts *facts = facts_of(analysis, step);
      if (is_of_use(analysis, step) || is_conditional_jump(&step->instruction))
         flow->outside[step - analysis->steps] =
            surely_outside(analysis, step) & ~facts->inside & ~facts->ahead;
   }
}

static void record_results(const Flow *flow, const State *state, const Step *step) {
   StepFacts *facts = facts_of(flow->analysis, step);
   TenantSet is_past =
      flow->outside[step - flow->analysis->steps] | (~state->open & ~facts->inside & ~facts->ahead);
   facts->ended = state->started & is_past & ~state->replaced & ~facts->fills & ~state->merged;
   facts->absent = ~state->started & ~facts->inside & ~state->replaced;
   facts->fenced = state->fenced;
   facts->exposed = state->exposed | facts->hands_on;
   facts->due =
      is_of_use(flow->analysis, step) ? facts->ended & state->pending & ~state->exposed : 0;
}

static void visit_step(const Flow *flow, State *state, const Step *step) {
   const Analysis *analysis = flow->analysis;
   const StepFacts *facts = facts_of(analysis, step);
   TenantSet temporaries = analysis->lifetimes->temporaries, own = owners_of(analysis, step);
   TenantSet outside = flow->outside[step - analysis->steps];
   Bool calls = is_call(&step->instruction), branches = is_conditional_jump(&step->instruction);
   TenantSet renewed = own & (calls ? ~0ULL : temporaries);
   state->merged |= flow->merges[step - analysis->steps];
   record_results(flow, state, step);
   state->merged &= ~(own & temporaries); /* each destructor's end is judged by itself */
   state->started |= own;
   state->open = own | (state->open & ~(calls ? outside : 0));
   state->adjacent = own | (state->adjacent & ~(calls || branches ? outside : 0));
   state->foreign = calls || branches ? ~own : state->foreign & ~(own & facts->touches);
   state->pending = own | (state->pending & ~(branches ? 0 : outside));
   state->fenced &= ~(own & ~temporaries) & ~(facts->fills & ~facts->inside);
   state->fenced |= calls ? (outside & state->started) | (own & temporaries) : 0;
   state->exposed = (state->exposed & ~renewed) | (facts->hands_on & ~facts->inside);
   state->replaced = (state->replaced & ~renewed) | (facts->fills & ~facts->inside);
}

/* Returns whether that has changed the state. */
static Bool merge_into(State *state, const State *more) {
   TenantSet *sets = (TenantSet *)state, added = 0;
   for (UInt index = 0; index < sizeof *state / sizeof *sets; index++) {
      added |= ((const TenantSet *)more)[index] & ~sets[index];
      sets[index] |= ((const TenantSet *)more)[index];
   }
   return added != 0;
}

/* The ends inside a loop may be switched off, so they are due again after it. */
static Bool run_round(const Flow *flow) {
   const Analysis *analysis = flow->analysis;
   Bool has_changed = False;
   for (UInt rank = 0; rank < analysis->block_count; rank++) {
      UInt index = analysis->order[rank];
      const Block *block = &analysis->blocks[index];
      State state = flow->at_start[index];
      if (!block->is_reached)
         continue;
      for (const Step *step = block->first; step <= block->last; step++)
         visit_step(flow, &state, step);
      flow->at_end[index] = state;
      FOR_EACH_EXIT(edge, block) {
         const Block *next = &analysis->blocks[edge->to];
         State along = state;
         along.pending |=
            block->loop && next->loop != block->loop ? flow->own_in_loop[block->loop] : 0;
         has_changed |= merge_into(&flow->at_start[edge->to], &along) && next->rank <= rank;
      }
   }
   return has_changed;
}

static Bool run_until_stable(const Flow *flow) {
   enum { MOST_ROUNDS = 24 };
   for (UInt round = 0; round < MOST_ROUNDS; round++)
      if (!run_round(flow))
         return True;
   return False;
}

/* Of temporaries that have been destroyed on every way to the block: those whose destructor is cut
   short on one of them. */
static TenantSet unfinished_before(const Analysis *analysis, const Block *block, TenantSet ended) {
   TenantSet unfinished = 0;
   FOR_EACH_ENTRY(edge, block) {
      for (TenantSet left = ended & ~unfinished; left; left &= left - 1)
         if (prepares_call_at_end(analysis, __builtin_ctzll(left),
                                  analysis->blocks[edge->from].last))
            unfinished |= left & -left;
   }
   return unfinished;
}

/* Where a path from a variable's block meets one from elsewhere. Two paths from the block that meet
   there may have shared a last statement, which has gone without a trace. */
static TenantSet merges_at_join(const Flow *flow, const Block *block) {
   const Analysis *analysis = flow->analysis;
   const StepFacts *facts = facts_of(analysis, block->first);
   TenantSet some = 0, several = 0, all = ~0ULL, entered = 0, all_entered = ~0ULL;
   FOR_EACH_ENTRY(edge, block) {
      TenantSet adjacent = flow->at_end[edge->from].adjacent;
      const Block *before = &analysis->blocks[edge->from];
      if (before->is_reached && before->rank < block->rank) {
         entered |= flow->at_end[edge->from].adjacent;
         all_entered &= flow->at_end[edge->from].open;
      }
      several |= some & adjacent;
      some |= adjacent;
      all &= before->is_reached ? adjacent & ~flow->at_end[edge->from].foreign : ~0ULL;
   }
   TenantSet temporaries = analysis->lifetimes->temporaries;
   TenantSet variables = function_has(analysis->info, MERGES_TAILS) ? ~temporaries : 0;
   TenantSet suspects =
      some & ~all & ~facts->ahead & ~owners_of(analysis, block->first) & (variables | temporaries);
   /* A path that leads into the middle of a block has had its own code merged with the block's. */
   TenantSet merges = ((entered & ~all_entered & facts->inside) | (suspects & several)) & variables;
   FOR_EACH_ENTRY(edge, block) {
      const Step *before = analysis->blocks[edge->from].last;
      for (TenantSet left = suspects & ~merges & flow->at_end[edge->from].adjacent; left;
           left &= left - 1) {
         UInt tenant = __builtin_ctzll(left);
         if (temporaries >> tenant & 1
                ? may_be_merged_destructor(analysis, tenant, before, block->first)
                : may_be_merged_tail(analysis, tenant, before, block->first))
            merges |= 1ULL << tenant;
      }
   }
   return merges | unfinished_before(analysis, block, some & all & temporaries & ~facts->inside);
}

/* GCC may copy a short merged tail back into both blocks, with the lines of one. */
static TenantSet merges_at_copy(const Flow *flow, const Block *block) {
   const Analysis *analysis = flow->analysis;
   UInt index = block - analysis->blocks;
   TenantSet merges = 0, suspects = flow->at_start[index].adjacent;
   for (const Step *step = block->first; step < block->last; step++)
      suspects |= owners_of(analysis, step);
   suspects &= flow->outside[block->last - analysis->steps];
   merges = suspects & analysis->lifetimes->temporaries;
   for (suspects &= ~merges; suspects; suspects &= suspects - 1) {
      TenantSet bit = suspects & -suspects;
      const Step *after = block->last;
      while (after > block->first && !(facts_of(analysis, after - 1)->inside & bit))
         after--;
      const Step *before = after > block->first      ? after - 1
                           : block->entry_count == 1 ? analysis->blocks[block->entries->from].last
                                                     : NULL;
      if (!before || may_be_merged_tail(analysis, __builtin_ctzll(bit), before, after))
         merges |= bit;
   }
   return merges;
}

/* Before version 16, Clang gives merged code no line, so surely_outside knows it by that. */
static Bool find_merges(const Flow *flow) {
   const Analysis *analysis = flow->analysis;
   if (function_has(analysis->info, CLEANS_UP_OUTSIDE) &&
       !function_has(analysis->info, MERGES_COPIES))
      return False;
   Bool *is_copied =
      function_has(analysis->info, MERGES_TAILS) ? find_copied_calls(analysis) : NULL;
   TenantSet any = 0;
   for (const Block *block = analysis->blocks; block < analysis->blocks + analysis->block_count;
        block++) {
      if (block->is_reached && block->entry_count > 1)
         any |= flow->merges[block->first - analysis->steps] = merges_at_join(flow, block);
      if (block->is_reached && is_copied && is_copied[block->last - analysis->steps])
         any |= flow->merges[block->last - analysis->steps] |= merges_at_copy(flow, block);
   }
   if (is_copied)
      VG_(free)(is_copied);
   return any != 0;
}

static void follow_lives(const Analysis *analysis) {
   UInt blocks = analysis->block_count, steps = analysis->step_count;
   Flow flow = {analysis,
                new_items(blocks, sizeof(State)),
                new_items(blocks, sizeof(State)),
                new_items(blocks + 1, sizeof(TenantSet)),
                new_items(steps, sizeof(TenantSet)),
                new_items(steps, sizeof(TenantSet))};
   look_ahead(&flow);
   const Step *entry = step_at(analysis, analysis->shape->start);
   if (entry)
      flow.at_start[entry->block].foreign = ~0ULL;
   Bool is_stable = run_until_stable(&flow);
   if (is_stable && find_merges(&flow))
      is_stable = run_until_stable(&flow);
   if (!is_stable)
      analysis->lifetimes->slot_count = 0;
   void *arrays[] = {flow.at_start, flow.at_end, flow.own_in_loop, flow.outside, flow.merges};
   for (UInt index = 0; index < sizeof arrays / sizeof *arrays; index++)
      VG_(free)(arrays[index]);
}

static const Analysis *with_lifetimes(const FunctionShape *function) {
   Analysis *analysis = analysis_of(function);
   if (!analysis->lifetimes) {
      analysis->lifetimes = find_tenants(analysis);
      if (analysis->lifetimes->slot_count)
         follow_lives(analysis);
   }
   return analysis;
}

static Bool is_empty(const Lifetimes *lifetimes, const StepFacts *facts, UInt slot) {
   return !(lifetimes->tenants_of[slot] & ~facts->ended & ~facts->absent);
}

static ULong slots_falling_empty(const Lifetimes *lifetimes, const StepFacts *facts) {
   ULong slots = 0;
   for (TenantSet due = facts->due; due; due &= due - 1) {
      UInt slot = lifetimes->tenants[__builtin_ctzll(due)].slot;
      slots |= (ULong)is_empty(lifetimes, facts, slot) << slot;
   }
   return slots;
}

static Range list_slot_ends(const FunctionShape *function) {
   const Analysis *analysis = with_lifetimes(function);
   const Lifetimes *lifetimes = analysis->lifetimes;
   UInt step_count = lifetimes->slot_count ? analysis->step_count : 0, most_ends = 0;
   for (UInt index = 0; index < step_count; index++)
      most_ends += lifetimes->facts[index].due != 0;
   SlotEnds *found = new_items(0, sizeof *found + lifetimes->slot_count * sizeof(WatchedSlot) +
                                     most_ends * sizeof(SlotEnd));
   for (; found->slot_count < lifetimes->slot_count; found->slot_count++)
      found->slots[found->slot_count] = lifetimes->slots[found->slot_count];
   for (UInt index = 0; index < step_count; index++) {
      ULong slots = slots_falling_empty(lifetimes, &lifetimes->facts[index]);
      if (slots)
         first_end_in(found)[found->end_count++] = (SlotEnd){analysis->steps[index].ip, slots};
   }
   return (Range){(Addr)found, (Addr)(first_end_in(found) + found->end_count) - (Addr)found};
}

SlotEnds *find_slot_ends(const FunctionShape *function) {
   return answer_for(function, ANSWER_SLOT_ENDS, list_slot_ends);
}

/* A reload from a spill slot belongs to the instruction that needs it, wherever that has moved. */
static Bool loads_from_program_data(const Analysis *analysis, const Step *step) {
   const Instruction *found = &step->instruction;
   if (found->opcode != OP_LOAD || !found->has_memory)
      return False;
   if (found->address.base == RIP || is_indirect_access(analysis, step))
      return True;
   Held base = found->address.base <= R15 ? held_before(analysis, step).of[found->address.base]
                                          : (Held){HOLDS_NO_PLACE, 0, 0};
   const Placed *placed =
      base.kind == HOLDS_EXACT_PLACE
         ? variable_at(analysis->variables, (Long)base.low + found->address.displacement, step->ip)
         : NULL;
   if (!placed || placed->is_vague)
      return found->address.base == NO_REGISTER;
   return !may_be_spilled(analysis, placed) ||
          kinds_of_use(analysis->shape, placed->offset, placed->end) & USE_TAKES_ADDRESS;
}

/* Whether the register's value before the step comes from a load that lies outside the tenants. */
static Bool is_loaded_outside(const Analysis *analysis, const Step *step, UInt reg,
                              TenantSet tenants) {
   enum { FARTHEST = 64 };
   for (UInt count = 0; count < FARTHEST && reg <= R15; count++) {
      step = earlier_step(analysis, step);
      if (!step || facts_of(analysis, step)->inside & tenants || is_call(&step->instruction))
         return False;
      const Instruction *found = &step->instruction;
      if (!(registers_changed_by(found) >> reg & 1))
         continue;
      if (loads_from_program_data(analysis, step))
         return (surely_outside(analysis, step) & tenants) == tenants;
      if (found->opcode == OP_STORE || found->opcode == OP_LEA)
         reg = found->opcode == OP_LEA ? found->address.base : found->reg;
      else if (found->opcode != OP_ADD_STORE && (found->opcode | 2) != OP_ARITHMETIC_SMALL)
         return False;
   }
   return False;
}

static Bool is_after_ends(const Analysis *analysis, const Step *step, TenantSet tenants) {
   const MemoryOperand *operand = &step->instruction.address;
   TenantSet unfenced = tenants & ~facts_of(analysis, step)->fenced;
   return is_call(&step->instruction) || !unfenced ||
          is_loaded_outside(analysis, step, operand->base, unfenced) ||
          (!operand->scale && is_loaded_outside(analysis, step, operand->index, unfenced));
}

Occupancy occupancy_at(const FunctionShape *function, UInt slot, SlotAccess access) {
   const Analysis *analysis = with_lifetimes(function);
   const Lifetimes *lifetimes = analysis->lifetimes;
   const Step *step = slot < lifetimes->slot_count ? step_at(analysis, access.ip) : NULL;
   if (!step || !is_of_use(analysis, step) || !is_empty(lifetimes, facts_of(analysis, step), slot))
      return MAY_BE_OCCUPIED;
   const StepFacts *facts = facts_of(analysis, step);
   TenantSet all = lifetimes->tenants_of[slot], ended = all & facts->ended, hit = 0;
   for (TenantSet left = ended; left; left &= left - 1) {
      const Tenant *tenant = &lifetimes->tenants[__builtin_ctzll(left)];
      hit |= access.offset >= tenant->start && access.offset < tenant->end ? left & -left : 0;
   }
   if (!hit || access.offset >= lifetimes->slots[slot].end || !is_after_ends(analysis, step, ended))
      return MAY_BE_OCCUPIED;
   if (ended == all && !(all & (facts->exposed | lifetimes->temporaries)))
      return SURELY_EMPTY;
   return access.is_write ? MAY_BE_OCCUPIED : EMPTY_UNLESS_WRITTEN;
}
