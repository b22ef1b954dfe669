/* A block's code does not end where DWARF says: Clang puts the calls of destructors and clean-up
   functions after it, and they may follow old pointers to any variable of the block. Those calls
   name nothing outside the block. So a block has ended at the first instruction after it that names
   a variable which is still in scope. */
#include "analysis/plain_ends.h"

#include "amd64/opcodes.h"
#include "analysis/model.h"
#include "analysis/set_ups.h"

#include "pub_tool_mallocfree.h"

typedef struct {
   const Analysis *analysis;
   const TableScope **visited_for; /* by step: the latest block whose search has come by */
   Bool *is_an_end;                /* by step */
   XArray *pending;
} Search;

/* Whether nothing in the frame has been named since the last call. */
static Bool is_bare_call(const Analysis *analysis, const Step *call) {
   Long offset = 0;
   for (const Step *step = call - 1; step >= analysis->steps && !is_call(&step->instruction);
        step--)
      if (names_place(&step->instruction, &offset))
         return False;
   return True;
}

/* In C every clean-up call is given a variable's address. */
static Bool is_past_clean_ups(const Analysis *analysis, const Step *step) {
   const Instruction *found = &step->instruction;
   Long offset = 0;
   Declaration global;
   if (names_place(found, &offset))
      return variable_at(analysis->variables, offset, step->ip) != NULL;
   return (is_call(found) && analysis->info->compilation.is_c && is_bare_call(analysis, step)) ||
          (found->has_memory && found->address.base == RIP &&
           global_declaration(analysis->object, relative_address(found, step->ip), &global));
}

static void visit_later(Search *search, const Step *step, const Variable *variable) {
   if (!step || search->visited_for[step - search->analysis->steps] == variable->scopes)
      return;
   search->visited_for[step - search->analysis->steps] = variable->scopes;
   VG_(addToXA)(search->pending, &step);
}

/* An exception runs more clean-ups on its way, so its edges are not followed. */
static void visit_successors(Search *search, const Step *step, const Variable *variable) {
   const Block *block = &search->analysis->blocks[step->block];
   if (step != block->last) {
      visit_later(search, step + 1, variable);
      return;
   }
   FOR_EACH_EXIT(edge, block) {
      if (edge->kind != EDGE_THROWS)
         visit_later(search, search->analysis->blocks[edge->to].first, variable);
   }
}

/* Follows every path from the variable's block, up to where it has surely ended. */
static void find_ends_of_block(Search *search, const Variable *variable) {
   const Analysis *analysis = search->analysis;
   for (UInt index = 0; index < variable->scope_count; index++)
      visit_later(search, step_at(analysis, variable->scopes[index].start + variable->bias),
                  variable);
   while (VG_(sizeXA)(search->pending)) {
      const Step *step = *(Step **)VG_(indexXA)(search->pending, VG_(sizeXA)(search->pending) - 1);
      VG_(dropTailXA)(search->pending, 1);
      if (is_in_scope(variable, step->ip) || !is_past_clean_ups(analysis, step) ||
          sets_up_other_block(analysis->shape, step->ip))
         visit_successors(search, step, variable);
      else
         search->is_an_end[step - analysis->steps] = True;
   }
}

/* By index in the function's variables. */
static Bool *find_addressed_variables(const Analysis *analysis) {
   const FunctionInfo *info = analysis->info;
   Bool *is_addressed = new_items(info->variable_count + info->vague_count, sizeof(Bool));
   for (const FrameUse *use = analysis->uses; use < analysis->uses + analysis->use_count; use++) {
      const Placed *placed = use->kinds == USE_TAKES_ADDRESS
                                ? variable_at(analysis->variables, use->offset, use->ip)
                                : NULL;
      if (!placed && use->kinds == USE_TAKES_ADDRESS)
         placed = variable_at(analysis->variables, use->offset,
                              ip_for_variables(analysis->shape, use->ip));
      if (placed)
         is_addressed[placed->variable - info->variables] = True;
   }
   return is_addressed;
}

void find_ends_of_blocks(const FunctionShape *function, void (*found)(void *context, Addr ip),
                         void *context) {
   const Analysis *analysis = analysis_of(function);
   const FunctionInfo *info = analysis->info;
   Search search = {analysis, new_items(analysis->step_count, sizeof(TableScope *)),
                    new_items(analysis->step_count, sizeof(Bool)), new_list(sizeof(Step *))};
   Bool *is_addressed = find_addressed_variables(analysis);
   for (UInt index = 0; index < info->variable_count + info->vague_count; index++)
      if (is_addressed[index])
         find_ends_of_block(&search, &info->variables[index]);
   FOR_EACH_STEP(step, analysis) {
      if (search.is_an_end[step - analysis->steps])
         found(context, step->ip);
   }
   VG_(free)(is_addressed);
   VG_(free)(search.visited_for);
   VG_(free)(search.is_an_end);
   VG_(deleteXA)(search.pending);
}

/* In an inlined destructor, such a call destroys only the member that lies at offset 0. */
void find_calls_on_temporaries(const FunctionShape *function,
                               void (*found)(void *context, CallOnTemporary call), void *context) {
   const Analysis *analysis = analysis_of(function);
   Bool is_own_memory = function_has(analysis->info, SHARES_NO_SLOT);
   for (const FrameUse *use = analysis->uses; use < analysis->uses + analysis->use_count; use++) {
      if (use->kinds != USE_PASSES_ADDRESS || use->reg != RDI || !use->is_exact)
         continue;
      const Step *call = step_at(analysis, use->ip);
      if (call->instruction.opcode == OP_CALL && !call->is_inlined &&
          !variable_at(analysis->variables, use->offset, is_own_memory ? 0 : use->ip))
         found(context, (CallOnTemporary){end_of_step(call), target_of(&call->instruction, use->ip),
                                          use->offset});
   }
}
