/* The core unwinds; layouts then say what lies in each frame. */
#include "areas/stack.h"

#include "areas/frames.h"
#include "areas/heap.h"
#include "core/memory.h"
#include "options.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_stacktrace.h"
#include "pub_tool_threadstate.h"

#include "libvex_guest_amd64.h"

#define DEEPEST_WALK 500
/* Anything deeper is likely to be one call's alloca, and says nothing about the next call. */
#define DEEPEST_LEARNED (1 << 16)

Range stack_of_thread(ThreadId tid) {
   SizeT size = VG_(thread_get_stack_size)(tid);
   Addr top = VG_(thread_get_stack_max)(tid) + 1;
   /* To the core, a stack from malloc takes in all of the heap below it. */
   Mark block = heap_block_near(top - VKI_PAGE_SIZE - 1);
   return block ? range_of(block) : (Range){top - size, size};
}

ThreadId thread_with_stack_at(Addr addr) {
   ThreadId tid = VG_INVALID_THREADID;
   Addr stack_pointer = 0;
   Addr top = 0;
   VG_(thread_stack_reset_iter)(&tid);
   while (VG_(thread_stack_next)(&tid, &stack_pointer, &top))
      if (range_holds(stack_of_thread(tid), addr, 1))
         return tid;
   return VG_INVALID_THREADID;
}

typedef struct {
   Addr ip, stack_pointer, frame_pointer;
   Bool is_innermost;
} Activation;

/* The call whose frame holds `addr`. The innermost one also owns its red zone. */
static Bool find_activation(Addr addr, Activation *found) {
   static Addr ips[DEEPEST_WALK], sps[DEEPEST_WALK], fps[DEEPEST_WALK];
   ThreadId owner = thread_with_stack_at(addr);
   ThreadId tid = owner != VG_INVALID_THREADID ? owner : VG_(get_running_tid)();
   if (tid == VG_INVALID_THREADID)
      return False;
   UInt count = VG_(get_StackTrace)(tid, ips, DEEPEST_WALK, sps, fps, 0);
   for (UInt index = 0; index + 1 < count; index++) {
      Addr bottom = sps[index] - (index ? 0 : VG_STACK_REDZONE_SZB);
      /* From a handler on an alternate stack, the walk jumps to the thread's own. */
      if (addr >= bottom && addr < sps[index + 1] && thread_with_stack_at(sps[index]) == owner) {
         *found = (Activation){ips[index], sps[index], fps[index], index == 0};
         return True;
      }
   }
   return False;
}

SizeT size_of_variable(Mark mark) {
   const Cell *cell = cell_of_local(mark);
   return cell->kind == CELL_VARIABLE ? cell->variable->size : cell->kind == CELL_FRAME ? 0 : ~0UL;
}

void frame_mark_reach_down(Mark mark, Addr addr) {
   Cell *cell = cell_of_local(mark);
   if (cell->kind != CELL_FRAME)
      return;
   Range range = range_of(mark);
   Addr top = range.start + range.size;
   Addr bottom = addr;
   Activation activation = {0};
   if (find_activation(top, &activation))
      bottom = activation.stack_pointer - (activation.is_innermost ? VG_STACK_REDZONE_SZB : 0);
   else if (top - addr > (SizeT)VG_(clo_max_stackframe))
      return;
   if (addr < bottom)
      return;
   bottom = VG_MIN(addr, VG_MAX(bottom, activation.stack_pointer));
   mark_set_range(mark, (Range){bottom, top - bottom});
   if (top - bottom <= DEEPEST_LEARNED)
      cell->start = VG_MIN(cell->start, cell->end - (Int)(top - bottom));
}

static Bool are_stacks_copied;

/* Such a copy runs from one local to another, and its length's mark shows that. */
static Bool ends_at_other_local(Pointer pointer, SizeT size) {
   Pointer length = {0, NO_MARK};
   ThreadId tid = VG_(get_running_tid)();
   PtrdiffT rdx = offsetof(VexGuestAMD64State, guest_RDX);
   VG_(get_shadow_regs_area)(tid, (UChar *)&length.addr, 0, rdx, sizeof length.addr);
   VG_(get_shadow_regs_area)(tid, (UChar *)&length.mark, 1, rdx, sizeof length.mark);
   Mark end = pointer.mark + length.mark;
   return length.addr == size && length.mark &&
          (!end || (mark_state(end) == MARK_IS_LIVE && info_of(end)->kind == AREA_LOCAL));
}

Bool is_copy_of_stack(Pointer pointer, SizeT size) {
   enum { WIDEST_INSTRUCTION = 32 };
   Range stack = stack_of_thread(VG_(get_running_tid)());
   if (size <= WIDEST_INSTRUCTION || !range_holds(stack, pointer.addr, size))
      return False;
   if (ends_at_other_local(pointer, size))
      return are_stacks_copied = True;
   return are_stacks_copied && size_of_variable(pointer.mark) <= SCALAR_SIZE;
}

