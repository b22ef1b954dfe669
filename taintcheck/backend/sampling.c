/* Deals out the count of blocks, and logs the bursts. */
#include "backend/sampling.h"

#include "backend/runtime.h"
#include "backend/trace_heads.h"
#include "core/dispatch.h"

#include "pub_tool_libcbase.h"

enum { BLOCKS_PER_PROBE = 8191, LAST_REMAKING = 8 };

Int held_back_count, unspent_count;

static Sampler sampler;
/* Until the next part of the count ends; and, outside traces, until the next burst. */
static Long blocks_to_skip = 1L << 62, blocks_until_burst = 1L << 62;
static Addr logged[BURST_LENGTH];
static UInt logged_count;
static Addr awaited_head;

void start_sampling(Sampler chosen, UInt first_pause) {
   sampler = chosen;
   blocks_until_burst = first_pause;
   blocks_to_skip = 0;
}

static Bool is_in_burst(void) { return blocks_until_burst <= 0 && logged_count < BURST_LENGTH; }

static void deal(Int left) {
   Int part = (Int)VG_MIN(left, blocks_to_skip);
   blocks_to_skip -= part;
   held_back_count = left - part;
   latest_guest_state->host_EvC_COUNTER = part;
}

void deal_out_count(VexGuestAMD64State *state) {
   blocks_to_skip += VG_MAX(unspent_count, 0);
   unspent_count = 0;
   if (logged_count == BURST_LENGTH) {
      blocks_until_burst = sampler.after_burst(logged);
      logged_count = 0;
   }
   if (awaited_head)
      sampler.before_block(awaited_head);
   awaited_head = 0;
   deal((Int)state->host_EvC_COUNTER);
}

/* A careful version, or the original of a wrapped function, is not the head's own block. */
static const UChar *way_on_without_bursts(Addr ip, const UChar *body) {
   Head *head = head_at(ip);
   if (head->is_unfit || block_of(head) != body - COUNT_LENGTH)
      return body;
   /* What a trace can leave out depends on what has run before it, so it is made several times. */
   head->heat++;
   if (head->trace && (head->heat > LAST_REMAKING || (head->heat & (head->heat - 1))))
      return head->trace->body;
   remove_trace(head);
   awaited_head = ip;
   return NULL;
}

static void sample(Addr ip, const UChar *body) {
   if (!is_in_burst() && !has_trace(body - COUNT_LENGTH))
      blocks_until_burst -= BLOCKS_PER_PROBE;
   if (is_in_burst())
      logged[logged_count++] = ip;
   blocks_to_skip = is_in_burst() ? 0 : BLOCKS_PER_PROBE;
}

const UChar *on_end_of_count(Addr ip, const UChar *body) {
   latest_guest_state->guest_RIP = ip;
   if (!held_back_count) {
      latest_guest_state->host_EvC_COUNTER = -1; /* a trace may have taken more */
      return NULL;
   }
   if (!sampler.before_block)
      sample(ip, body);
   deal(held_back_count - 1);
   return sampler.before_block ? way_on_without_bursts(ip, body) : body;
}

void note_careful_entry(void) {
   if (logged_count && logged_count < BURST_LENGTH - 1)
      logged[logged_count++] = WENT_CAREFUL;
}
