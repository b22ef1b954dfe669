/* Prints the blocks of loss records in Memcheck's words and order: by address, each followed by the
   tree of those that are lost through it. */
#include "features/leaks/block_list.h"

#include "features/leaks/records.h"
#include "objects/dwarf/unloaded.h"
#include "report/output.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"

/* Without a limit, the output for a lost list would grow with the square of its length. */
#define DEEPEST_INDENT 100U

typedef struct {
   Node next_in_record, first_child, next_sibling;
} Links;

typedef struct {
   Node *first_in_record; /* by the record's number */
   Links *links;          /* by node */
   ULong room;            /* how many more blocks may be printed */
} Listing;

static Int compare_addresses(const void *one, const void *other) {
   Addr first = node_range(*(const Node *)one).start;
   Addr second = node_range(*(const Node *)other).start;
   return (first > second) - (first < second);
}

static Bool is_chosen(Node node, UInt heuristics) {
   Heuristic heuristic = node_states[node].heuristic;
   return !heuristics || (heuristic && heuristics >> (heuristic - 1) & 1);
}

static void link_nodes(Listing *listing, UInt heuristics) {
   Node *sorted = VG_(malloc)("taintcheck.leaks", node_limit * sizeof *sorted);
   UInt count = 0;
   for (Node node = 1; node < node_limit; node++)
      if (node_states[node].exists)
         sorted[count++] = node;
   VG_(ssort)(sorted, count, sizeof *sorted, compare_addresses);
   /* Backwards, as each node goes to the front of its lists. */
   while (count) {
      Node node = sorted[--count];
      if (is_chosen(node, heuristics)) {
         Node *first = &listing->first_in_record[loss_record_of(node)->number];
         listing->links[node].next_in_record = *first;
         *first = node;
      }
      if (node_states[node].kind == LEAK_INDIRECT) {
         Node *first = &listing->links[node_parents[node]].first_child;
         listing->links[node].next_sibling = *first;
         *first = node;
      }
   }
   VG_(free)(sorted);
}

/* XML has no place for text outside an error. */
static void print_record(const LossRecord *record) {
   Bool is_xml = VG_(clo_xml);
   VG_(clo_xml) = False;
   print_loss(record);
   print_stack(record->stack);
   VG_(clo_xml) = is_xml;
}

static void print_block(Node node, UInt depth) {
   Range range = node_range(node);
   Heuristic heuristic = node_states[node].heuristic;
   HChar indent[2 * DEEPEST_INDENT + 1] = "";
   VG_(memset)(indent, ' ', 2UL * VG_MIN(depth, DEEPEST_INDENT));
   VG_(umsg)("%s%p[%lu]", indent, (void *)range.start, range.size);
   if (depth)
      VG_(umsg)(" indirect loss record %u", loss_record_of(node)->number);
   else if (heuristic)
      VG_(umsg)(" (found via heuristic %s)", heuristic_name(heuristic));
   VG_(umsg)("\n");
}

/* Not by recursion, because a lost list is a tree as deep as it is long. */
static void print_tree(Listing *listing, Node node) {
   const Links *links = listing->links;
   for (UInt depth = 0; listing->room;) {
      print_block(node, depth);
      listing->room--;
      if (links[node].first_child) {
         node = links[node].first_child;
         depth++;
         continue;
      }
      for (; depth && !links[node].next_sibling; depth--)
         node = node_parents[node];
      if (!depth)
         return;
      node = links[node].next_sibling;
   }
}

static void print_records(Listing *listing, UInt first, UInt last) {
   for (UInt number = first; number <= last && listing->room; number++) {
      Node node = listing->first_in_record[number];
      /* A record with no block to show is left out only from a range. */
      if (node || first == last)
         print_record(node ? loss_record_of(node) : loss_record_numbered(number));
      for (; node && listing->room; node = listing->links[node].next_in_record)
         print_tree(listing, node);
   }
}

Bool print_block_list(BlockChoice choice) {
   UInt count = loss_record_count();
   if (!count) {
      VG_(umsg)("Can't print block list : no valid leak search result\n");
      return False;
   }
   if (are_nodes_obsolete()) {
      VG_(umsg)("Can't print obsolete block list : redo a leak search first\n");
      return False;
   }
   if (choice.first > count)
      return False;
   Listing listing = {VG_(calloc)("taintcheck.leaks", count + 1, sizeof(Node)),
                      VG_(calloc)("taintcheck.leaks", node_limit, sizeof(Links)),
                      choice.block_limit ? choice.block_limit : ~0ULL};
   name_unloaded_stacks();
   link_nodes(&listing, choice.heuristics);
   print_records(&listing, choice.first, VG_MIN(choice.last, count));
   VG_(free)(listing.first_in_record);
   VG_(free)(listing.links);
   return True;
}
