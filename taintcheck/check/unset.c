/* An unset mark can outlive a write that we did not see, and a collector follows unset words on
   purpose. So a pointer with such a mark is reported only with more evidence: it leads nowhere, or
   its function has used the variable by name. */
#include "check/unset.h"

#include "analysis/frame_uses.h"
#include "analysis/idioms.h"
#include "areas/area.h"
#include "areas/heap/heap.h"
#include "areas/stack/plan.h"
#include "areas/stack/stack.h"
#include "base/options.h"
#include "check/origins.h"
#include "marks/address_space.h"

#include "pub_tool_execontext.h"
#include "pub_tool_stacktrace.h"
#include "pub_tool_threadstate.h"

static Bool are_locals_distrusted;

void distrust_unset_locals(void) { are_locals_distrusted = True; }

static Bool leads_nowhere(Addr addr) {
   return is_heap_address(addr) ? !heap_block_near(addr)
                                : addr >= HEAP_END || !mapped_bytes(addr, 1);
}

/* Whether an instruction up to `ip` reads the variable or takes its address. */
static Bool is_named_before(const Cell *cell, Addr ip) {
   FrameUses uses = uses_between(cell->plan->shape, cell->offset, end_of_variable(cell));
   FOR_EACH_USE(use, uses) {
      if (use->is_direct && use->ip <= ip && use->kinds & (USE_READS | USE_TAKES_ADDRESS))
         return True;
   }
   return False;
}

static Bool has_been_used_by_name(const Cell *cell) {
   enum { DEEPEST = 16 };
   Addr ips[DEEPEST];
   UInt count = VG_(get_StackTrace)(VG_(get_running_tid)(), ips, DEEPEST, NULL, NULL, 0);
   for (UInt index = 0; index < count; index++)
      if (function_at(ips[index]) == cell->plan->shape && is_named_before(cell, ips[index]))
         return True;
   return returns_from_frame(cell->plan->shape, cell->offset, end_of_variable(cell));
}

Bool is_surely_unset(Pointer pointer) {
   UInt origin = origin_of_unset(pointer.mark);
   /* An unset word of a block holds zeros, or the byte of --malloc-fill. */
   if (entry_of(pointer.mark) == UNSET_IN_BLOCK)
      return leads_nowhere(pointer.addr) && VG_(is_plausible_ECU)(origin) &&
             VG_(get_ExeContext_from_ECU)(origin);
   if (origin >= cell_count() || cell_with_id(origin)->kind != CELL_VARIABLE)
      return False;
   return leads_nowhere(pointer.addr) ||
          (!are_locals_distrusted && has_been_used_by_name(cell_with_id(origin)));
}

void survey_with_origin(Pointer pointer, Scene *scene) {
   survey_scene(pointer, scene);
   if (!is_unset_pointer(pointer))
      return;
   UInt origin = origin_of_unset(pointer.mark);
   describe_origin(entry_of(pointer.mark) == UNSET_IN_BLOCK
                      ? make_origin(FROM_HEAP, origin)
                      : make_origin(FROM_LOCAL, origin * ORIGIN_KINDS),
                   &scene->origin);
}

void count_as_set(Range range) {
   if (checks_values()) {
      make_set(range.start, mapped_bytes(range.start, range.size));
      return;
   }
   /* Allocators say this of huge ranges, and only the marks of locals could mislead. */
   if (thread_with_stack_at(range.start) == VG_INVALID_THREADID)
      return;
   Addr end = range.start + mapped_bytes(range.start, range.size);
   for (Addr addr = range.start & -sizeof(Mark); addr < end; addr += sizeof(Mark))
      if (has_unset_entry(*(Mark *)shadow_of(addr)))
         *(Mark *)shadow_of(addr) = NO_MARK;
}
