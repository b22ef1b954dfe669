/* Allows a collector's scan of its roots. That starts from a scalar, or from registers that were
   saved in order to be scanned. Without debug information, we cannot tell what it starts from. */
#include "check/allowances/scans.h"

#include "analysis/idioms.h"
#include "areas/globals/symbols.h"
#include "areas/heap/heap.h"
#include "areas/stack/frames.h"
#include "areas/stack/stack.h"
#include "base/options.h"
#include "check/scanning.h"
#include "check/unset.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"

static Bool is_in_same_mapping(Addr one, Addr other) {
   if (is_heap_address(one)) {
      Mark block = heap_block_near(one);
      return block && range_holds(range_of(block), other, 1);
   }
   Object *object = object_at(one);
   return object ? object == object_at(other)
                 : VG_(am_find_nsegment)(one) == VG_(am_find_nsegment)(other);
}

/* A scan asks for every word, so the last answer is kept. */
static Bool is_filled_with_registers(Mark mark) {
   enum { SMALLEST = 5 * sizeof(Addr), LARGEST = 32 * sizeof(Addr) };
   static const Cell *asked_about;
   static Bool answer;
   const Cell *cell = cell_of_local(mark);
   if (cell != asked_about)
      answer = size_of_variable(mark) >= SMALLEST && size_of_variable(mark) <= LARGEST &&
               copies_callee_saved_registers(cell->plan->shape);
   asked_about = cell;
   return answer;
}

static Bool may_be_scan(const Access *access) {
   return is_word_read(access) &&
          is_in_same_mapping(range_of(access->pointer.mark).start, access->pointer.addr);
}

static Bool is_local(const Access *access) {
   return info_of(access->pointer.mark)->kind == AREA_LOCAL;
}

Bool is_scan_from_scalar(Access *access) {
   Mark mark = access->pointer.mark;
   if (is_local(access))
      return size_of_variable(mark) > 0 && may_be_scalar(mark) && may_be_scan(access);
   const SymbolArea *area = symbol_area_of(mark);
   return range_of(mark).size <= SCALAR_SIZE && !area->symbol->is_literal &&
          !is_global_array(area->object, area->symbol->start) && may_be_scan(access);
}

static Bool is_undescribed(const SymbolArea *area) {
   Declaration declaration;
   return !area->object->has_dwarf ||
          (area->symbol->section_end &&
           !global_declaration(area->object, area->symbol->start, &declaration));
}

Bool is_scan_from_unknown(Access *access) {
   Mark mark = access->pointer.mark;
   return (is_local(access) ? cell_of_local(mark)->kind == CELL_FRAME
                            : is_undescribed(symbol_area_of(mark))) &&
          may_be_scan(access);
}

Bool is_scan_from_context(Access *access) {
   return may_be_scan(access) && holds_saved_registers(access->pointer.mark);
}

Bool is_scan_from_registers(Access *access) {
   return may_be_scan(access) && is_filled_with_registers(access->pointer.mark);
}

/* The scan may start from a local of a function that was called just to find the stack's top. It
   runs over the stack that is in use, or that another thread used when it noted its top. A
   word-sized variable is more likely to be read for its own sake. */
Bool is_scan_from_dead_local(Access *access) {
   Mark mark = access->pointer.mark;
   if (!is_word_read(access) || size_of_variable(mark) >= sizeof(Addr) || !may_be_scalar(mark) ||
       cell_of_local(mark)->is_unnamed)
      return False;
   ThreadId owner = thread_with_stack_at(access->pointer.addr), running = VG_(get_running_tid)();
   return running &&
          (owner != running || access->pointer.addr + VG_STACK_REDZONE_SZB >= VG_(get_SP)(owner)) &&
          is_in_loop(VG_(get_IP)(running));
}

void note_scan(Access *access) {
   (void)access;
   distrust_unset_locals();
   if (checks_values())
      note_scanning_instruction();
}
