/* A block's code does not end where DWARF says: Clang puts the calls of destructors and clean-up
   functions after it, and they may follow old pointers to any variable of the block. Those calls
   name nothing outside the block. So a block has ended at the first instruction after it that names
   a variable which is still in scope. */
#include "areas/stack/life_ends.h"

#include "amd64/opcodes.h"
#include "areas/stack/destructors.h"
#include "areas/stack/set_ups.h"
#include "areas/stack/uses.h"
#include "base/options.h"

#include "pub_tool_mallocfree.h"
#include "pub_tool_xarray.h"

typedef struct LifeEnds {
   XArray *list; /* sorted by ip; NULL if there are none */
} LifeEnds;

/* One instruction of the function. */
typedef struct {
   Addr ip;
   Addr target; /* of a direct jump, or 0 */
   Bool goes_on;
   Bool is_bare_call; /* nothing in the frame has been named since the last call or jump */
   Bool is_an_end;
   const void *visited_for;
} Step;

typedef struct {
   FramePlan *plan;
   XArray *steps, *ends;
   XArray *addressed; /* the variables of inner blocks whose addresses are taken */
} Search;

static XArray *new_array(SizeT item_size) {
   return VG_(newXA)(VG_(malloc), "taintcheck.life_ends", VG_(free), (Word)item_size);
}

/* Steps and ends both begin with their ip. */
static Int compare_ips(const void *one, const void *other) {
   return (*(const Addr *)one > *(const Addr *)other) - (*(const Addr *)one < *(const Addr *)other);
}

static Step *step_at(const Search *search, Addr ip) {
   Word index = 0;
   return VG_(lookupXA_UNSAFE)(search->steps, &ip, &index, NULL, compare_ips)
             ? VG_(indexXA)(search->steps, index)
             : NULL;
}

static const Variable *variable_at(const FramePlan *plan, Long offset, Addr ip) {
   const Cell *cell = variable_cell_at(plan, offset, ip);
   const Variable *variable = cell ? cell->variable : unsized_variable_at(plan, offset, ip);
   return variable && is_in_scope(variable, ip) ? variable : NULL;
}

static void read_code(Search *search) {
   const FramePlan *plan = search->plan;
   Bool has_named_place = False;
   for (Sweep sweep = sweep_of(plan->shape); next_instruction(&sweep);) {
      const Instruction *found = &sweep.instruction;
      Bool jumps = found->opcode == OP_JUMP || found->opcode == OP_JUMP_SHORT;
      Step step = {.ip = sweep.ip,
                   .target = jumps || is_conditional_jump(found) ? target_of(found, sweep.ip) : 0,
                   .goes_on = !jumps && found->opcode != OP_RETURN &&
                              !(found->opcode == OP_INDIRECT && found->reg == GROUP_JUMP),
                   .is_bare_call = is_call(found) && !has_named_place};
      VG_(addToXA)(search->steps, &step);
      Long offset = 0;
      Bool is_named = names_place(found, &offset);
      has_named_place = is_named || (has_named_place && !is_call(found));
      if (!is_named || found->opcode != OP_LEA)
         continue;
      const Variable *variable = variable_at(plan, offset, sweep.ip);
      if (variable && variable->scope_count)
         VG_(addToXA)(search->addressed, &variable);
   }
}

/* In C every clean-up call is given a variable's address. */
static Bool is_past_clean_ups(const FramePlan *plan, const Step *step) {
   Instruction found = instruction_at(step->ip);
   Long offset = 0;
   Declaration global;
   if (names_place(&found, &offset))
      return variable_at(plan, offset, step->ip) != NULL;
   return (step->is_bare_call && plan->info->compilation.is_c) ||
          (found.has_memory && found.address.base == RIP &&
           global_declaration(plan->object, relative_address(&found, step->ip), &global));
}

