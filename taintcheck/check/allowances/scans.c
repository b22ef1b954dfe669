/* Allows a collector's scan of its roots. That starts from a scalar, or from registers that were
   saved in order to be scanned. Without debug information, we cannot tell what it starts from. */
#include "check/allowances/scans.h"

#include "amd64/patterns.h"
#include "amd64/registers.h"
#include "analysis/idioms.h"
#include "areas/globals/symbols.h"
#include "areas/heap/heap.h"
#include "areas/stack/frames.h"
#include "areas/stack/stack.h"
#include "base/options.h"
#include "base/peek.h"
#include "check/unset.h"
#include "check/unset_memory.h"
#include "core/memory.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vki.h"

static Bool is_in_same_mapping(Addr one, Addr other) {
   if (is_heap_address(one)) {
      Mark block = heap_block_near(one);
      return block && range_holds(range_of(block), other, 1);
   }
   Object *object = object_at(one);
   return object ? object == object_at(other)
                 : VG_(am_find_nsegment)(one) == VG_(am_find_nsegment)(other);
}

/* The key with which glibc hides the addresses in a jmp_buf. */
static Addr pointer_guard(void) {
   UWord guard = 0;
   read_word(thread_pointer_of(VG_(get_running_tid)()) + POINTER_GUARD_OFFSET, &guard);
   return guard;
}

static Addr revealed(Addr hidden, Addr guard) { return (hidden >> 17 | hidden << 47) ^ guard; }

/* A saved stack pointer lies below the buffer. An old frame pointer left in it would lie above. */
static Bool is_stack_pointer_below(Addr start, Addr value) {
   return start - value < (Addr)VG_(clo_max_stackframe);
}

/* The dynamic linker calls setjmp too, and its buffers linger in unset variables. */
static Bool is_from_setjmp(const Addr *pair, Addr start, Addr guard) {
   return is_stack_pointer_below(start, revealed(pair[0], guard)) &&
          code_gets_marks(revealed(pair[1], guard));
}

static Bool is_from_getcontext(const Addr *pair, Addr start, const FunctionShape *owner) {
   return is_stack_pointer_below(start, pair[0]) && pair[1] >= owner->start && pair[1] < owner->end;
}

/* Both setjmp and getcontext save RSP and then RIP. */
static Bool holds_saved_registers(Mark mark) {
   enum { LARGEST_HOLDER = 2048 };
   Range range = range_of(mark);
   const Cell *cell = cell_of_local(mark);
   if (cell->kind != CELL_VARIABLE || range.size > LARGEST_HOLDER || range.start % sizeof(Addr) ||
       !VG_(am_is_valid_for_client)(range.start, range.size, VKI_PROT_READ))
      return False;
   Addr guard = pointer_guard(), start = range.start + cell->offset - cell->start;
   const Addr *words = (const Addr *)range.start;
   for (const Addr *pair = words; pair + 1 < words + range.size / sizeof(Addr); pair++)
      if (is_from_setjmp(pair, start, guard) || is_from_getcontext(pair, start, cell->plan->shape))
         return True;
   return False;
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
