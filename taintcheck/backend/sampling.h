/* Finds out which blocks run, with no code in them. Each block counts itself towards the core's
   time slice, and we deal that count out in parts. Where a part ends is a *probe*. Once enough
   probes have met no trace, every part is one block, for a *burst*: its blocks are logged in order,
   and run without their traces. */
#pragma once

#include "pub_tool_basics.h"

#include "libvex_guest_amd64.h"

enum { BURST_LENGTH = 4096 };
/* Stands in a log where a careful version has taken over. */
#define WENT_CAREFUL 0

/* Both are called between runs of generated code, and may make traces. The first returns how many
   blocks should run outside traces until the next burst. */
typedef struct {
   UInt (*after_burst)(const Addr *log);
   /* If set, there are no bursts, and this is called for each block that has no trace, before it
    * runs. */
   void (*before_block)(Addr ip);
} Sampler;
void start_sampling(Sampler chosen, UInt first_pause);

/* For backend/runtime.c. */

/* What the core has granted, and generated code has not been given yet; and what that has left of
   its own part when it goes back. */
extern Int held_back_count, unspent_count;
void deal_out_count(VexGuestAMD64State *state);
/* The block at `ip` has found the count at its end. Returns where to go on: at `body`, at a trace,
   or NULL for the core. */
const UChar *on_end_of_count(Addr ip, const UChar *body);
void note_careful_entry(void);
