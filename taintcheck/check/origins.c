/* Finds the origin of a fresh byte from its address: the heap block or the stack frame that it lies
   in. This runs when the byte is first loaded or copied, since its frame may be gone by the time of
   a report. */
#include "check/origins.h"

#include "amd64/registers.h"
#include "areas/heap/heap.h"
#include "areas/site.h"
#include "areas/stack/frames.h"
#include "areas/stack/stack.h"
#include "base/hash.h"
#include "core/dispatch.h"
#include "objects/unwind.h"

#include "pub_tool_execontext.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_rangemap.h"
#include "pub_tool_threadstate.h"

static UInt stack_at(Addr ip) {
   return VG_(get_ECU_from_ExeContext)(VG_(make_depth_1_ExeContext_from_Addr)(ip));
}

static Origin origin_of_cell(const Cell *cell) {
   return make_origin(FROM_LOCAL, cell->id * ORIGIN_KINDS);
}

/* `*is_fixed` says whether the answer holds for each run of the frame's instruction. */
static Origin origin_in_frame(const Activation *frame, Addr addr, Range *same, Bool *is_fixed) {
   FrameRule rule;
   *same = (Range){addr, 1};
   *is_fixed = True;
   if (!code_gets_marks(frame->ip)) {
      *same = (Range){addr & -sizeof(Addr), sizeof(Addr)};
      return LEFTOVER_ORIGIN;
   }
   if (!frame_rule_at(frame->ip, &rule))
      return make_origin(FROM_FRAME, stack_at(frame->ip));
   if (!has_locals_under(&rule))
      return make_origin(FROM_FRAME, stack_at(rule.function->start));
   const FramePlan *plan = plan_for(object_at(frame->ip), &rule);
   FramePlace place = place_of(
      plan, &rule, rule.cfa_kind == CFA_FROM_RSP ? frame->stack_pointer : frame->frame_pointer);
   const Frame *record = place.cfa - sizeof(Addr) < HEAP_END ? frame_at(place.cfa) : NULL;
   *is_fixed = !plan->shape->prologue.is_realigned && !(record && record->dynamic);
   for (const Local *block = record ? record->dynamic : NULL; block; block = block->next) {
      if (range_holds(range_of(block->mark), addr, 1)) {
         *same = range_of(block->mark);
         return origin_of_cell(block->cell);
      }
   }
   const Cell *cell = plan->cell_count ? cell_at(plan, &place, addr, frame->ip) : NULL;
   Range variable = cell ? (Range){range_of_cell(cell, &place).start + cell->offset - cell->start,
                                   cell->variable->size}
                         : (Range){0, 0};
   if (range_holds(variable, addr, 1)) {
      *same = variable;
      return origin_of_cell(cell);
   }
   if (!plan->cell_count && addr < place.cfa)
      *same = (Range){addr, place.cfa - addr};
   return make_origin(FROM_FRAME, stack_at(plan->shape->start));
}

/* Padding is copied all the time, so the answers for each place of each frame are kept. */
enum { KNOWN_PLACES = 4096 };
static struct {
   Addr ip;
   Int offset, start; /* of the byte and of its range, from the frame's top */
   UInt size;
   Origin origin;
} known[KNOWN_PLACES];

static void forget_places(Object *unloading) {
   (void)unloading;
   VG_(memset)(known, 0, sizeof known);
}

static Origin known_origin_in_frame(const Activation *frame, Addr top, Addr addr, Range *same) {
   Int offset = (Int)(addr - top);
   typeof(*known) *place = &known[mix_in(frame->ip, offset) % KNOWN_PLACES];
   if (LIKELY(place->ip == frame->ip && place->offset == offset)) {
      *same = (Range){top + place->start, place->size};
      return place->origin;
   }
   Bool is_fixed = False;
   Origin origin = origin_in_frame(frame, addr, same, &is_fixed);
   if (is_fixed)
      *place = (typeof(*known)){frame->ip, offset, (Int)(same->start - top), same->size, origin};
   return origin;
}

