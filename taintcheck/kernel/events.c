/* Handles the core's events for memory, registers and signals. A value that the program did not
   write itself has no mark. */
#include "kernel/events.h"

#include "amd64/registers.h"
#include "amd64/unset_registers.h"
#include "areas/heap/heap.h"
#include "base/options.h"
#include "kernel/resumption.h"
#include "kernel/shared_memory.h"
#include "kernel/signal_values.h"
#include "marks/shadow.h"
#include "marks/validity.h"
#include "objects/object.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_tooliface.h"
#include "pub_tool_vki.h"

void (*after_mapping_ends)(Addr start, SizeT size);
void (*after_access_granted)(Addr start, SizeT size);

static void end_contents(Addr start, SizeT size) {
   if (after_mapping_ends)
      after_mapping_ends(start, size);
}

/* Most of a library's shadow is never touched. To look for marks there would fault each page in. */
static void clear_shadow_of_mapping(Addr start, SizeT size) {
   enum { DISCARDED_FROM = 4 * VKI_PAGE_SIZE };
   const NSegment *mapping = VG_(am_find_nsegment)(start);
   if (size < DISCARDED_FROM || !VG_IS_PAGE_ALIGNED(start | size) || start + size > HEAP_START ||
       !mapping || mapping->kind != SkFileC) {
      shadow_clear(start, size);
      return;
   }
   discard_pages((Addr)shadow_of(start), size);
   if (checks_values())
      discard_validity(start, size);
}

static void forget_mapping(Addr start, SizeT size) {
   end_contents(start, size);
   clear_shadow_of_mapping(start, size);
   shared_memory_remove(start, size);
   heap_note_remapping(start, size);
}

static void after_memory_write(CorePart part, ThreadId tid, Addr start, SizeT size) {
   (void)part, (void)tid;
   shadow_clear(start, size);
}

static void after_startup_mapping(Addr start, SizeT size, Bool can_read, Bool can_write,
                                  Bool can_run, ULong debug_handle) {
   (void)size, (void)can_read, (void)can_write, (void)can_run, (void)debug_handle;
   objects_note_first_mapping(start);
}

static void after_mapping(Addr start, SizeT size, Bool can_read, Bool can_write, Bool can_run,
                          ULong debug_handle) {
   (void)can_read, (void)can_write, (void)can_run, (void)debug_handle;
   forget_mapping(start, size);
   objects_note_mapping(start, size);
}

static void after_protection(Addr start, SizeT size, Bool can_read, Bool can_write, Bool can_run) {
   if (after_access_granted && (can_read || can_write || can_run))
      after_access_granted(start, size);
   heap_note_remapping(start, size);
   if (can_write)
      shared_memory_note_writable(start, size);
   if (can_run)
      objects_note_mapping(start, size);
}

static void after_unmapping(Addr start, SizeT size) {
   objects_note_unmapping(start, size);
   forget_mapping(start, size);
}

static void after_move(Addr from, Addr to, SizeT size) {
   end_contents(to, size);
   shadow_move_pages(to, from, size);
   shared_memory_note_move(from, to, size);
   heap_note_remapping(to, size);
}

static void after_growth(Addr start, SizeT size, ThreadId tid) {
   (void)tid;
   shadow_clear(start, size);
}

/* While a signal handler runs, the registers' marks are saved in the shadow of its ucontext. Left
   to the core, the old marks would come back even for registers that the handler has changed there.
   The ucontext follows the return address, at the bottom of the signal frame. */
static UChar *context_marks(Addr frame) { return shadow_of(frame + sizeof(Addr)); }

/* The siginfo_t follows the ucontext. */
static Addr information_in(Addr frame) {
   return frame + sizeof(Addr) + sizeof(struct vki_ucontext);
}

static void after_register_write(CorePart part, ThreadId tid, PtrdiffT offset, SizeT size) {
   static const VexGuestAMD64State no_marks;
   /* RSP is the first register that the core sets for a handler. */
   if (part == Vg_CoreSignal && offset == REGISTER(RSP) && VG_(get_SP)(tid) < HEAP_END) {
      if (checks_values())
         save_origins_for_handler(tid);
      save_marks_in_context(tid, context_marks(VG_(get_SP)(tid)));
      signal_value_received(information_in(VG_(get_SP)(tid)));
   }
   VG_(set_shadow_regs_area)(tid, 1, offset, size, (const UChar *)&no_marks);
   VG_(set_shadow_regs_area)(tid, UNSET_SHADOW, offset, size, (const UChar *)&no_marks);
}

static void after_handler_returns(Addr start, SizeT size) {
   (void)size;
   restore_marks_from_context(VG_(get_running_tid)(), context_marks(start + VG_STACK_REDZONE_SZB));
}

static void after_signal(ThreadId tid, Int signal) {
   (void)signal;
   if (checks_values())
      restore_origins_after_handler(tid);
   note_return_from_handler(tid);
}

/* The core reports the frame one red zone lower than it lies. */
static void after_signal_frame(Addr start, SizeT size, ThreadId tid) {
   (void)tid;
   shadow_clear(start + VG_STACK_REDZONE_SZB, size);
}

void events_register(void) {
   VG_(track_post_mem_write)(after_memory_write);
   VG_(track_post_reg_write)(after_register_write);
   VG_(track_new_mem_startup)(after_startup_mapping);
   VG_(track_new_mem_mmap)(after_mapping);
   VG_(track_change_mem_mprotect)(after_protection);
   VG_(track_die_mem_munmap)(after_unmapping);
   VG_(track_copy_mem_remap)(after_move);
   VG_(track_new_mem_brk)(after_growth);
   VG_(track_die_mem_brk)(end_contents);
   VG_(track_new_mem_stack_signal)(after_signal_frame);
   VG_(track_die_mem_stack_signal)(after_handler_returns);
   VG_(track_post_deliver_signal)(after_signal);
}