Bool is_in_restored_frame(Pointer pointer) {
   const Cell *cell = cell_of_local(pointer.mark);
   Bool is_at_known_offset = cell->kind == CELL_VARIABLE && !cell->layout->shape->is_realigned;
   /* A parameter lies above its frame's return address. */
   Addr lowest = pointer.addr - (cell->end > 0 ? cell->end + sizeof(Addr) : 0);
   SizeT reach = is_at_known_offset ? pointer.addr - cell->start - lowest : VG_(clo_max_stackframe);
   return lowest < HEAP_END - reach && is_lowest_frame_restored((Range){lowest, reach});
}

Bool is_in_released_slot(Pointer pointer, SizeT size) {
   const Cell *cell = cell_of_local(pointer.mark);
   Range frame = range_of(pointer.mark);
   Addr return_slot = frame.start + frame.size - cell->end - sizeof(Addr);
   Activation activation;
   return cell->kind == CELL_FRAME && pointer.addr >= frame.start &&
          pointer.addr + size <= return_slot && find_activation(pointer.addr, &activation) &&
          activation.is_innermost && pointer.addr + size <= activation.stack_pointer;
}

static const HChar *name_of_function(FrameLayout *layout) {
   const HChar *name = NULL;
   if (!layout->name && layout->info && layout->info->name)
      layout->name = layout->info->name;
   if (!layout->name && object_at(layout->shape->start) == layout->object &&
       VG_(get_fnname)(VG_(current_DiEpoch)(), layout->shape->start, &name))
      layout->name = VG_(strdup)("taintcheck.function", name);
   return layout->name;
}

/* `facts` has the cell's range, if it has any. */
static void describe_cell(const Cell *cell, AreaFacts *facts) {
   FrameLayout *layout = cell->layout;
   facts->ending = "Its function has returned";
   if (cell->kind == CELL_VARIABLE) {
      facts->noun = cell->variable->is_parameter ? "parameter" : "local variable";
      facts->declaration = cell->variable->declaration;
      facts->range.start += cell->offset - cell->start;
      facts->range.size = cell->variable->size;
      return;
   }
   facts->noun = "stack frame";
   facts->object = layout->object->path;
   facts->declaration.function = name_of_function(layout);
   if (cell->kind == CELL_DYNAMIC) {
      Bool is_array = dynamic_array_declaration(layout->object, cell->ip, &facts->declaration);
      facts->noun = is_array ? "variable-length array" : "alloca block";
      facts->ending = "Its function has returned, or its scope has ended";
   }
}

void local_describe(AreaFacts *facts) { describe_cell(cell_of_local(facts->mark), facts); }

static AreaFacts facts_of(const Cell *cell, Range range, const Frame *frame) {
   AreaFacts facts = {.kind = AREA_LOCAL, .has_range = True, .range = range};
   for (const Local *local = frame ? frame->fixed : NULL; local; local = local->next)
      if (local->cell->variable == cell->variable && !local->guessing_site)
         facts.mark = local->mark;
   describe_cell(cell, &facts);
   return facts;
}

static AreaFacts local_in(const Activation *activation, Object *object, const FrameRule *rule,
                          Addr addr) {
   FrameLayout *layout = layout_for(object, rule);
   Addr base =
      rule->cfa_kind == CFA_FROM_RSP ? activation->stack_pointer : activation->frame_pointer;
   FramePlace place = place_of(layout, rule, base);
   const Frame *frame = place.cfa - sizeof(Addr) < HEAP_END ? frame_at(place.cfa) : NULL;
   for (const Local *block = frame ? frame->dynamic : NULL; block; block = block->next) {
      AreaFacts facts = facts_of(block->cell, range_of(block->mark), NULL);
      facts.mark = block->mark;
      if (range_holds(facts.range, addr, 1))
         return facts;
   }
   const Cell *cell = cell_at(layout, &place, addr, activation->ip);
   AreaFacts facts = cell ? facts_of(cell, range_of_cell(cell, &place), frame) : (AreaFacts){0};
   if (!layout->cell_count) {
      Addr top = place.origin + layout->whole->end;
      Addr bottom = VG_MIN(top, VG_MIN(addr, activation->stack_pointer));
      facts = facts_of(layout->whole, (Range){bottom, top - bottom}, frame);
   }
   return range_holds(facts.range, addr, 1) ? facts : (AreaFacts){.kind = AREA_NONE};
}

AreaFacts local_at(Addr addr) {
   Activation activation;
   FrameRule rule;
   if (!options.check_stack || thread_with_stack_at(addr) == VG_INVALID_THREADID ||
       !find_activation(addr, &activation) || !object_gets_marks(object_at(activation.ip)) ||
       !frame_rule_at(activation.ip, &rule) || !has_locals_under(&rule))
      return (AreaFacts){.kind = AREA_NONE};
   return local_in(&activation, object_at(activation.ip), &rule, addr);
}
