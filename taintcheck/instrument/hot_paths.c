/* Reads the log of each burst. A block that often runs outside any trace becomes a head, and its
   trace goes the way that most of its runs in that log went. */
#include "instrument/hot_paths.h"

#include "areas/stack/late_marks.h"
#include "backend/sampling.h"
#include "base/hash.h"
#include "base/options.h"
#include "base/stats.h"
#include "instrument/tracing.h"
#include "objects/object.h"

#include "pub_tool_libcbase.h"

/* In blocks that run outside traces. */
enum { FIRST_PAUSE = 1 << 21, SHORTEST_PAUSE = 1 << 17, LONGEST_PAUSE = 1 << 22 };
/* In runs of a block. One burst alone may have met a short loop. */
enum { HOT = 8000, LEAST_BURSTS = 2 };
/* A burst with fewer runs outside traces tells little about where those are. */
enum { FEWEST_MISSES = 256 };
enum { MOST_RUNS = 128 };

static const Addr *burst;
static UInt burst_number, pause = SHORTEST_PAUSE;

/* The places in the log that the runs of the head have come to, if they have kept to the path. */
static UShort runs[MOST_RUNS];
static UInt run_count, first_run_count;

static void find_runs(Addr head) {
   run_count = 0;
   for (UInt place = 0; place < BURST_LENGTH - 1 && run_count < MOST_RUNS; place++)
      if (burst[place] == head)
         runs[run_count++] = place;
   first_run_count = run_count;
}

static UInt runs_that_go_to(Addr ip) {
   UInt count = 0;
   for (UInt index = 0; index < run_count; index++)
      count += runs[index] + 1 < BURST_LENGTH && burst[runs[index] + 1] == ip;
   return count;
}

static Addr commonest_successor(Ending ending) {
   (void)ending;
   if (run_count && runs[run_count - 1] == BURST_LENGTH - 1) {
      run_count--;
      first_run_count--;
   }
   Addr best = 0;
   UInt most = 0;
   for (UInt index = 0; index + most < run_count; index++) {
      Addr next = burst[runs[index] + 1];
      UInt count = next == best ? 0 : runs_that_go_to(next);
      if (count > most)
         best = next, most = count;
   }
   if (best == WENT_CAREFUL || 2 * most < run_count || 4 * most < first_run_count ||
       !block_of(head_at(best)))
      return 0;
   UInt kept = 0;
   for (UInt index = 0; index < run_count; index++)
      if (burst[runs[index] + 1] == best)
         runs[kept++] = runs[index] + 1;
   run_count = kept;
   /* One unset register that it reads would bar the whole trace. */
   return 2 * runs_that_go_to(WENT_CAREFUL) > run_count ? 0 : best;
}

static Bool most_runs_loop(void) { return 3 * run_count >= 2 * first_run_count; }

/* How many blocks of the log, from that place on, the trace would have run. */
static UInt length_covered(const Trace *trace, UInt place) {
   UInt length = 1;
   while (length < trace->block_count && place + length < BURST_LENGTH &&
          burst[place + length] == trace->blocks[length])
      length++;
   return length;
}

/* A large program is warm in so many places that traces would not pay for them all. So the more
   there are, the hotter the next must be, and the more seldom we look for it. */
static ULong reluctance(void) {
   enum { DOUBLED_AT = 2000 };
   return 1 + stats.blocks_in_traces * stats.blocks_in_traces / DOUBLED_AT / DOUBLED_AT;
}

/* `weight` is how many runs one in the log stands for. */
static Bool warms_to_hot(Head *head, UInt weight) {
   head->heat += weight;
   head->bursts += head->latest_burst != burst_number && head->bursts < LEAST_BURSTS;
   head->latest_burst = burst_number;
   return head->heat >= HOT * reluctance() && head->bursts >= LEAST_BURSTS;
}

/* From now on its blocks count only the runs that the trace does not take. */
static void cool(const Trace *trace) {
   for (UInt index = 1; index < trace->block_count; index++)
      head_at(trace->blocks[index])->heat = 0;
}

static Bool heat_up(Head *head, UInt place, UInt weight) {
   static const Guide guide = {find_runs, commonest_successor, most_runs_loop};
   if (!warms_to_hot(head, weight) || place >= BURST_LENGTH - LONGEST_TRACE || !block_of(head))
      return False;
   make_trace(head, &guide);
   if (head->trace)
      cool(head->trace);
   return head->trace != NULL;
}

/* The first place from there on whose block would have run outside any trace. */
static UInt next_miss(UInt place) {
   while (place < BURST_LENGTH) {
      const Head *head = burst[place] == WENT_CAREFUL ? NULL : head_at(burst[place]);
      if (head && !head->trace && !head->is_unfit)
         break;
      place += head && head->trace ? length_covered(head->trace, place) : 1;
   }
   return place;
}

/* Bursts come often while they lead to traces. */
static UInt read_burst(const Addr *log) {
   if (!may_make_traces())
      return LONGEST_PAUSE;
   burst = log;
   burst_number++;
   UInt misses = FEWEST_MISSES;
   for (UInt place = next_miss(0); place < BURST_LENGTH; place = next_miss(place + 1))
      misses++;
   Bool has_made_any = False;
   for (UInt place = next_miss(0); place < BURST_LENGTH; place = next_miss(place)) {
      Bool has_made = heat_up(head_at(log[place]), place, pause / misses);
      has_made_any |= has_made;
      place += !has_made;
   }
   pause = has_made_any ? pause - pause / 4 : pause + pause / 4;
   pause = VG_MIN(VG_MAX(pause, SHORTEST_PAUSE * reluctance()), LONGEST_PAUSE);
   return pause;
}

/* With --second-tier=always there is no log, so the path is a guess, and another one each time. It
   keeps to its object, whose blocks the core discards together. */

enum { LONGEST_GUESS = 12 };
static Addr guessed_head;
static UInt guessed_count;

static void begin_guess(Addr head) {
   guessed_head = head;
   guessed_count = 0;
}

static Addr guess_successor(Ending ending) {
   Bool branches = ending.guard && mix_in(head_at(guessed_head)->heat, ending.after) >> 63;
   Value target = branches ? ending.if_guard : ending.target;
   Addr next = ending.kind == Ijk_Ret ? expected_return()
               : is_constant(target)  ? (Addr)constant_in(target)
                                      : 0;
   const Object *object = object_at(guessed_head);
   return ++guessed_count < LONGEST_GUESS && range_holds(object->code, next, 1) ? next : 0;
}

static Bool always_loops(void) { return True; }

static void trace_at_once(Addr ip) {
   static const Guide guide = {begin_guess, guess_successor, always_loops};
   Bool may_trace = may_make_traces() && object_at(ip);
   Head *head = head_at(ip);
   if (may_trace && block_of(head))
      make_trace(head, &guide);
   else
      head->is_unfit = True;
}

/* A new object may replace a function that a guess has taken in. If that has never run, the core
   has no block of it to discard, and so would not tell us. */
static void drop_guesses(Object *object) {
   (void)object;
   drop_traces();
}

void hot_paths_init(void) {
   local_rules = rules_for_late_marks;
   if (options.second_tier == TRACES_IF_HOT) {
      start_sampling((Sampler){.after_burst = read_burst}, FIRST_PAUSE);
   } else if (options.second_tier == TRACES_ALWAYS) {
      start_sampling((Sampler){.before_block = trace_at_once}, 0);
      objects_on_load(drop_guesses);
   }
}
