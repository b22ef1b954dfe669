/* A pointer with no mark passes the inline check at any low address, mapped or not. Such an access
   is reported here, when the processor has refused it and before the program gets the signal. */
#include "check/faults.h"

#include "amd64/instruction.h"
#include "check/verdict.h"
#include "core/memory.h"
#include "kernel/resumption.h"
#include "marks/address_space.h"
#include "report/errors.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vkiscnums.h"

#define PAGE_FAULT_WAS_WRITE 2

/* The linker's bounds of the tool's own code. */
extern const UChar tool_code_start[] __asm__("__executable_start");
extern const UChar tool_code_end[] __asm__("etext");

static Addr last_reported_ip;

void faults_note_report(void) { last_reported_ip = VG_(get_IP)(VG_(get_running_tid)()); }

void raise_segv(Addr addr) {
   vki_siginfo_t info = {.si_signo = VKI_SIGSEGV, .si_code = VKI_SEGV_MAPERR};
   info._sifields._sigfault._addr = (void *)addr;
   raw_syscall(__NR_rt_tgsigqueueinfo, VG_(getpid)(), VG_(gettid)(), VKI_SIGSEGV, (UWord)&info);
}

/* In the kernel's signal frame, the context comes right before the information. */
static struct vki_ucontext *host_context(vki_siginfo_t *info) {
   return (struct vki_ucontext *)info - 1;
}

static Bool is_in_service(vki_siginfo_t *info) {
   const UChar *code = (const UChar *)host_context(info)->uc_mcontext.rip;
   return code >= tool_code_start && code < tool_code_end;
}

static void report_fault(ThreadId tid, vki_siginfo_t *info) {
   const struct vki_sigcontext *host = &host_context(info)->uc_mcontext;
   Instruction access;
   Bool has_size = !is_in_service(info) && decode_access((const UChar *)host->rip, &access);
   report_access(tid, (Pointer){(Addr)info->_sifields._sigfault._addr, NO_MARK},
                 has_size ? operand_size(&access) : 1, host->err & PAGE_FAULT_WAS_WRITE);
}

/* Only a fault that the kernel has raised comes with the host's context. */
static Bool is_page_fault(const vki_siginfo_t *info) {
   return (info->si_signo == VKI_SIGSEGV || info->si_signo == VKI_SIGBUS) &&
          info->si_code > VKI_SI_USER && (Addr)info->_sifields._sigfault._addr < HEAP_END;
}

/* The core grows the stack only for an access at or above the stack pointer. If that fails, the
   stack has overflowed, which the core reports itself. */
static Bool is_stack_overflow(ThreadId tid, Addr addr) {
   return mapped_bytes(addr, 1) && addr + VG_STACK_REDZONE_SZB >= VG_(get_SP)(tid);
}

/* A guard region faults as if it were not mapped, though the program has put it there. */
static Bool is_unmapped(const vki_siginfo_t *info) {
   return info->si_signo == VKI_SIGSEGV && info->si_code == VKI_SEGV_MAPERR &&
          !VG_(am_is_valid_for_client)((Addr)info->_sifields._sigfault._addr, 1, VKI_PROT_NONE);
}

Bool WRAP(vgPlain_gdbserver_report_signal)(vki_siginfo_t *info, ThreadId tid) {
   Addr addr = (Addr)info->_sifields._sigfault._addr;
   if (VG_(in_generated_code) && is_unmapped(info) && addr < HEAP_START &&
       !is_stack_overflow(tid, addr) && VG_(get_IP)(tid) != last_reported_ip)
      report_fault(tid, info);
   last_reported_ip = 0;
   if (VG_(in_generated_code) && is_page_fault(info) && is_in_service(info))
      note_fault_in_service(host_context(info));
   return REAL(vgPlain_gdbserver_report_signal)(info, tid);
}
