/* Splits a function's steps into blocks, and joins those by the ways that control can take: on to
   the next instruction, by a jump, or from a call to its landing pad. Most calls that never return
   cannot be told from the others, so a few edges are never taken. */
#include "amd64/opcodes.h"
#include "amd64/operands.h"
#include "amd64/patterns.h"
#include "analysis/jump_tables.h"
#include "objects/cfi.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

/* A question about one step replays its block up to there. */
enum { LONGEST_BLOCK = 64 };

static void link_landing_pads(Analysis *analysis, const FunctionShape *part, XArray *links) {
   if (!part->exception_table)
      return;
   PadReader reader = cfi_landing_pads(exception_table_of(part), part->start);
   Addr done_up_to = 0;
   for (LandingPad found; cfi_next_landing_pad(&reader, &found); done_up_to = found.end) {
      Step *pad = step_at(analysis, found.pad);
      if (!pad || pad->ip != found.pad || found.start < done_up_to || found.end < found.start) {
         analysis->is_understood = False;
         return;
      }
      for (Step *step = step_from(analysis, found.start);
           step < end_of_steps(analysis) && step->ip < found.end; step++)
         if (is_call(&step->instruction))
            VG_(addToXA)(links, &(Link){step, pad, EDGE_THROWS});
   }
   analysis->is_understood &= !reader.sites.failed;
}

static Bool never_goes_on(const Instruction *found) {
   return (is_jump(found) && !is_conditional_jump(found)) || is_return(found) ||
          is_deliberate_trap(found) || found->opcode == OP_HALT;
}

static void make_blocks(Analysis *analysis) {
   UInt count = 0, length = 0;
   FOR_EACH_STEP(step, analysis) {
      const Step *previous = step > analysis->steps ? step - 1 : NULL;
      if (!previous || step->is_label || length == LONGEST_BLOCK ||
          step->ip == analysis->shape->start || !next_step(analysis, previous) ||
          leaves_straight_line(&previous->instruction) || never_goes_on(&previous->instruction))
         count++, length = 0;
      step->block = count - 1;
      length++;
   }
   analysis->blocks = new_items(count, sizeof(Block));
   analysis->block_count = count;
   FOR_EACH_STEP(step, analysis) {
      Block *block = &analysis->blocks[step->block];
      block->first = block->first ? block->first : step;
      block->last = step;
   }
}

/* Whether the block ends by testing the stack protector's canary. */
static Bool tests_canary(const Block *block) {
   if (block->last == block->first || !is_conditional_jump(&block->last->instruction))
      return False;
   const Instruction *test = &block->last[-1].instruction;
   if (!test->has_memory ||
       (test->opcode != OP_SUB && test->opcode != OP_XOR && (test->opcode | 2) != OP_COMPARE))
      return False;
   if (test->is_from_thread_pointer)
      return test->address.base == NO_REGISTER && test->address.displacement == CANARY_OFFSET;
   const Instruction *load = block->last - block->first > 1 ? &block->last[-2].instruction : NULL;
   return load && loads_thread_word(load, CANARY_OFFSET) && load->reg == test->reg;
}

/* The call that reports a changed canary neither returns nor throws. Its edges would lead from the
   end of nearly every hardened function back into the middle. */
static void mark_canary_failure(const Analysis *analysis, const Block *block) {
   const Step *jump = block->last;
   UInt condition = jump->instruction.opcode & 0xF;
   if (!tests_canary(block) || (condition != IF_EQUAL && condition != IF_NOT_EQUAL))
      return;
   Step *failure = condition == IF_EQUAL
                      ? next_step(analysis, jump)
                      : step_at(analysis, target_of(&jump->instruction, jump->ip));
   if (failure && is_call(&failure->instruction))
      analysis->blocks[failure->block].is_dead_end = True;
}

/* Nothing returns into a landing pad. */
static void link_plain_exits(const Analysis *analysis, const Block *block, XArray *links) {
   Step *last = block->last, *next = next_step(analysis, last);
   const Instruction *found = &last->instruction;
   if (next && !never_goes_on(found) &&
       !(is_call(found) && analysis->blocks[next->block].is_landing_pad))
      VG_(addToXA)(links, &(Link){last, next, EDGE_FALLS_THROUGH});
   Step *target = is_direct_jump(found) ? step_at(analysis, target_of(found, last->ip)) : NULL;
   if (target)
      VG_(addToXA)(links, &(Link){last, target, EDGE_JUMPS});
}

static void make_edges(Analysis *analysis, const Link *links, UInt count) {
   Block *blocks = analysis->blocks;
   Edge *exits = analysis->exits = new_items(count, sizeof(Edge));
   Edge *entries = analysis->entries = new_items(count, sizeof(Edge));
   for (const Link *link = links; link < links + count; link++) {
      blocks[link->from->block].exit_count++;
      blocks[link->to->block].entry_count++;
   }
   for (Block *block = blocks; block < blocks + analysis->block_count; block++) {
      block->exits = exits, block->entries = entries;
      exits += block->exit_count, entries += block->entry_count;
      block->exit_count = block->entry_count = 0;
   }
   for (const Link *link = links; link < links + count; link++) {
      Edge edge = {link->from->block, link->to->block, link->kind};
      ((Edge *)blocks[edge.from].exits)[blocks[edge.from].exit_count++] = edge;
      ((Edge *)blocks[edge.to].entries)[blocks[edge.to].entry_count++] = edge;
   }
}

static Bool is_only_filler(const Block *block) {
   for (const Step *step = block->first; step <= block->last; step++)
      if (!is_filler(&step->instruction) && !is_deliberate_trap(&step->instruction))
         return False;
   return True;
}

/* Code that no edge leads to may be the target of a table that was not found. */
static Bool has_orphan(const Analysis *analysis) {
   for (const Block *block = analysis->blocks; block < analysis->blocks + analysis->block_count;
        block++)
      if (!block->entry_count && block->first->ip != analysis->shape->start &&
          !is_only_filler(block))
         return True;
   return False;
}

void build_graph(Analysis *analysis) {
   XArray *list = new_list(sizeof(Link));
   Bool has_indirect_jump = link_indirect_jumps(analysis, list);
   for (UInt index = 0; index < analysis->part_count; index++)
      link_landing_pads(analysis, analysis->parts[index], list);
   for (Word index = 0; index < VG_(sizeXA)(list); index++)
      ((Link *)VG_(indexXA)(list, index))->to->is_label = True;
   make_blocks(analysis);
   for (Word index = 0; index < VG_(sizeXA)(list); index++) {
      const Link *link = VG_(indexXA)(list, index);
      analysis->blocks[link->to->block].is_landing_pad |= link->kind == EDGE_THROWS;
   }
   for (UInt index = 0; index < analysis->block_count; index++)
      link_plain_exits(analysis, &analysis->blocks[index], list);
   for (UInt index = 0; index < analysis->block_count; index++)
      mark_canary_failure(analysis, &analysis->blocks[index]);
   UInt count = 0, kept = 0;
   Link *links = items_of_list(list, sizeof(Link), &count);
   for (UInt index = 0; index < count; index++)
      if (!analysis->blocks[links[index].from->block].is_dead_end)
         links[kept++] = links[index];
   make_edges(analysis, links, kept);
   VG_(free)(links);
   if (has_indirect_jump && analysis->info && analysis->info->compilation.is_optimised &&
       has_orphan(analysis))
      analysis->is_understood = False;
}
