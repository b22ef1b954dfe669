/* Recognises a temporary in a variable's place by the code that makes it: the stores that fill a
   compound literal, or in C++ a call that constructs an object. C's only other temporaries are
   results, which areas/stack/cells.c knows by their sizes. */
#include "check/allowances/temporaries.h"

#include "analysis/callees.h"
#include "analysis/frame_uses.h"
#include "analysis/idioms.h"
#include "areas/stack/frames.h"
#include "areas/stack/stack.h"

#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"

static Bool stores_from_start_into_padding(const Cell *cell) {
   Bool at_start = False, in_padding = False;
   FrameUses uses = uses_between(cell->plan->shape, cell->start, cell->limit);
   FOR_EACH_USE(use, uses) {
      if (!use->is_direct || !use->is_exact || !use->is_move)
         continue;
      /* A cell may take in the variable below its own. */
      Bool is_at_a_start = use->offset == cell->start || use->offset == cell->offset;
      Bool reaches_padding = (Long)use->offset + use->size > cell->end;
      /* A callee may have filled a longer scalar. */
      if (use->kinds == USE_READS && is_at_a_start && reaches_padding)
         return True;
      at_start |= use->kinds == USE_WRITES && is_at_a_start;
      in_padding |= use->kinds == USE_WRITES && reaches_padding;
   }
   return at_start && in_padding;
}

static Bool is_filled_by_own_function(const Cell *cell) {
   ThreadId tid = VG_(get_running_tid)();
   Addr ip = tid ? VG_(get_IP)(tid) : 0;
   FrameRule rule;
   return frame_rule_at(ip, &rule) && rule.function->plan == cell->plan &&
          is_in_block_store(rule.function, ip);
}

/* An optimiser drops the stores that fill a temporary, if it sees the callee overwrite them. */
static Bool is_out_of_its_block(const Cell *cell, Addr start) {
   Activation activation;
   return cell->variable->is_in_inner_scope && cell->plan->info->compilation.is_optimised &&
          !(find_activation(start, &activation) && is_in_scope(cell->variable, activation.ip));
}

/* Where two blocks end alike, the other's temporary may be used from inside the variable's block.
 */
static Bool is_written_outside_its_block(const Cell *cell) {
   if (!cell->variable->is_in_inner_scope || !cell->plan->info->compilation.is_optimised)
      return False;
   FrameUses uses = uses_between(cell->plan->shape, cell->offset, cell->offset + 1);
   FOR_EACH_USE(use, uses) {
      if (use->kinds & USE_WRITES && !is_in_scope(cell->variable, use->ip))
         return True;
   }
   return False;
}

/* A variable lies as near the one above as its alignment allows. If it lies lower, and the code has
   no other use for the gap, its place was made for something longer. */
static Bool has_unexplained_padding(const Cell *cell) {
   Int greatest_alignment = cell->offset & -cell->offset;
   if (cell->limit - cell->end < greatest_alignment || cell->limit >= cell->plan->whole->end ||
       !variable_cell_at(cell->plan, cell->limit, 0))
      return False;
   FrameUses uses = uses_between(cell->plan->shape, cell->end, cell->limit);
   FOR_EACH_USE(use, uses) {
      if (use->is_direct && use->is_exact)
         return False;
   }
   return True;
}

/* When Clang merges two inlined calls, their code has no line and DWARF omits their variables. */
static Bool is_used_by_merged_code(const Cell *cell) {
   if (!function_has(cell->plan->info, CLEANS_UP_OUTSIDE))
      return False;
   FrameUses uses = uses_between(cell->plan->shape, cell->start, cell->offset + 1);
   FOR_EACH_USE(use, uses) {
      if (use->kinds != USE_TAKES_ADDRESS && !line_at(object_at(use->ip), use->ip))
         return True;
   }
   return False;
}

static Bool is_optimised_cxx(const FunctionInfo *function) {
   return function->compilation.is_cxx && function->compilation.is_optimised;
}

/* An inlined constructor may leave the end of its object unset, as that of a short string does. */
static Bool may_hold_longer_object(const Cell *cell) {
   FrameUses uses = uses_between(cell->plan->shape, cell->offset, cell->limit);
   Bool has_room = has_room_for(cell, cell->variable->object_excess);
   FOR_EACH_USE(use, uses) {
      Bool is_at_a_start = use->offset == cell->offset;
      if (use->kinds == USE_PASSES_ADDRESS && use->reg == RDI && is_at_a_start &&
          may_construct_at(use->ip))
         return True;
      if (has_room && use->is_exact &&
          (use->kinds == USE_TAKES_ADDRESS ? !is_at_a_start
                                           : use->kinds == USE_WRITES && use->size >= sizeof(Addr)))
         return True;
   }
   return !are_all_uses_known(cell->plan->shape);
}

Bool is_in_longer_temporary(Access *access) {
   Cell *cell = cell_of_local(access->pointer.mark);
   Range range = range_of(access->pointer.mark);
   access->proposal = (Range){range.start, cell->limit - cell->start};
   if (cell->kind != CELL_VARIABLE || access->proposal.size <= range.size ||
       !range_holds(access->proposal, access->pointer.addr, access->size))
      return False;
   /* A loop that overruns asks again and again, and the function's code stays the same. */
   static const Cell *searched_in_vain;
   if (cell->end == cell->limit || is_out_of_its_block(cell, range.start) ||
       (cell != searched_in_vain &&
        (stores_from_start_into_padding(cell) || is_used_by_merged_code(cell) ||
         is_written_outside_its_block(cell) ||
         (is_optimised_cxx(cell->plan->info) && may_hold_longer_object(cell)) ||
         (function_has(cell->plan->info, SHARES_ANY_SLOT) && has_unexplained_padding(cell)))))
      return True;
   searched_in_vain = cell;
   return is_filled_by_own_function(cell);
}

void widen_to_temporary(Access *access) {
   Cell *cell = cell_of_local(access->pointer.mark);
   cell->end = cell->limit;
   mark_set_range(access->pointer.mark, access->proposal);
}
