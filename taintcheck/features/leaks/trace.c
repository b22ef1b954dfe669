/* Traces which blocks are reachable from the roots. A word refers to a node (a block or a chunk)
      for certain, if it has the node's mark and points inside it or just past its end;
      not at all, if its mark is dead and an access through it would be reported;
      otherwise by its value: for certain at the start or by a heuristic, possibly in the middle.
   A node is scanned at most twice, from a work list and not by recursion. */
#include "features/leaks/trace.h"

#include "check/verdict.h"
#include "features/leaks/heuristics.h"
#include "features/leaks/memory.h"
#include "features/leaks/nodes.h"
#include "marks/table.h"
#include "report/leak_kind.h"

#include "pub_tool_mallocfree.h"
#include "pub_tool_xarray.h"

typedef struct {
   Pointer pointer;
   Bool is_certain;
} Suspect;

typedef struct {
   UInt heuristics;
   Node *waiting;
   UInt waiting_count;
   Bool is_certain;  /* the memory being scanned is certainly reachable */
   XArray *suspects; /* words with a dead mark; judging them is slow, and is left until last */
   Node leader;      /* the lost node through which the memory being scanned was reached */
   Node scanned;
   SizeT *indirect_bytes;
} Trace;

static void wait_for_scan(Trace *trace, Node node) {
   if (!node_states[node].is_waiting)
      trace->waiting[trace->waiting_count++] = node;
   node_states[node].is_waiting = True;
}

static void join_leader(Trace *trace, Node node) {
   NodeState *state = &node_states[node];
   if (state->kind != LEAK_DEFINITE || node == trace->leader)
      return;
   state->kind = LEAK_INDIRECT;
   node_parents[node] = trace->scanned;
   trace->indirect_bytes[trace->leader] += node_range(node).size;
   /* A node with a lower number has already been a leader, so its indirect bytes move to this
      one. */
   if (node < trace->leader)
      trace->indirect_bytes[trace->leader] += trace->indirect_bytes[node];
   else
      wait_for_scan(trace, node);
}

static void reach(Trace *trace, Node node, Addr addr, Bool is_reference) {
   NodeState *state = &node_states[node];
   if (trace->leader) {
      join_leader(trace, node);
      return;
   }
   if (state->kind == LEAK_REACHABLE) {
      if (is_reference && trace->is_certain)
         state->heuristic = HEURISTIC_NONE;
      return;
   }
   if (trace->is_certain && !is_reference)
      state->heuristic = heuristic_for(addr, node_range(node), trace->heuristics);
   LeakKind kind =
      trace->is_certain && (is_reference || state->heuristic) ? LEAK_REACHABLE : LEAK_POSSIBLE;
   if (kind != state->kind)
      wait_for_scan(trace, node);
   state->kind = kind;
}

static void reach_by_value(Trace *trace, Addr addr) {
   Node node = node_at(addr);
   if (node)
      reach(trace, node, addr, addr == node_range(node).start);
}

static Bool is_unsettled(Addr addr) {
   Node node = node_at(addr);
   return node && node_states[node].kind != LEAK_REACHABLE;
}

static void follow(Pointer pointer, const Place *place, void *context) {
   Trace *trace = context;
   (void)place;
   pointer.mark = whole_mark(pointer.mark);
   MarkState state = pointer.mark ? mark_state(pointer.mark) : MARK_IS_NONE;
   if (state == MARK_IS_DEAD) {
      if (!trace->leader && is_unsettled(pointer.addr))
         VG_(addToXA)(trace->suspects, &(Suspect){pointer, trace->is_certain});
      return;
   }
   Node own = state == MARK_IS_LIVE ? node_with_mark(pointer.mark) : NO_NODE;
   Range range = own ? node_range(own) : (Range){0, 0};
   if (own && range_holds(range, pointer.addr, 0))
      reach(trace, own, pointer.addr, True);
   /* The end of one chunk can be the start of the next. */
   if (!range_holds(range, pointer.addr, 1))
      reach_by_value(trace, pointer.addr);
}

static void scan_waiting(Trace *trace) {
   while (trace->waiting_count) {
      Node node = trace->waiting[--trace->waiting_count];
      node_states[node].is_waiting = False;
      trace->is_certain = node_states[node].kind == LEAK_REACHABLE;
      trace->scanned = node;
      scan_range(node_range(node), follow, trace);
   }
}

/* A pointer that the program has adjusted after a realloc keeps the old, dead mark. It counts as a
   reference if an access through it would be allowed. */
static void try_suspects(Trace *trace) {
   for (Word index = 0; index < VG_(sizeXA)(trace->suspects); index++) {
      Suspect suspect = *(const Suspect *)VG_(indexXA)(trace->suspects, index);
      if (!is_unsettled(suspect.pointer.addr) || !judge_access(suspect.pointer, 1, ACCESS_READ))
         continue;
      trace->is_certain = suspect.is_certain;
      reach_by_value(trace, suspect.pointer.addr);
      scan_waiting(trace);
   }
}

static void group_lost_nodes(Trace *trace) {
   for (Node node = 1; node < node_limit; node++) {
      if (!node_states[node].exists || node_states[node].kind != LEAK_DEFINITE)
         continue;
      trace->leader = node;
      trace->indirect_bytes[node] = 0;
      wait_for_scan(trace, node);
      scan_waiting(trace);
   }
}

void trace_nodes(UInt heuristics, SizeT *indirect_bytes) {
   Trace trace = {
      .heuristics = heuristics,
      .waiting = VG_(malloc)("taintcheck.leaks", node_limit * sizeof(Node)),
      .is_certain = True,
      .suspects = VG_(newXA)(VG_(malloc), "taintcheck.leaks", VG_(free), sizeof(Suspect)),
      .indirect_bytes = indirect_bytes,
   };
   walk_roots(follow, &trace);
   scans_begin();
   scan_waiting(&trace);
   try_suspects(&trace);
   group_lost_nodes(&trace);
   scans_end();
   VG_(free)(trace.waiting);
   VG_(deleteXA)(trace.suspects);
}
