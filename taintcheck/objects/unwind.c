/* Walks the stack as the core does, to the same frames, but with one cached step for each return
   address. A frame that such a step cannot describe is left to the core. */
#include "objects/unwind.h"

#include "core/unwinding.h"
#include "objects/frame_index.h"
#include "objects/frame_rules.h"
#include "objects/object.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_execontext.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"
#include "pub_tool_vki.h"

enum { STEP_CACHE_SIZE = 1 << 13, FIRST_TABLE_SIZE = 1 << 10 };
/* The core's largest --num-callers, and the least stack in which it looks for callers. */
enum { MOST_FRAMES = 500, SMALLEST_STACK = 256 };

/* STEP_BY_GUESS is 0, so that an empty cache is right about address 0. */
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
   UInt ecu; /* 0 in an empty place */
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

/* The core's records of mappings are one array that it edits in place. So a kept pointer into it
   shows, without a search, whether the stack is still all there. */
static Bool is_on_last_stack(Addr thread_top, Addr sp) {
   const NSegment *mapping = last.mapping;
   return thread_top == last.thread_top && last.low <= sp && sp <= last.high && mapping &&
          mapping->start <= last.low && last.high <= mapping->end && mapping->hasR;
}

static Bool find_bounds(ThreadId tid, Addr sp, Bounds *bounds) {
   Addr thread_top = VG_(thread_get_stack_max)(tid);
   if (UNLIKELY(!is_on_last_stack(thread_top, sp))) {
      last.thread_top = last.high = thread_top;
      last.low = 0;
      find_stack_limits(sp, &last.low, &last.high);
      last.mapping = VG_(am_find_nsegment)(sp);
      if (!is_on_last_stack(thread_top, sp))
         return False;
   }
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

/* With no rule, the core takes RBP for a frame pointer if it can be one, and otherwise the word
   at RSP for a return address. */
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

/* Fills `ips` and returns their number. */
static inline UInt walk(UnwindRegisters frame, Bounds bounds, ULong *hash) {
   UInt depth = VG_MIN(VG_(clo_backtrace_size), MOST_FRAMES);
   ULong sum = 1;
   UInt count = 0;
   for (;;) {
      ips[count++] = frame.ip;
      sum = mix(sum, frame.ip);
      if (count >= depth)
         break;
      Step *step = &steps[frame.ip % STEP_CACHE_SIZE];
      if (UNLIKELY(step->ip != frame.ip))
         *step = find_step(frame.ip);
      Addr callee_sp = frame.sp;
      if (UNLIKELY(step->kind == STEP_BY_CORE))
         frame = ask_core(frame, bounds);
      else if (step->kind == STEP_BY_GUESS || !take_step(step, bounds, &frame))
         frame = guess_caller(frame, bounds);
      if (frame.ip <= 1 || frame.sp <= callee_sp)
         break;
      frame.ip--; /* from the return address into the call */
   }
   *hash = sum;
   return count;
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

static void forget_steps(Object *object) {
   for (UInt i = 0; i < STEP_CACHE_SIZE; i++)
      if (object->start <= steps[i].ip && steps[i].ip < object->end)
         steps[i] = (Step){0};
}

/* The core may set aside the stacks that run through an unloaded object, so that the same
   addresses make a new one. */
static void forget_stacks(Object *unloading) {
   forget_steps(unloading);
   VG_(free)(known.places);
   known.used = 0;
   start_table(FIRST_TABLE_SIZE);
}

UInt record_stack(ThreadId tid, Addr ip, Addr sp, Addr fp) {
   if (UNLIKELY(!known.places)) {
      start_table(FIRST_TABLE_SIZE);
      objects_on_load(forget_steps);
      objects_on_unload(forget_stacks);
   }
   Bounds bounds;
   if (unwind_with_core || VG_(clo_merge_recursive_frames) != 0 || !find_bounds(tid, sp, &bounds))
      return VG_(get_ECU_from_ExeContext)(VG_(record_ExeContext)(tid, 0));
   ULong hash;
   UInt count = walk((UnwindRegisters){ip, sp, fp}, bounds, &hash);
   UInt ecu = place_of(hash)->ecu;
   return LIKELY(ecu != 0) ? ecu : add_stack(hash, count);
}
