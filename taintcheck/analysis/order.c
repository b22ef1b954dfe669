/* Sorts the blocks into reverse postorder, and finds the loops as the graph's strongly connected
   components, by Kosaraju's two searches. Neither search recurses: the tool's stack is small. */
#include "analysis/model.h"

#include "pub_tool_mallocfree.h"

typedef struct {
   UInt block, next_exit;
} Visit;

typedef struct {
   Analysis *analysis;
   Visit *stack;
   Bool *is_seen;
   UInt ranks_left;
} Search;

/* Ranks are given out from the highest down, as each block is finished. */
static void rank_from(Search *search, UInt root, Bool is_reached) {
   Block *blocks = search->analysis->blocks;
   UInt depth = 0;
   search->is_seen[root] = True;
   search->stack[depth++] = (Visit){root, 0};
   while (depth) {
      Visit *visit = &search->stack[depth - 1];
      Block *block = &blocks[visit->block];
      if (visit->next_exit < block->exit_count) {
         UInt next = block->exits[visit->next_exit++].to;
         if (!search->is_seen[next])
            search->stack[depth++] = (Visit){next, 0};
         search->is_seen[next] = True;
         continue;
      }
      block->is_reached = is_reached;
      block->rank = --search->ranks_left;
      search->analysis->order[block->rank] = visit->block;
      depth--;
   }
}

/* Going against the edges, from the lowest rank that is left, stays within one component. */
static void find_loop_from(Search *search, UInt head) {
   Block *blocks = search->analysis->blocks;
   UInt depth = 0, loop = head + 1;
   search->is_seen[head] = False;
   search->stack[depth++].block = head;
   while (depth) {
      Block *block = &blocks[search->stack[--depth].block];
      FOR_EACH_ENTRY(edge, block) {
         if (!search->is_seen[edge->from] && edge->from != head)
            continue;
         blocks[edge->from].loop = block->loop = loop;
         if (search->is_seen[edge->from])
            search->stack[depth++].block = edge->from;
         search->is_seen[edge->from] = False;
      }
   }
}

void order_blocks(Analysis *analysis) {
   UInt count = analysis->block_count;
   Search search = {analysis, new_items(count, sizeof(Visit)), new_items(count, sizeof(Bool)),
                    count};
   analysis->order = new_items(count, sizeof(UInt));
   const Step *entry = step_at(analysis, analysis->shape->start);
   if (entry)
      rank_from(&search, entry->block, True);
   for (UInt index = 0; index < count; index++)
      if (!search.is_seen[index])
         rank_from(&search, index, False);
   for (UInt rank = 0; rank < count; rank++)
      if (search.is_seen[analysis->order[rank]])
         find_loop_from(&search, analysis->order[rank]);
   VG_(free)(search.stack);
   VG_(free)(search.is_seen);
}

const Step *earlier_step(const Analysis *analysis, const Step *step) {
   const Block *block = &analysis->blocks[step->block];
   if (step != block->first)
      return step - 1;
   FOR_EACH_ENTRY(edge, block) {
      const Block *before = &analysis->blocks[edge->from];
      if (before->rank < block->rank && before->is_reached)
         return before->last;
   }
   return NULL;
}
