/* A fast unwinder that finds the same frames as the core's, by caching the step to the caller for
   each return address. A frame that such a step cannot describe is left to the core. */
#include "objects/unwind.h"

#include "core/unwinding.h"
#include "objects/frame_index.h"
#include "objects/frame_rules.h"
#include "objects/object.h"
#include "objects/trails.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_execontext.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"
#include "pub_tool_vki.h"

enum { STEP_CACHE_SIZE = 1 << 13, FIRST_TABLE_SIZE = 1 << 10 };
/* The core's largest --num-callers, and the smallest stack in which it looks for callers. */
enum { MOST_FRAMES = 500, SMALLEST_STACK = 256 };

/* STEP_BY_GUESS is 0, so that a zeroed entry of the cache is correct for address 0. */
typedef enum { STEP_BY_GUESS, STEP_FROM_RSP, STEP_FROM_RBP, STEP_BY_CORE } StepKind;

typedef struct {
   Addr ip;
   Int cfa_offset;
   Short rbp_offset;
   UChar kind;
} Step;

/* Words can be read from `low` up to, but not at, `high`. */
typedef struct {
   Addr low, high;
} Bounds;

/* A stack is known by its 64-bit hash alone: among a million, the odds of a clash are 1 in 10^7. */
typedef struct {
   ULong hash;
   UInt ecu; /* the core's ExeContext number; 0 in an empty place */
} KnownStack;

Bool unwind_with_core;

static Step steps[STEP_CACHE_SIZE];
static Addr ips[MOST_FRAMES];

static struct {
   KnownStack *places;
   SizeT size, used;
} known;

/* The stack that was walked last. */
static struct {
   Addr thread_top, low, high;
   const NSegment *mapping;
} last;

/* The core keeps its mappings in one array that it edits in place. So a saved pointer into that
   shows, without a search, whether the stack is still mapped. */
static inline Bool is_on_last_stack(Addr thread_top, Addr sp) {
   const NSegment *mapping = last.mapping;
   return thread_top == last.thread_top && last.low <= sp && sp <= last.high && mapping &&
          mapping->start <= last.low && last.high <= mapping->end && mapping->hasR;
}

static __attribute__((noinline)) Bool find_stack(Addr thread_top, Addr sp) {
   last.thread_top = last.high = thread_top;
   last.low = 0;
   find_stack_limits(sp, &last.low, &last.high);
   last.mapping = VG_(am_find_nsegment)(sp);
   return is_on_last_stack(thread_top, sp);
}

static inline Bool find_bounds(ThreadId tid, Addr sp, Bounds *bounds) {
   Addr thread_top = VG_(thread_get_stack_max)(tid);
   if (UNLIKELY(!is_on_last_stack(thread_top, sp)) && !find_stack(thread_top, sp))
      return False;
   Addr below_red_zone = sp - VG_STACK_REDZONE_SZB;
   *bounds =
      (Bounds){VG_MAX(below_red_zone, last.mapping->start), VG_PGROUNDUP(last.high) - sizeof(Addr)};
   return below_red_zone + SMALLEST_STACK < bounds->high;
}

static Step find_step(Addr ip) {
   const CfiRow *row = cfi_row_at(ip);
   if (!row) {
      /* For code from a file, the core may have .debug_frame. */
      const NSegment *mapping = VG_(am_find_nsegment)(ip);
      Bool is_file_code = mapping && mapping->hasX && (mapping->kind & (SkFileC | SkFileV));
      return (Step){ip, 0, 0, is_file_code ? STEP_BY_CORE : STEP_BY_GUESS};
   }
   if (row->is_outermost)
      return (Step){ip, 0, 0, STEP_BY_GUESS};
   if (row->is_unusual || (row->cfa_kind != CFA_FROM_RSP && row->cfa_kind != CFA_FROM_RBP))
      return (Step){ip, 0, 0, STEP_BY_CORE};
   return (Step){ip, row->cfa_offset, row->rbp_offset,
                 row->cfa_kind == CFA_FROM_RSP ? STEP_FROM_RSP : STEP_FROM_RBP};
}

static inline Bool can_read(Bounds bounds, Addr addr) {
   return addr - bounds.low <= bounds.high - sizeof(Addr) - bounds.low;
}

/* With no unwind information, the core treats RBP as a frame pointer if it points into the stack,
   and otherwise takes the word at RSP as the return address. We do the same. */
static inline UnwindRegisters guess_caller(UnwindRegisters frame, Bounds bounds) {
   if (can_read(bounds, frame.fp)) {
      const Addr *link = (const Addr *)frame.fp;
      return (UnwindRegisters){link[1], (Addr)(link + 2), link[0]};
   }
   if (frame.sp < bounds.high)
      return (UnwindRegisters){*(const Addr *)frame.sp, frame.sp + sizeof(Addr), frame.fp};
   return (UnwindRegisters){0, 0, 0};
}