static void add_successors(const Search *search, XArray *pending, const Step *step) {
   const Step *last = VG_(indexXA)(search->steps, VG_(sizeXA)(search->steps) - 1);
   const Step *next[] = {step->goes_on && step < last ? step + 1 : NULL,
                         step->target ? step_at(search, step->target) : NULL};
   for (UInt index = 0; index < 2; index++)
      if (next[index])
         VG_(addToXA)(pending, &next[index]);
}

/* Follows every path from the variable's block, up to where it has surely ended. */
static void find_ends_of_block(Search *search, const Variable *variable) {
   Step *first = step_at(search, variable->scope_start);
   if (!first || first->visited_for == variable->scopes)
      return;
   XArray *pending = new_array(sizeof(Step *));
   for (UInt index = 0; index < variable->scope_count; index++)
      if ((first = step_at(search, variable->scopes[index].start + variable->bias)))
         VG_(addToXA)(pending, &first);
   for (Word index = 0; index < VG_(sizeXA)(pending); index++) {
      Step *step = *(Step **)VG_(indexXA)(pending, index);
      if (step->visited_for == variable->scopes)
         continue;
      step->visited_for = variable->scopes;
      if (is_in_scope(variable, step->ip) || !is_past_clean_ups(search->plan, step) ||
          sets_up_other_block(search->plan, step->ip)) {
         add_successors(search, pending, step);
      } else if (!step->is_an_end) {
         step->is_an_end = True;
         VG_(addToXA)
         (search->ends, &(LifeEnd){.ip = step->ip, .plan = search->plan, .kind = ENDS_BLOCKS});
      }
   }
   VG_(deleteXA)(pending);
}

static Int compare_blocks(const void *one, const void *other) {
   return compare_ips(&(*(const Variable *const *)one)->scopes,
                      &(*(const Variable *const *)other)->scopes);
}

static Bool may_have_ends(const FunctionInfo *function) {
   for (UInt index = 0; index < function->variable_count; index++)
      if (function->variables[index].scope_count)
         return True;
   return !function->compilation.is_c;
}

static XArray *search_for_ends(FramePlan *plan) {
   Search search = {plan, new_array(sizeof(Step)), new_array(sizeof(LifeEnd)),
                    new_array(sizeof(Variable *))};
   read_code(&search);
   if (!plan->info->compilation.is_c)
      find_destructor_calls(plan, search.ends);
   VG_(setCmpFnXA)(search.addressed, compare_blocks);
   VG_(sortXA)(search.addressed);
   for (Word index = 0; index < VG_(sizeXA)(search.addressed); index++)
      find_ends_of_block(&search, *(const Variable **)VG_(indexXA)(search.addressed, index));
   VG_(deleteXA)(search.addressed);
   VG_(deleteXA)(search.steps);
   VG_(setCmpFnXA)(search.ends, compare_ips);
   VG_(sortXA)(search.ends);
   if (VG_(sizeXA)(search.ends))
      return search.ends;
   VG_(deleteXA)(search.ends);
   return NULL;
}

static XArray *ends_of(FramePlan *plan) {
   if (!plan->life_ends) {
      plan->life_ends = VG_(perm_malloc)(sizeof(LifeEnds), sizeof(Addr));
      plan->life_ends->list =
         options.check_scopes && may_have_ends(plan->info) ? search_for_ends(plan) : NULL;
   }
   return plan->life_ends->list;
}

LifeEnd *life_ends_at(FramePlan *plan, Addr ip, UInt *count) {
   XArray *ends = ends_of(plan);
   Word first = 0, last = 0;
   *count = ends && VG_(lookupXA)(ends, &ip, &first, &last) ? last - first + 1 : 0;
   return *count ? VG_(indexXA)(ends, first) : NULL;
}

Bool may_be_destroyed(FramePlan *plan, Long offset) {
   XArray *ends = ends_of(plan);
   for (Word index = 0; ends && index < VG_(sizeXA)(ends); index++) {
      const LifeEnd *end = VG_(indexXA)(ends, index);
      if (end->kind != ENDS_BLOCKS && end->offset == offset)
         return True;
   }
   return False;
}
