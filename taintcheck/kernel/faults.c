/* Reports the illegal accesses that show up as a fault. A pointer with no mark passes the inline
   check at any address below the heap, mapped or not, so it is reported here, just before the
   signal is delivered. */
#include "kernel/faults.h"

#include "amd64/host.h"
#include "amd64/instruction.h"
#include "amd64/opcodes.h"
#include "amd64/registers.h"
#include "backend/backend.h"
#include "base/mark.h"
#include "base/peek.h"
#include "check/access.h"
#include "core/threads.h"
#include "core/translation.h"
#include "kernel/resumption.h"
#include "marks/address_space.h"
#include "report/errors.h"
#include "report/output.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_machine.h"

/* The linker's bounds of the tool's own code. */
extern const UChar tool_code_start[] __asm__("__executable_start");
extern const UChar tool_code_end[] __asm__("etext");

static Addr address_in(const vki_siginfo_t *info) { return (Addr)info->_sifields._sigfault._addr; }

static Bool is_in_service(const struct vki_ucontext *host) {
   return faulting_code(host) >= tool_code_start && faulting_code(host) < tool_code_end;
}

static void report_fault(ThreadId tid, Addr addr, const struct vki_ucontext *host,
                         const HChar *remark) {
   Instruction access;
   Bool has_size = !is_in_service(host) &&
                   decode(faulting_code(host), LONGEST_INSTRUCTION, &access) && access.has_memory;
   report_access_because(tid, addr, has_size ? operand_size(&access) : 1, fault_was_write(host),
                         remark);
}

/* The core grows the stack only for an access at or above the stack pointer. If that fails, the
   stack has overflowed. */
static Bool is_stack_overflow(ThreadId tid, Addr addr) {
   return mapped_bytes(addr, 1) && addr + VG_STACK_REDZONE_SZB >= VG_(get_SP)(tid);
}

/* A guard region from madvise faults as if it were unmapped, although the program has mapped it. */
static Bool is_unmapped(const vki_siginfo_t *info) {
   return info->si_signo == VKI_SIGSEGV && info->si_code == VKI_SEGV_MAPERR &&
          !VG_(am_is_valid_for_client)(address_in(info), 1, VKI_PROT_NONE);
}

/* Only a fault that the kernel has raised comes with the host's context. */
static Bool is_from_processor(const vki_siginfo_t *info) {
   return VG_(in_generated_code) && info->si_code > VKI_SI_USER;
}

static Bool is_page_fault(const vki_siginfo_t *info) {
   return is_from_processor(info) &&
          (info->si_signo == VKI_SIGSEGV || info->si_signo == VKI_SIGBUS) &&
          address_in(info) < HEAP_END;
}

/* A program with a handler may fault on purpose, as a collector's write barrier does. */
static Bool is_fatal(Int number) {
   vki_sigaction_fromK_t action;
   return !sr_isError(VG_(do_sys_sigaction)(number, NULL, &action)) &&
          (action.ksa_handler == VKI_SIG_DFL || action.ksa_handler == VKI_SIG_IGN);
}

Bool program_handles_faults;

/* A handler can see the registers at a fault, but the translations so far do not keep them up to
   date at each access. So they are discarded. */
void note_signal_action(Int number) {
   if (program_handles_faults ||
       (number != VKI_SIGSEGV && number != VKI_SIGBUS && number != VKI_SIGFPE) || is_fatal(number))
      return;
   program_handles_faults = True;
   discard_all_translations();
}

/* A thread's stack ends in a guard page, which a large frame can step over. */
static Bool is_at_end_of_stack(ThreadId tid, Addr addr) {
   Addr stack_pointer = VG_(get_SP)(tid);
   return is_stack_overflow(tid, addr) ||
          addr + VG_STACK_REDZONE_SZB - stack_pointer < VKI_PAGE_SIZE;
}

static const HChar *cause_of_fatal_fault(ThreadId tid, const vki_siginfo_t *info) {
   if (info->si_signo == VKI_SIGBUS)
      return "It is mapped, but has no page: the file may end before it, or the disk is full";
   if (is_at_end_of_stack(tid, address_in(info)))
      return "The stack has overflowed. Look for endless recursion or a huge local; else raise "
             "--main-stacksize, or a thread's own stack size";
   return VG_(am_is_valid_for_client)(address_in(info), 1, VKI_PROT_READ)
             ? "That memory is read-only"
             : "That memory is protected from all access";
}

/* Prints a note for an instruction that Valgrind cannot run. There is none for a deliberate trap,
   or if the program has a SIGILL handler, with which it may be probing the processor. */
static void explain_unknown_instruction(Addr ip) {
   UChar bytes[LONGEST_INSTRUCTION];
   Instruction found = {0};
   if (!is_fatal(VKI_SIGILL) || !peek(ip, bytes, sizeof bytes) ||
       (decode(bytes, sizeof bytes, &found) && is_deliberate_trap(&found)))
      return;
   print_note(True,
              found.is_avx512 ? "the instruction at %#lx is AVX-512, which Valgrind cannot run. "
                                "Build without -march=native, or add -mno-avx512f."
                              : "Valgrind cannot run the instruction at %#lx. Build for a plainer "
                                "processor, as with -march=x86-64-v3, or try a newer Valgrind.",
              ip);
}

/* VEX lowers RSP before it stores, and no unwind rule expects that. */
static void undo_push(ThreadId tid, Addr addr) {
   Instruction faulted = instruction_at(VG_(get_IP)(tid));
   if (addr == VG_(get_SP)(tid) && (is_push(&faulted) || is_call(&faulted)))
      set_thread_word(tid, REGISTER(RSP), addr + sizeof(Addr));
}

void on_signal(ThreadId tid, vki_siginfo_t *info) {
   if (is_from_processor(info) && !is_in_service(context_before(info)))
      recover_registers(tid, context_before(info));
   if (info->si_signo == VKI_SIGILL && info->si_code == VKI_ILL_ILLOPC)
      explain_unknown_instruction(VG_(get_IP)(tid));
   Bool has_had_report = has_just_been_reported(tid);
   if (!is_page_fault(info))
      return;
   Addr addr = address_in(info);
   if (is_fatal(info->si_signo))
      undo_push(tid, addr);
   if (!has_had_report && is_unmapped(info) && addr < HEAP_START && !is_stack_overflow(tid, addr))
      report_fault(tid, addr, context_before(info), NULL);
   else if (!has_had_report && is_fatal(info->si_signo))
      report_fault(tid, addr, context_before(info), cause_of_fatal_fault(tid, info));
   if (is_in_service(context_before(info)))
      note_fault_in_service(context_before(info));
}
