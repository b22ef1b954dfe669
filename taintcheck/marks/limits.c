/* The shadow is a terabyte of address space that is hardly used. It must not count against a limit
   that the program sets itself, nor be brought into memory when the program locks its own. */
#include "core/limits.h"
#include "core/memory.h"
#include "marks/address_space.h"
#include "marks/log_writes.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_vkiscnums.h"

#include <linux/mman.h>

#define ADDRESS_SPACE 9 /* RLIMIT_AS */
#define NO_LIMIT (~0UL)
#define RESERVED (SHADOW_END - TOOL_START)

typedef struct vki_rlimit Limit;

static SysRes plain_syscall(UWord number, UWord a, UWord b, UWord c, UWord d) {
   return REAL(vgPlain_do_syscall)(number, a, b, c, d, 0, 0, 0, 0);
}

static UWord with_shadow(UWord limit) {
   return limit < NO_LIMIT - RESERVED ? limit + RESERVED : NO_LIMIT;
}

static UWord without_shadow(UWord limit) {
   return limit != NO_LIMIT && limit >= RESERVED ? limit - RESERVED : limit;
}

static Bool is_null_or_allows(Addr limit, UInt protection) {
   return !limit || VG_(am_is_valid_for_client)(limit, sizeof(Limit), protection);
}

/* As prlimit, in the program's terms. Either pointer may be null. */
static SysRes exchange_address_space_limit(const Limit *wanted, Limit *old) {
   Limit raised = {0, 0};
   if (wanted)
      raised = (Limit){with_shadow(wanted->rlim_cur), with_shadow(wanted->rlim_max)};
   SysRes result =
      plain_syscall(__NR_prlimit64, 0, ADDRESS_SPACE, wanted ? (UWord)&raised : 0, (UWord)old);
   if (old && !sr_isError(result))
      *old = (Limit){without_shadow(old->rlim_cur), without_shadow(old->rlim_max)};
   return result;
}

/* The next program may have no shadow, and must get the limit as it was asked for. */
static void hand_limit_on(void) {
   Limit limit;
   if (!sr_isError(exchange_address_space_limit(NULL, &limit)))
      plain_syscall(__NR_setrlimit, ADDRESS_SPACE, (UWord)&limit, 0, 0);
}

static SysRes lock_what_is_touched(UWord flags) {
   SysRes result = plain_syscall(__NR_mlockall, flags ? flags | MCL_ONFAULT : 0, 0, 0, 0);
   plain_syscall(__NR_munlock, TOOL_START, RESERVED, 0, 0);
   return result;
}

SysRes WRAP(vgPlain_do_syscall)(UWord number, UWord a, UWord b, UWord c, UWord d, UWord e, UWord f,
                                UWord g, UWord h) {
   if (number == __NR_prlimit64 && (UInt)b == ADDRESS_SPACE &&
       (!(Int)a || (Int)a == VG_(getpid)()) && is_null_or_allows(c, VKI_PROT_READ) &&
       is_null_or_allows(d, VKI_PROT_WRITE))
      return exchange_address_space_limit((const Limit *)c, (Limit *)d);
   if (number == __NR_setrlimit && (UInt)a == ADDRESS_SPACE && b &&
       is_null_or_allows(b, VKI_PROT_READ))
      return exchange_address_space_limit((const Limit *)b, NULL);
   if (number == __NR_getrlimit && (UInt)a == ADDRESS_SPACE && b &&
       is_null_or_allows(b, VKI_PROT_WRITE))
      return exchange_address_space_limit(NULL, (Limit *)b);
   if (number == __NR_write && is_log_descriptor((Int)a))
      return write_to_log((Int)a, (const HChar *)b, c);
   if (number == __NR_mlockall)
      return lock_what_is_touched(a);
   if (number == __NR_execve)
      hand_limit_on();
   return REAL(vgPlain_do_syscall)(number, a, b, c, d, e, f, g, h);
}

/* Sends mlockall through the function above. */
void WRAP(vgSysWrap_generic_sys_mlockall_before)(ThreadId tid, void *layout, void *arguments,
                                                 void *status, UWord *flags) {
   REAL(vgSysWrap_generic_sys_mlockall_before)(tid, layout, arguments, status, flags);
   *flags &= ~SYSCALL_MAY_BLOCK;
}
