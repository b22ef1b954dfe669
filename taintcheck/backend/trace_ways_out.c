/* Lists a trace's ways out, and works out how long each sunk write must be kept for them. */
#include "backend/trace_ways_out.h"

#include "backend/integers.h"
#include "backend/state.h"
#include "backend/trace_marks.h"

OpenCall open_calls[MOST_CALLS];
UInt call_count;
UChar innermost_call;
RegisterParts parts_to_make_set;

static Way ways[MOST_OPERATIONS];
static UInt way_count;
static CodeAhead code_ahead;

void begin_ways_out(void) {
   way_count = call_count = 1;
   parts_to_make_set = innermost_call = 0;
}

void look_ahead_in(CodeAhead ahead) {
   code_ahead = ahead;
   code_ahead.note_read = NULL; /* that is for the cache, which keeps no trace */
}

void add_way_out(Operation *operation, WayKind kind, Addr ip) {
   const Way *latest = &ways[way_count - 1];
   Bool is_same = way_count > 1 && latest->ip == ip && latest->kind == kind &&
                  latest->call == innermost_call &&
                  latest->parts_to_make_set == parts_to_make_set && kind >= WAY_RESTART;
   if (!is_same && way_count < MOST_OPERATIONS)
      ways[way_count++] = (Way){ip, parts_to_make_set, code_ahead, 0, kind, innermost_call};
   operation->way_out = way_count - 1;
}

Way *way_of(const Operation *operation) { return &ways[operation->way_out]; }

/* Whatever unwinds the stack needs RSP and RBP. */
static LiveSet needed_within(Addr ip, const CodeAhead *ahead) {
   return live_at(ip, ahead, ALL_REGISTERS | ALL_FLAGS) | 1ULL << RSP | 1ULL << RBP;
}

LiveSet needed_at(Addr ip) { return needed_within(ip, &code_ahead); }

LiveSet needed_by(Way *way) {
   if (!way->needed)
      way->needed = needed_within(way->ip, &way->ahead);
   return way->needed;
}

Bool is_needed_for(LiveSet needed, Bool is_put, Int displacement) {
   LiveSet bit = is_put ? live_bit_at(displacement) : 0;
   return !bit || (needed & bit);
}

void sink(Operation *write) {
   write->sunk_until = operation_count - 1;
   write->can_fault = False;
   write->way_out = 0;
   /* A sum need not be worked out for this, nor a vector of equal bytes for the validity shadow. */
   write->lazy_mark = is_made_by(write->first, DO_LAZY_MARK) ? write->first : NO_VALUE;
   RootedValue value = root_of(write->lazy_mark ? base_of_lazy_mark(write->first) : write->first);
   if (write->first == ZERO_VECTOR || write->segment == PREFIX_GS)
      value = (RootedValue){ZERO, write->first == ZERO || write->first == ZERO_VECTOR ? 0 : -1};
   write->first = value.root;
   write->constant = value.offset;
}

void find_needs_of_ways_out(void) {
   static Value latest_way_out[MOST_OPERATIONS];
   for (UInt value = FIRST_OPERATION; value < operation_count; value++) {
      Bool leaves = operations[value].way_out && !is_made_by(value, DO_NOTHING);
      latest_way_out[value] = leaves ? value : latest_way_out[value - 1];
   }
   for (UInt value = FIRST_OPERATION; value < operation_count; value++) {
      Operation *write = &operations[value];
      if (!write->sunk_until)
         continue;
      Value exit = latest_way_out[write->sunk_until];
      while (exit > value && write->kind == DO_PUT && live_bit_at(write->displacement) &&
             !is_needed_for(needed_by(way_of(&operations[exit])), True, write->displacement))
         exit = latest_way_out[exit - 1];
      if (exit > value)
         write->needed_until = exit;
      else
         write->kind = DO_NOTHING;
   }
}
