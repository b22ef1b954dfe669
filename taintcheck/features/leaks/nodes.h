/* The nodes of the leak search's graph: all heap blocks and pool chunks. A block's node number is
   its entry in the mark table, so finding it takes constant time. The chunks are numbered after
   those. */
#pragma once

#include "base/mark.h"
#include "base/range.h"
#include "marks/threads.h"

#include "pub_tool_basics.h"

typedef UInt Node;
#define NO_NODE 0U

typedef struct {
   UChar exists : 1; /* not every number is a node */
   UChar kind : 2;   /* a LeakKind; every node starts as definitely lost */
   UChar heuristic : 3;
   UChar is_waiting : 1; /* to be scanned */
} NodeState;

extern NodeState *node_states;
extern Node node_limit;
/* Set only for an indirectly lost node: the one in which the first pointer to it was found. */
extern Node *node_parents;

/* Returns how many nodes there are. They last until the next call, for block_list. */
SizeT nodes_collect(void);
/* After a free, a node's entry may be dead or another block's, and must not be looked at. */
Bool are_nodes_obsolete(void);

Range node_range(Node node);
UInt node_stack(Node node);
ThreadTag node_thread(Node node);
Bool node_was_resized(Node node);

/* The node that holds `addr`. An empty one holds its own address. */
Node node_at(Addr addr);
/* The node with this mark, or NO_NODE. The mark must be live. */
Node node_with_mark(Mark mark);