/* 0 unless the byte lies in a frame of the running thread. */
static Origin origin_on_own_stack(Addr addr, Range *same) {
   ThreadId tid = VG_(get_running_tid)();
   const VexGuestAMD64State *values = latest_guest_state;
   if (!tid || !values || addr + VG_STACK_REDZONE_SZB < values->guest_RSP)
      return 0;
   UnwindRegisters frame = {values->guest_RIP, values->guest_RSP, values->guest_RBP};
   Addr top = find_frame_around(tid, addr, &frame);
   return top ? known_origin_in_frame(&(Activation){frame.ip, frame.sp, frame.fp, False}, top, addr,
                                      same)
              : 0;
}

static Origin origin_on_other_stack(Addr addr, Range *same) {
   Activation frame;
   Bool is_fixed = False;
   ThreadId owner = thread_with_stack_at(addr);
   if (owner != VG_INVALID_THREADID && addr + VG_STACK_REDZONE_SZB >= VG_(get_SP)(owner) &&
       find_activation(addr, &frame))
      return origin_in_frame(&frame, addr, same, &is_fixed);
   *same = (Range){addr & -sizeof(Addr), sizeof(Addr)};
   return LEFTOVER_ORIGIN;
}

/* Large ranges that the program has declared unset. Each has its origin, and above that the
   generation of the heap block that it lies in, which tells when the entry is out of date. */
static RangeMap *declared;

static UWord holder_of(Addr addr) { return heap_block_near(addr) >> 32 << 32; }

void declare_unset(Range range, Origin origin) {
   enum { LARGEST_STORED = 1 << 20 };
   if (range.size <= LARGEST_STORED) {
      make_unset(range.start, range.size, origin);
      return;
   }
   if (!declared)
      declared = VG_(newRangeMap)(VG_(malloc), "taintcheck.origins", VG_(free), 0);
   VG_(bindRangeMap)(declared, range.start, end_of(range) - 1, holder_of(range.start) | origin);
   make_fresh(range.start, range.size);
}

static Origin declared_origin(Addr addr, Range *same) {
   UWord first = 0, last = 0, value = 0;
   VG_(lookupRangeMap)(&first, &last, &value, declared, addr);
   *same = (Range){first, last + 1 - first};
   return value >> 32 << 32 == holder_of(addr) ? (Origin)value : 0;
}

static Origin origin_of_fresh(Addr addr, Range *same) {
   Mark block = heap_block_near(addr);
   const VexGuestAMD64State *values = latest_guest_state;
   /* A coroutine's stack may be a block. */
   Bool may_be_on_stack = !block || (values && range_holds(range_of(block), values->guest_RSP, 0));
   Origin origin = may_be_on_stack ? origin_on_own_stack(addr, same) : 0;
   if (!origin && UNLIKELY(declared))
      origin = declared_origin(addr, same);
   if (origin)
      return origin;
   if (!block)
      return origin_on_other_stack(addr, same);
   *same = may_be_on_stack || declared ? (Range){addr, 1} : range_of(block);
   return make_origin(FROM_HEAP, allocation_stack_of(block));
}

void origins_init(void) {
   validity_init(origin_of_fresh);
   objects_on_unload(forget_places);
}

void describe_origin(Origin origin, OriginFacts *facts) {
   static const HChar *const makers[ORIGIN_KINDS] = {[FROM_FRAME] = "a stack allocation",
                                                     [FROM_LOCAL] = "a stack allocation",
                                                     [FROM_HEAP] = "a heap allocation",
                                                     [FROM_REQUEST] = "a client request"};
   OriginKind kind = kind_of_origin(origin);
   *facts =
      (OriginFacts){.maker = makers[kind], .stack = origin - kind, .is_block = kind == FROM_HEAP};
   if (kind != FROM_LOCAL)
      return;
   const Cell *cell = cell_with_id(origin / ORIGIN_KINDS);
   facts->stack = stack_at(cell->kind == CELL_DYNAMIC ? cell->ip : cell->plan->shape->start);
   facts->local.kind = AREA_LOCAL;
   describe_cell(cell, &facts->local);
}
