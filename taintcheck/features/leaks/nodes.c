/* Numbers the blocks and chunks for one leak search. Where they nest, only the innermost are
   nodes. */
#include "features/leaks/nodes.h"

#include "areas/heap/heap.h"
#include "base/search.h"
#include "features/leaks/leaks.h"
#include "report/leak_kind.h"

#include "pub_tool_mallocfree.h"
#include "pub_tool_xarray.h"

NodeState *node_states;
Node node_limit;
Node *node_parents;

ChunkSource chunk_source;
static XArray *listed;
static LeakChunk *chunks; /* by address */
static UInt chunk_count;
static Node first_chunk;
static ULong frees_when_collected;

static void add_chunk(LeakChunk chunk) { VG_(addToXA)(listed, &chunk); }

/* A chunk comes before those that it holds. */
static Int compare_chunks(const void *one, const void *other) {
   Range first = ((const LeakChunk *)one)->range;
   Range second = ((const LeakChunk *)other)->range;
   if (first.start != second.start)
      return first.start < second.start ? -1 : 1;
   return (first.size < second.size) - (first.size > second.size);
}

static Bool covers(Range range, Addr addr) { return addr - range.start < VG_MAX(range.size, 1); }

static void collect_chunks(void) {
   Word count = 0;
   listed = VG_(newXA)(VG_(malloc), "taintcheck.leaks", VG_(free), sizeof(LeakChunk));
   if (chunk_source.list)
      chunk_source.list(add_chunk);
   VG_(setCmpFnXA)(listed, compare_chunks);
   VG_(sortXA)(listed);
   VG_(getContentsXA_UNSAFE)(listed, (void **)&chunks, &count);
   chunk_count = 0;
   for (Word index = 0; index < count; index++) {
      Range range = chunks[index].range;
      while (chunk_count && covers(chunks[chunk_count - 1].range, range.start) &&
             range_holds(chunks[chunk_count - 1].range, range.start, range.size))
         chunk_count--;
      chunks[chunk_count++] = chunks[index];
   }
}

static void add_node(Node node) {
   node_states[node] = (NodeState){.exists = True, .kind = LEAK_DEFINITE};
}

static void add_block(Mark block, void *count) {
   add_node(entry_of(block));
   ++*(SizeT *)count;
}

static Node block_at(Addr addr) {
   Mark block = heap_block_near(addr);
   return block && node_states[entry_of(block)].exists && covers(range_of(block), addr)
             ? entry_of(block)
             : NO_NODE;
}

static void release_nodes(void) {
   VG_(free)(node_states);
   VG_(free)(node_parents);
   VG_(deleteXA)(listed);
}

SizeT nodes_collect(void) {
   if (listed)
      release_nodes();
   frees_when_collected = heap_totals.frees;
   collect_chunks();
   first_chunk = entries_used;
   node_limit = first_chunk + chunk_count;
   node_states = VG_(calloc)("taintcheck.leaks", node_limit, sizeof *node_states);
   node_parents = VG_(malloc)("taintcheck.leaks", node_limit * sizeof *node_parents);
   SizeT count = chunk_count;
   heap_for_each_block(add_block, &count);
   for (UInt index = 0; index < chunk_count; index++) {
      Node holder = block_at(chunks[index].range.start);
      node_states[holder].exists = False;
      count -= holder != NO_NODE;
      add_node(first_chunk + index);
   }
   return count;
}

Bool are_nodes_obsolete(void) { return heap_totals.frees != frees_when_collected; }

Range node_range(Node node) {
   return node < first_chunk ? range_of(current_mark(node)) : chunks[node - first_chunk].range;
}

UInt node_stack(Node node) {
   return node < first_chunk ? allocation_stack_of(current_mark(node))
                             : chunks[node - first_chunk].stack;
}

ThreadTag node_thread(Node node) {
   return making_thread_of(node < first_chunk ? current_mark(node)
                                              : chunks[node - first_chunk].mark);
}

Bool node_was_resized(Node node) {
   return node < first_chunk && maker_of(current_mark(node)) == MADE_BY_REALLOC;
}

static Node chunk_at(Addr addr) {
   UInt count = COUNT_LEADING(index, chunk_count, chunks[index].range.start <= addr);
   return count && covers(chunks[count - 1].range, addr) ? first_chunk + count - 1 : NO_NODE;
}

Node node_at(Addr addr) {
   Node block = block_at(addr);
   return block ? block : chunk_at(addr);
}

Node node_with_mark(Mark mark) {
   if (node_states[entry_of(mark)].exists)
      return entry_of(mark);
   Node chunk = chunk_count ? chunk_at(range_of(mark).start) : NO_NODE;
   return chunk && chunks[chunk - first_chunk].mark == mark ? chunk : NO_NODE;
}
