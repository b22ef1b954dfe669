/* A scan shows itself when it runs from one area into the next. But it may meet an unset word
   before that, so it is also known by where it starts, and by how far it is going to go. */
#include "check/scanning.h"

#include "amd64/patterns.h"
#include "analysis/idioms.h"
#include "analysis/loop_reach.h"
#include "areas/site.h"
#include "areas/stack/frames.h"
#include "areas/stack/stack.h"
#include "base/options.h"
#include "base/peek.h"
#include "check/origins.h"
#include "check/partly_known.h"
#include "check/verdict.h"
#include "core/dispatch.h"
#include "core/memory.h"
#include "marks/validity.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_oset.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vki.h"

static OSet *scanning_instructions;

static Bool is_scanning(void) {
   return UNLIKELY(scanning_instructions) &&
          VG_(OSetWord_Contains)(scanning_instructions, latest_guest_state->guest_RIP);
}

void note_scanning_instruction(void) {
   if (!scanning_instructions)
      scanning_instructions = VG_(OSetWord_Create)(VG_(malloc), "taintcheck.scans", VG_(free));
   if (latest_guest_state && !is_scanning())
      VG_(OSetWord_Insert)(scanning_instructions, latest_guest_state->guest_RIP);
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
Bool holds_saved_registers(Mark mark) {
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

/* For a frame with no debug information. setjmp leaves the end of its buffer unset. */
static Bool is_in_jump_buffer(Addr addr, Range frame) {
   enum { UNSET_END = 152 }; /* from the saved RSP on */
   Addr guard = pointer_guard();
   for (Addr pair = addr - 2 * sizeof(Addr); pair >= frame.start && addr - pair < UNSET_END;
        pair -= sizeof(Addr))
      if (is_from_setjmp((const Addr *)pair, pair, guard))
         return True;
   return False;
}

/* Padding is loaded all the time, so each instruction is looked at only so often. */
static Bool is_worth_a_look(Addr ip) {
   enum { PLACES = 8191, MOST_LOOKS = 32 };
   static struct {
      Addr ip;
      UInt looks;
   } seen[PLACES];
   typeof(*seen) *place = &seen[ip % PLACES];
   if (place->ip != ip)
      *place = (typeof(*seen)){ip, function_at(ip) && is_in_loop(ip) ? 0 : MOST_LOOKS};
   return place->looks < MOST_LOOKS && ++place->looks;
}

/* For a loop that reads an unset word of a stack. */
static __attribute__((noinline)) void look_for_scan(Pointer pointer, Origin origin) {
   /* Only its origin tells a fiber's stack from any other mapping. */
   Bool is_stack = thread_with_stack_at(pointer.addr) != VG_INVALID_THREADID ||
                   kind_of_origin(origin) == FROM_FRAME || kind_of_origin(origin) == FROM_LOCAL;
   /* Every pointer to a local has a mark, so this one comes from the stack pointer itself. */
   if (mark_state(pointer.mark) == MARK_IS_NONE && options.check_stack && is_stack)
      note_scanning_instruction();
   if (mark_state(pointer.mark) != MARK_IS_LIVE || info_of(pointer.mark)->kind != AREA_LOCAL)
      return;
   Range area = range_of(pointer.mark);
   PartlyKnown registers[GENERAL_REGISTERS];
   list_registers((const Registers *)latest_guest_state, registers);
   if (cell_of_local(pointer.mark)->kind == CELL_FRAME ? is_in_jump_buffer(pointer.addr, area)
                                                       : holds_saved_registers(pointer.mark))
      note_scanning_instruction();
   else if (will_read_past(latest_guest_state->guest_RIP, registers, read_partly_known, area))
      /* The allowances tell a scan from an overflow, and note it. */
      judge_access((Pointer){VG_ROUNDUP(end_of(area), sizeof(Addr)), pointer.mark}, sizeof(Addr),
                   ACCESS_READ);
}

Bool is_load_of_scan(Pointer pointer, SizeT size, Origin origin) {
   Bool is_stack_word = size == sizeof(Addr) && pointer.addr % size == 0 &&
                        !is_heap_address(pointer.addr) && !object_at(pointer.addr);
   if (is_stack_word && !is_scanning() && is_worth_a_look(latest_guest_state->guest_RIP))
      look_for_scan(pointer, origin);
   return is_scanning();
}