/* False if the step leads outside the stack. */
static inline Bool take_step(const Step *step, Bounds bounds, UnwindRegisters *frame) {
   Addr cfa = (step->kind == STEP_FROM_RSP ? frame->sp : frame->fp) + step->cfa_offset;
   Addr return_slot = cfa - sizeof(Addr);
   Addr rbp_slot = cfa + step->rbp_offset;
   if (UNLIKELY(!can_read(bounds, return_slot)))
      return False;
   if (step->rbp_offset != 0) {
      if (UNLIKELY(rbp_slot < bounds.low))
         return False;
      frame->fp = *(const Addr *)rbp_slot;
   }
   frame->ip = *(const Addr *)return_slot;
   frame->sp = cfa;
   return True;
}

static __attribute__((noinline)) UnwindRegisters ask_core(UnwindRegisters frame, Bounds bounds) {
   return step_by_core(&frame, bounds.low, bounds.high) ? frame : guess_caller(frame, bounds);
}

Bool step_to_caller(UnwindRegisters *frame, Addr low, Addr high, Bool *is_for_core) {
   Step step = find_step(frame->ip);
   *is_for_core = step.kind == STEP_BY_CORE;
   return step.kind != STEP_BY_GUESS && !*is_for_core && low + sizeof(Addr) <= high &&
          take_step(&step, (Bounds){low, high + 1}, frame);
}

static inline ULong mix(ULong hash, Addr ip) {
   hash = (hash ^ ip) * 0x9E3779B97F4A7C15ULL;
   return hash ^ hash >> 32;
}

/* The state of a walk, from which it can be continued. */
typedef struct {
   UnwindRegisters frame; /* the latest in `ips` */
   Addr fp_slot;          /* where its RBP was read; 0 if that was before the trail began */
   UInt count;
   ULong hash;
} Walk;

/* Adds one frame; False at the end of the stack. `trail`, if there is one, records every word that
   the step depends on. */
static inline Bool add_caller(Walk *walk, Bounds bounds, Trail *trail) {
   UnwindRegisters *frame = &walk->frame;
   Step *step = &steps[frame->ip % STEP_CACHE_SIZE];
   if (UNLIKELY(step->ip != frame->ip))
      *step = find_step(frame->ip);
   Addr callee_sp = frame->sp;
   Bool is_by_rule = (step->kind == STEP_FROM_RSP || step->kind == STEP_FROM_RBP) &&
                     take_step(step, bounds, frame);
   if (trail && (step->kind != STEP_FROM_RSP || !is_by_rule))
      trail_needs_fp(trail, walk->fp_slot);
   if (LIKELY(is_by_rule)) {
      walk->fp_slot = step->rbp_offset ? frame->sp + step->rbp_offset : walk->fp_slot;
   } else if (step->kind == STEP_BY_CORE) {
      *frame = ask_core(*frame, bounds);
      if (trail)
         trail_abandon(trail);
   } else {
      walk->fp_slot = can_read(bounds, frame->fp) ? frame->fp : walk->fp_slot;
      *frame = guess_caller(*frame, bounds);
   }
   if (trail && frame->sp)
      trail_add(trail, frame->sp - sizeof(Addr));
   if (frame->ip <= 1 || frame->sp <= callee_sp)
      return False;
   ips[walk->count++] = --frame->ip; /* from the return address into the call */
   walk->hash = mix(walk->hash, frame->ip);
   return True;
}

/* Does what add_caller does to the registers, in the common case of a cached rule that leads to a
   caller. False in any other case, after which `frame` is of no use. */
static inline Bool take_cached_step(UnwindRegisters *frame, Bounds bounds) {
   const Step *step = &steps[frame->ip % STEP_CACHE_SIZE];
   Addr callee_sp = frame->sp;
   if (UNLIKELY(step->ip != frame->ip ||
                (step->kind != STEP_FROM_RSP && step->kind != STEP_FROM_RBP) ||
                !take_step(step, bounds, frame) || frame->ip <= 1 || frame->sp <= callee_sp))
      return False;
   frame->ip--;
   return True;
}

static inline Bool walk_until(UInt depth, Walk *walk, Bounds bounds, Trail *trail) {
   while (walk->count < depth)
      if (!add_caller(walk, bounds, trail))
         return False;
   return True;
}

static inline KnownStack *place_of(ULong hash) {
   SizeT index = hash & (known.size - 1);
   while (known.places[index].hash != hash && known.places[index].ecu != 0)
      index = (index + 1) & (known.size - 1);
   return &known.places[index];
}

static void start_table(SizeT size) {
   known.places = VG_(calloc)("objects.stacks", size, sizeof(KnownStack));
   known.size = size;
}

static void grow_table(void) {
   KnownStack *old = known.places;
   SizeT old_size = known.size;
   start_table(2 * old_size);
   for (SizeT i = 0; i < old_size; i++)
      if (old[i].ecu != 0)
         *place_of(old[i].hash) = old[i];
   VG_(free)(old);
}

