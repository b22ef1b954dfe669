/* Hides the shadow from the program's resource limits. Its terabytes of address space must not
   count against an RLIMIT_AS that the program sets, nor be brought into memory by the program's
   mlockall. */
#include "core/syscalls.h"
#include "kernel/exec.h"
#include "kernel/log_writes.h"
#include "marks/address_space.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_vkiscnums.h"

#include <linux/mman.h>

#define ADDRESS_SPACE 9 /* RLIMIT_AS */
#define NO_LIMIT (~0UL)
#define RESERVED (TOOL_END - TOOL_START)

typedef struct vki_rlimit Limit;

static UWord with_shadow(UWord limit) {
   return limit < NO_LIMIT - RESERVED ? limit + RESERVED : NO_LIMIT;
}

static UWord without_shadow(UWord limit) {
   return limit != NO_LIMIT && limit >= RESERVED ? limit - RESERVED : limit;
}

static Bool is_null_or_allows(Addr limit, UInt protection) {
   return !limit || VG_(am_is_valid_for_client)(limit, sizeof(Limit), protection);
}

/* As prlimit, but with limits as the program sees them: without the shadow. Either pointer may be
   null. */
static SysRes exchange_address_space_limit(const Limit *wanted, Limit *old) {
   Limit raised = {0, 0};
   if (wanted)
      raised = (Limit){with_shadow(wanted->rlim_cur), with_shadow(wanted->rlim_max)};
   SysRes result =
      raw_syscall(__NR_prlimit64, 0, ADDRESS_SPACE, wanted ? (UWord)&raised : 0, (UWord)old);
   if (old && !sr_isError(result))
      *old = (Limit){without_shadow(old->rlim_cur), without_shadow(old->rlim_max)};
   return result;
}

/* The program that exec starts may run without the tool, so it must inherit the limit without the
   shadow added. */
static void hand_limit_on(void) {
   Limit limit;
   if (!sr_isError(exchange_address_space_limit(NULL, &limit)))
      raw_syscall(__NR_setrlimit, ADDRESS_SPACE, (UWord)&limit, 0, 0);
}

static SysRes lock_what_is_touched(UWord flags) {
   SysRes result = raw_syscall(__NR_mlockall, flags ? flags | MCL_ONFAULT : 0, 0, 0, 0);
   raw_syscall(__NR_munlock, TOOL_START, RESERVED, 0, 0);
   return result;
}

Bool on_call_to_kernel(UWord number, const UWord arguments[4], SysRes *result) {
   UWord a = arguments[0], b = arguments[1], c = arguments[2], d = arguments[3];
   if (number == __NR_execve) {
      hand_limit_on();
      *result = start_next_program((const HChar *)a, (HChar **)b, (HChar **)c);
   } else if (number == __NR_prlimit64 && (UInt)b == ADDRESS_SPACE &&
              (!(Int)a || (Int)a == VG_(getpid)()) && is_null_or_allows(c, VKI_PROT_READ) &&
              is_null_or_allows(d, VKI_PROT_WRITE))
      *result = exchange_address_space_limit((const Limit *)c, (Limit *)d);
   else if (number == __NR_setrlimit && (UInt)a == ADDRESS_SPACE && b &&
            is_null_or_allows(b, VKI_PROT_READ))
      *result = exchange_address_space_limit((const Limit *)b, NULL);
   else if (number == __NR_getrlimit && (UInt)a == ADDRESS_SPACE && b &&
            is_null_or_allows(b, VKI_PROT_WRITE))
      *result = exchange_address_space_limit(NULL, (Limit *)b);
   else if (number == __NR_write && is_log_descriptor((Int)a))
      *result = write_to_log((Int)a, (const HChar *)b, c);
   else if (number == __NR_mlockall)
      *result = lock_what_is_touched(a);
   else
      return False;
   return True;
}
