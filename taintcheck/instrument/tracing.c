/* Decides where a trace ends, unrolls its loop, and tries again with less if it does not fit. */
#include "instrument/tracing.h"

#include "backend/trace_marks.h"
#include "backend/trace_ways_out.h"
#include "base/stats.h"
#include "core/debugger.h"
#include "instrument/extensions.h"
#include "instrument/records.h"

/* In operations. A trace goes on to the end of a callee if it can, since that saves its frame. */
enum { ENOUGH = 2000, ENOUGH_IN_CALLEE = 5000, SHORT_LOOP = 1200 };
enum { MOST_ROUNDS = 4 };
/* In blocks. A shorter trace, such as an interpreter's dispatch, is better copied than jumped to.
 */
enum { SHORTEST_SHARED = 4 };

static struct {
   Addr blocks[LONGEST_TRACE];
   UChar calls[LONGEST_TRACE]; /* the open call that each block runs in */
   UInt count;
   UInt round; /* how many blocks one round of its loop has; 0 until it has closed */
   Ending ending;
} path;

/* An extension that is safe for the cache adds the same code whenever a block is translated. */
Bool may_make_traces(void) {
   for (const Extension *extension = extensions; extension; extension = extension->next)
      if (extension->sees_each_instruction || !extension->is_safe_to_cache)
         return False;
   return !has_met_debugger && prepare_for_traces();
}

void take_part_of_trace(const TranslationJob *job, const IRSB *block, CodeAhead ahead) {
   is_beyond_us = !block;
   if (block)
      path.ending = add_block_to_trace(job, block, ahead, translation_log.needs_its_start);
}

static Bool add_block(Addr ip) {
   path.calls[path.count] = innermost_call;
   path.blocks[path.count++] = ip;
   is_beyond_us = True;
   /* Those count each block once. */
   Stats before = stats;
   translate_for_trace(ip);
   stats.guest_bytes = before.guest_bytes;
   stats.checks_emitted = before.checks_emitted;
   stats.checks_left_out = before.checks_left_out;
   return !is_beyond_us;
}

static Bool has_passed(Addr ip, UInt call) {
   for (UInt index = 0; index < path.count; index++)
      if (path.blocks[index] == ip && path.calls[index] == call)
         return True;
   return False;
}

/* Later rounds take the way of the first. */
static Addr next_in_loop(void) {
   Bool is_between_rounds = path.count % path.round == 0;
   UInt rounds = path.count / path.round;
   if (is_between_rounds &&
       (rounds == MOST_ROUNDS || operation_count / rounds * (rounds + 1) > SHORT_LOOP ||
        path.count + path.round > LONGEST_TRACE))
      return 0;
   return path.blocks[path.count - path.round];
}

/* An inner loop gets a trace of its own. In its first function a trace ends where another begins,
   so that paths which meet share their code. */
static Addr next_block(const Guide *guide) {
   if (path.round)
      return next_in_loop();
   Ending ending = path.ending;
   Addr next = guide->successor(ending);
   if (!next || head_at(next)->is_unfit)
      return 0;
   UInt call = ending.kind == Ijk_Call  ? call_count
               : ending.kind == Ijk_Ret ? open_calls[innermost_call].outer
                                        : innermost_call;
   if (next == path.blocks[0] && !call && guide->mostly_loops()) {
      path.round = path.count;
      return next_in_loop();
   }
   const Trace *other = head_at(next)->trace;
   Bool joins = other && other->block_count >= SHORTEST_SHARED && ending.kind != Ijk_Ret;
   Bool goes_on = call ? operation_count < ENOUGH_IN_CALLEE : operation_count < ENOUGH && !joins;
   return goes_on && !has_passed(next, call) ? next : 0;
}

/* False if a block is beyond us, which is then the path's last. */
static Bool select_path(Addr head, const Guide *guide, UInt most_blocks) {
   path.count = path.round = 0;
   guide->begin(head);
   begin_trace(head);
   for (Addr ip = head; add_block(ip); join_blocks(path.ending, ip)) {
      ip = next_block(guide);
      if (!ip || path.count == most_blocks || !can_lead_to(path.ending, ip)) {
         end_trace(path.ending);
         return True;
      }
   }
   return False;
}

void make_trace(Head *head, const Guide *guide) {
   allow_all_lazy_marks();
   for (UInt most_blocks = LONGEST_TRACE; most_blocks;) {
      if (!select_path(head->ip, guide, most_blocks)) {
         most_blocks = path.count - 1;
      } else if (!is_beyond_us && !lazy_marks_suffice()) {
         continue;
      } else if (finish_trace(path.blocks, path.count)) {
         return;
      } else {
         most_blocks = path.count / 2;
      }
   }
   head->is_unfit = True;
}
