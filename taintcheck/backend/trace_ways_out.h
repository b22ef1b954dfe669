/* The ways out of a trace, as it is selected, and the writes that only they need.

   A write that the trace itself never needs is *sunk*: it stays in the list of operations, but gets
   no code there. Each way out that lies between it and the end of its use makes it instead. */
#pragma once

#include "amd64/unset_registers.h"
#include "analysis/liveness.h"
#include "backend/operation.h"

typedef enum {
   WAY_JUMP,     /* to `ip` */
   WAY_INDIRECT, /* to the operation's `first` */
   WAY_RETURN,   /* the same, from the function in which the trace has started */
   /* These run the instruction at `ip` again, in its careful version. The second kind is for a slow
      path which the trace could also hold, if it turns out to be common. */
   WAY_RESTART,
   WAY_SLOW_PATH,
   WAY_FOR_ROOM, /* see trace_room.h */
} WayKind;

/* A call that the trace has followed. Number 0 stands for none. */
typedef struct {
   Addr returns_to;
   UChar outer;
} OpenCall;

enum { MOST_CALLS = 256, DEEPEST_CALL = 16 };
extern OpenCall open_calls[MOST_CALLS];
extern UInt call_count;
extern UChar innermost_call;

/* Those that the trace has overwritten so far, and that may still count as unset. */
extern RegisterParts parts_to_make_set;

typedef struct {
   Addr ip;
   RegisterParts parts_to_make_set;
   CodeAhead ahead;
   LiveSet needed; /* 0 until needed_by has been asked */
   UChar kind, call;
} Way;

void begin_ways_out(void);
/* For the ways that are added from now on. */
void look_ahead_in(CodeAhead ahead);

/* Gives the operation a way out. */
void add_way_out(Operation *operation, WayKind kind, Addr ip);
Way *way_of(const Operation *operation);
/* The registers that must be right there. */
LiveSet needed_by(Way *way);
LiveSet needed_at(Addr ip);
/* Whether a way out with those needs must make that sunk write. */
Bool is_needed_for(LiveSet needed, Bool is_put, Int displacement);

/* Nothing after the latest operation needs that DO_PUT or DO_STORE. */
void sink(Operation *write);
/* After selection: drops the sunk writes that no way out needs, and sets `needed_until` in the
 * rest.
 */
void find_needs_of_ways_out(void);
