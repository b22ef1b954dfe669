/* A value that the program did not write itself has no mark. */
#include "check/events.h"

#include "areas/heap.h"
#include "check/shared_memory.h"
#include "check/signal_values.h"
#include "kernel/resumption.h"
#include "marks/registers.h"
#include "marks/shadow.h"
#include "objects/object.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_tooliface.h"
#include "pub_tool_vki.h"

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
   shadow_clear(start, size);
   shared_memory_remove(start, size);
   heap_note_remapping(start, size);
   objects_note_mapping(start, size);
}

static void after_protection(Addr start, SizeT size, Bool can_read, Bool can_write, Bool can_run) {
   (void)can_read;
   heap_note_remapping(start, size);
   if (can_write)
      shared_memory_note_writable(start, size);
   if (can_run)
      objects_note_mapping(start, size);
}

static void after_unmapping(Addr start, SizeT size) {
   objects_note_unmapping(start, size);
   shared_memory_remove(start, size);
   heap_note_remapping(start, size);
   shadow_clear(start, size);
}

static void after_move(Addr from, Addr to, SizeT size) {
   shadow_move_pages(to, from, size);
   shared_memory_note_move(from, to, size);
   heap_note_remapping(to, size);
}

static void after_growth(Addr start, SizeT size, ThreadId tid) {
   (void)tid;
   shadow_clear(start, size);
}

/* A signal handler may read and edit the interrupted registers in its ucontext, so their marks
   travel in its shadow. The core would bring back the old marks under the new values. */
#define CONTEXT_REGISTER(field, name)                                                              \
   { offsetof(struct vki_ucontext, uc_mcontext.field), offsetof(VexGuestAMD64State, guest_##name) }

static const struct {
   UShort in_context, in_state;
} context_registers[] = {
   CONTEXT_REGISTER(rax, RAX), CONTEXT_REGISTER(rcx, RCX), CONTEXT_REGISTER(rdx, RDX),
   CONTEXT_REGISTER(rbx, RBX), CONTEXT_REGISTER(rbp, RBP), CONTEXT_REGISTER(rsi, RSI),
   CONTEXT_REGISTER(rdi, RDI), CONTEXT_REGISTER(r8, R8),   CONTEXT_REGISTER(r9, R9),
   CONTEXT_REGISTER(r10, R10), CONTEXT_REGISTER(r11, R11), CONTEXT_REGISTER(r12, R12),
   CONTEXT_REGISTER(r13, R13), CONTEXT_REGISTER(r14, R14), CONTEXT_REGISTER(r15, R15),
};
#define CONTEXT_REGISTER_COUNT (sizeof context_registers / sizeof *context_registers)

/* The context follows the return address, at the bottom of the signal frame. */
static UChar *context_marks(Addr frame) { return shadow_of(frame + sizeof(Addr)); }

static void save_marks(ThreadId tid, Addr frame) {
   for (UInt index = 0; index < CONTEXT_REGISTER_COUNT; index++) {
      UChar *mark = context_marks(frame) + context_registers[index].in_context;
      VG_(get_shadow_regs_area)(tid, mark, 1, context_registers[index].in_state, sizeof(Mark));
   }
}

/* The signal's information follows the context. */
static Addr information_in(Addr frame) {
   return frame + sizeof(Addr) + sizeof(struct vki_ucontext);
}

static void restore_marks(ThreadId tid, Addr frame) {
   for (UInt index = 0; index < CONTEXT_REGISTER_COUNT; index++) {
      const UChar *mark = context_marks(frame) + context_registers[index].in_context;
      VG_(set_shadow_regs_area)(tid, 1, context_registers[index].in_state, sizeof(Mark), mark);
   }
}

static void after_register_write(CorePart part, ThreadId tid, PtrdiffT offset, SizeT size) {
   static const VexGuestAMD64State no_marks;
   /* RSP is the first register that the core sets for a handler. */
   if (part == Vg_CoreSignal && offset == offsetof(VexGuestAMD64State, guest_RSP) &&
       VG_(get_SP)(tid) < HEAP_END) {
      save_marks(tid, VG_(get_SP)(tid));
      signal_value_received(information_in(VG_(get_SP)(tid)));
   }
   VG_(set_shadow_regs_area)(tid, 1, offset, size, (const UChar *)&no_marks);
}

static void after_handler_returns(Addr start, SizeT size) {
   (void)size;
   restore_marks(VG_(get_running_tid)(), start + VG_STACK_REDZONE_SZB);
}

static void after_signal(ThreadId tid, Int signal) {
   (void)signal;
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
   VG_(track_new_mem_stack_signal)(after_signal_frame);
   VG_(track_die_mem_stack_signal)(after_handler_returns);
   VG_(track_post_deliver_signal)(after_signal);
}
