/* Reports the accesses that only the processor notices. A pointer with no mark passes the inline
   check at any low address, mapped or not, so its report comes here, just before the signal. */
#include "amd64/host.h"
#include "amd64/instruction.h"
#include "base/mark.h"
#include "check/access.h"
#include "core/threads.h"
#include "kernel/resumption.h"
#include "marks/address_space.h"
#include "report/errors.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_machine.h"

/* The linker's bounds of the tool's own code. */
extern const UChar tool_code_start[] __asm__("__executable_start");
extern const UChar tool_code_end[] __asm__("etext");

static Addr address_in(const vki_siginfo_t *info) { return (Addr)info->_sifields._sigfault._addr; }

static Bool is_in_service(const struct vki_ucontext *host) {
   return faulting_code(host) >= tool_code_start && faulting_code(host) < tool_code_end;
}

static void report_fault(ThreadId tid, Addr addr, const struct vki_ucontext *host) {
   Instruction access;
   Bool has_size = !is_in_service(host) && decode_access(faulting_code(host), &access);
   report_access(tid, (Pointer){addr, NO_MARK}, has_size ? operand_size(&access) : 1,
                 fault_was_write(host));
}

/* The core grows the stack only for an access at or above the stack pointer. If that fails, the
   stack has overflowed, which the core reports itself. */
static Bool is_stack_overflow(ThreadId tid, Addr addr) {
   return mapped_bytes(addr, 1) && addr + VG_STACK_REDZONE_SZB >= VG_(get_SP)(tid);
}

/* A guard region faults as if it were not mapped, though the program has put it there. */
static Bool is_unmapped(const vki_siginfo_t *info) {
   return info->si_signo == VKI_SIGSEGV && info->si_code == VKI_SEGV_MAPERR &&
          !VG_(am_is_valid_for_client)(address_in(info), 1, VKI_PROT_NONE);
}

/* Only a fault that the kernel has raised comes with the host's context. */
static Bool is_page_fault(const vki_siginfo_t *info) {
   return VG_(in_generated_code) &&
          (info->si_signo == VKI_SIGSEGV || info->si_signo == VKI_SIGBUS) &&
          info->si_code > VKI_SI_USER && address_in(info) < HEAP_END;
}

void on_signal(ThreadId tid, vki_siginfo_t *info) {
   Bool has_had_report = VG_(get_IP)(tid) == last_reported_ip;
   last_reported_ip = 0;
   if (!is_page_fault(info))
      return;
   Addr addr = address_in(info);
   if (is_unmapped(info) && addr < HEAP_START && !is_stack_overflow(tid, addr) && !has_had_report)
      report_fault(tid, addr, context_before(info));
   if (is_in_service(context_before(info)))
      note_fault_in_service(context_before(info));
}