static UInt add_stack(ULong hash, UInt count) {
   if (++known.used * 2 > known.size)
      grow_table();
   UInt ecu = VG_(get_ECU_from_ExeContext)(VG_(make_ExeContext_from_StackTrace)(ips, count));
   *place_of(hash) = (KnownStack){hash, ecu};
   return ecu;
}

static UInt number_of_stack(const Walk *walk) {
   UInt ecu = place_of(walk->hash)->ecu;
   return LIKELY(ecu != 0) ? ecu : add_stack(walk->hash, walk->count);
}

static void forget_steps(Object *object) {
   trails_forget();
   for (UInt i = 0; i < STEP_CACHE_SIZE; i++)
      if (object->start <= steps[i].ip && steps[i].ip < object->end)
         steps[i] = (Step){0};
}

/* The core may archive the stacks that run through an unloaded object. The same addresses then make
   a new stack, so our numbers are out of date. */
static void forget_stacks(Object *unloading) {
   forget_steps(unloading);
   VG_(free)(known.places);
   known.used = 0;
   start_table(FIRST_TABLE_SIZE);
}

static void start_tables(void) {
   start_table(FIRST_TABLE_SIZE);
   objects_on_load(forget_steps);
   objects_on_unload(forget_stacks);
}

static __attribute__((noinline)) Addr walk_to_frame_around(Addr addr, UnwindRegisters *frame,
                                                           Bounds bounds) {
   if (UNLIKELY(!known.places))
      start_tables();
   for (Walk walk = {.frame = *frame}; add_caller(&walk, bounds, NULL); walk.count = 0) {
      if (addr < walk.frame.sp)
         return walk.frame.sp;
      *frame = walk.frame;
   }
   return 0;
}

Addr find_frame_around(ThreadId tid, Addr addr, UnwindRegisters *frame) {
   Bounds bounds;
   if (!find_bounds(tid, frame->sp, &bounds) || addr >= bounds.high)
      return 0;
   for (UnwindRegisters caller = *frame; take_cached_step(&caller, bounds); *frame = caller)
      if (addr < caller.sp)
         return caller.sp;
   return walk_to_frame_around(addr, frame, bounds);
}

/* Walks on to the end, and leaves a trail from where the walk stands. */
static UInt finish_walk(Walk *walk, UWord hint, UInt depth, Bounds bounds) {
   Trail *trail = trail_begin(walk->hash, hint, walk->frame.sp, walk->frame.fp, bounds.high);
   walk->fp_slot = 0;
   walk_until(depth, walk, bounds, trail);
   return trail_end(trail, number_of_stack(walk));
}

/* At a function's entry, which is where most stacks are recorded, the caller is at hand. */
static inline UWord hint_at(Addr ip, Addr sp) {
   const Step *step = &steps[ip % STEP_CACHE_SIZE];
   return LIKELY(step->cfa_offset == sizeof(Addr)) ? *(const Addr *)sp : ip;
}

/* For a stack that no trail leads through from its very start. Too many stacks may share that
   start, so only some get such a trail. The others unwind their innermost frames, which vary most,
   and the hash of those picks a trail for the rest. */
static __attribute__((noinline)) UInt walk_stack(Addr ip, Addr sp, Addr fp, Bounds bounds) {
   enum { INNERMOST = 4, WALKS_PER_WHOLE_TRAIL = 31 };
   static UInt walks;
   if (UNLIKELY(!known.places))
      start_tables();
   UInt depth = VG_MIN(VG_(clo_backtrace_size), MOST_FRAMES);
   Walk walk = {{ips[0] = ip, sp, fp}, 0, 1, mix(1, ip)};
   if (++walks % WALKS_PER_WHOLE_TRAIL == 0)
      return finish_walk(&walk, hint_at(ip, sp), depth, bounds);
   if (!walk_until(VG_MIN(depth, INNERMOST), &walk, bounds, NULL))
      return number_of_stack(&walk);
   UInt ecu = stack_by_trail(walk.hash, walk.hash, walk.frame.sp, walk.frame.fp, bounds.high);
   return ecu != 0 ? ecu : finish_walk(&walk, walk.hash, depth, bounds);
}

UInt record_stack(ThreadId tid, Addr ip, Addr sp, Addr fp) {
   Bounds bounds;
   if (UNLIKELY(unwind_with_core || VG_(clo_merge_recursive_frames) != 0 ||
                !find_bounds(tid, sp, &bounds)))
      return VG_(get_ECU_from_ExeContext)(VG_(record_ExeContext)(tid, 0));
   UInt ecu = stack_by_trail(mix(1, ip), hint_at(ip, sp), sp, fp, bounds.high);
   return LIKELY(ecu != 0) ? ecu : walk_stack(ip, sp, fp, bounds);
}
