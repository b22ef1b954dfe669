/* Redirects the C and C++ allocation functions to the tool. The core's stock replacements would
   leave generated code for each call, and abort where `new` should throw. */
#include "preload/allocator_list.h"
#include "preload/service.h"

#include "pub_tool_basics.h"
#include "pub_tool_redir.h"

/* Valgrind's equivalence tag: functions with the same tag may share one address in the program. */
#define RELEASES 10021
/* The last digit is a priority. If a sized delete shares its address with a function that takes no
   size, the latter must win. */
#define SIZED_RELEASES 10020

/* The service leaves an error number, or 0, in EDX. After an error its result fits in EAX, so only
   that is saved. */
#define THEN_SET_ERRNO "test %edx, %edx\n jnz fail_with_errno"

__asm__(".pushsection .text\n"
        "fail_with_errno:\n"
        ".cfi_startproc\n"
        "push %rdx\n"
        ".cfi_adjust_cfa_offset 8\n"
        "mov %eax, 4(%rsp)\n"
        "call __errno_location@PLT\n"
        "mov (%rsp), %edx\n"
        "mov %edx, (%rax)\n"
        "mov 4(%rsp), %eax\n"
        "pop %rdx\n"
        ".cfi_adjust_cfa_offset -8\n"
        "ret\n"
        ".cfi_endproc\n"
        ".weak __errno_location\n"
        ".popsection");

#define REPLACE_IN(tag, soname, name, service, rest)                                               \
   DEFINE_SERVICE_THEN(VG_REPLACE_FUNCTION_EZU(tag, soname, name), service, rest)

/* SO_SYN_MALLOC stands for every object, unless --soname-synonyms=somalloc= narrows it. */
#define C_FUNCTION(tag, name, service, rest)                                                       \
   REPLACE_IN(tag, VG_Z_LIBC_SONAME, name, service, rest);                                         \
   REPLACE_IN(tag, SO_SYN_MALLOC, name, service, rest)

C_FUNCTION(10010, malloc, SERVICE_MALLOC, THEN_SET_ERRNO);
C_FUNCTION(10030, calloc, SERVICE_CALLOC, THEN_SET_ERRNO);
C_FUNCTION(10050, memalign, SERVICE_MEMALIGN, THEN_SET_ERRNO);
C_FUNCTION(10050, aligned_alloc, SERVICE_ALIGNED_ALLOC, THEN_SET_ERRNO);
C_FUNCTION(10060, posix_memalign, SERVICE_POSIX_MEMALIGN, THEN_SET_ERRNO);
C_FUNCTION(10070, valloc, SERVICE_VALLOC, THEN_SET_ERRNO);
C_FUNCTION(10080, pvalloc, SERVICE_PVALLOC, THEN_SET_ERRNO);

C_FUNCTION(10120, mallinfo, SERVICE_MALLINFO, "");
C_FUNCTION(10130, mallinfo2, SERVICE_MALLINFO2, "");

/* Valgrind's preamble for its special instructions; the xchg after it says which one is meant. */
#define SPECIAL "rolq $3, %rdi\n rolq $13, %rdi\n rolq $61, %rdi\n rolq $51, %rdi\n"
#define ORIGINAL_TO_RAX SPECIAL "xchgq %rcx, %rcx\n"
#define CALL_RAX_UNREDIRECTED SPECIAL "xchgq %rdx, %rdx\n"

/* clang-format off */
#define CALL_ORIGINAL                                                          \
   "push %rax\n"                                                               \
   ".cfi_adjust_cfa_offset 8\n"                                                \
   ORIGINAL_TO_RAX                                                             \
   CALL_RAX_UNREDIRECTED                                                       \
   "pop %rdx\n"                                                                \
   ".cfi_adjust_cfa_offset -8\n"

/* Calls the original function if the service has set R11, which says that the library made the
   block; see services/foreign_blocks.h. */
#define UNLESS_FOREIGN(rest)                                                   \
   "test %r11d, %r11d\n"                                                       \
   "jnz 1f\n"                                                                  \
   rest "\n"                                                                   \
   "ret\n"                                                                     \
   "1:" CALL_ORIGINAL

/* If we have no memory, the library's own operator new takes over: it calls the new-handler, and
   throws. */
#define THEN_RETRY(adopt)                                                      \
   "test %rax, %rax\n"                                                         \
   "jz 1f\n"                                                                   \
   "ret\n"                                                                     \
   "1:" CALL_ORIGINAL                                                          \
   "nopl " SERVICE_NAME(SERVICE_TAG + (adopt)) "(%rax)"
/* clang-format on */

#define TAKES_BLOCK_IN(tag, soname, name, service, rest)                                           \
   DEFINE_SERVICE_THEN(VG_CONCAT6(_vgw, tag, ZU_, soname, _, name), service, UNLESS_FOREIGN(rest))

#define TAKES_BLOCK(tag, name, service, rest)                                                      \
   TAKES_BLOCK_IN(tag, VG_Z_LIBC_SONAME, name, service, rest);                                     \
   TAKES_BLOCK_IN(tag, SO_SYN_MALLOC, name, service, rest)

TAKES_BLOCK(10040, realloc, SERVICE_REALLOC, THEN_SET_ERRNO);
TAKES_BLOCK(10090, malloc_usable_size, SERVICE_USABLE_SIZE, "");
TAKES_BLOCK(RELEASES, free, SERVICE_FREE, "");
TAKES_BLOCK(RELEASES, free_sized, SERVICE_FREE, "");
TAKES_BLOCK(RELEASES, free_aligned_sized, SERVICE_FREE, "");
/* jemalloc's own functions, which may be given a block from our malloc. */
TAKES_BLOCK_IN(RELEASES, SO_SYN_MALLOC, dallocx, SERVICE_FREE, "");
TAKES_BLOCK_IN(RELEASES, SO_SYN_MALLOC, sdallocx, SERVICE_FREE, "");
TAKES_BLOCK_IN(10090, SO_SYN_MALLOC, sallocx, SERVICE_USABLE_SIZE, "");

/* An allocator library's reallocarray may bypass realloc, so we replace it. Like glibc's, ours ends
   in a tail call. If the size overflows, realloc gets one that it refuses. */
#define REALLOCARRAY SERVICE_NAME(VG_REPLACE_FUNCTION_EZU(10110, SO_SYN_MALLOC, reallocarray))
__asm__(".pushsection .text\n"
        ".globl " REALLOCARRAY "\n"
        ".type " REALLOCARRAY ", @function\n" REALLOCARRAY ":\n"
        ".cfi_startproc\n"
        "mov %rsi, %rax\n"
        "mul %rdx\n"
        "movabs $0x7fffffffffffffff, %rsi\n"
        "cmovno %rax, %rsi\n"
        "jmp realloc@PLT\n"
        ".cfi_endproc\n"
        ".size " REALLOCARRAY ", .-" REALLOCARRAY "\n"
        ".weak realloc\n"
        ".popsection");

#define NEW_IN(soname, name, service, adopt)                                                       \
   DEFINE_SERVICE_THEN(VG_CONCAT6(_vgw, 10100, ZU_, soname, _, name), service, THEN_RETRY(adopt))

#define NEW(name, service, adopt)                                                                  \
   NEW_IN(VG_Z_LIBSTDCXX_SONAME, name, service, adopt);                                            \
   NEW_IN(VG_Z_LIBCXX_SONAME, name, service, adopt);                                               \
   NEW_IN(SO_SYN_MALLOC, name, service, adopt)

#define DELETE(tag, name, service)                                                                 \
   TAKES_BLOCK_IN(tag, VG_Z_LIBSTDCXX_SONAME, name, service, "");                                  \
   TAKES_BLOCK_IN(tag, VG_Z_LIBCXX_SONAME, name, service, "");                                     \
   TAKES_BLOCK_IN(tag, SO_SYN_MALLOC, name, service, "")

NEW(_Znwm, SERVICE_NEW, SERVICE_ADOPT);
NEW(_ZnwmRKSt9nothrow_t, SERVICE_NEW, SERVICE_ADOPT);
NEW(_ZnwmSt11align_val_t, SERVICE_ALIGNED_NEW, SERVICE_ADOPT);
NEW(_ZnwmSt11align_val_tRKSt9nothrow_t, SERVICE_ALIGNED_NEW, SERVICE_ADOPT);
NEW(_Znam, SERVICE_NEW_ARRAY, SERVICE_ADOPT_ARRAY);
NEW(_ZnamRKSt9nothrow_t, SERVICE_NEW_ARRAY, SERVICE_ADOPT_ARRAY);
NEW(_ZnamSt11align_val_t, SERVICE_ALIGNED_NEW_ARRAY, SERVICE_ADOPT_ARRAY);
NEW(_ZnamSt11align_val_tRKSt9nothrow_t, SERVICE_ALIGNED_NEW_ARRAY, SERVICE_ADOPT_ARRAY);

DELETE(RELEASES, _ZdlPv, SERVICE_DELETE);
DELETE(RELEASES, _ZdlPvRKSt9nothrow_t, SERVICE_DELETE);
DELETE(RELEASES, _ZdlPvSt11align_val_t, SERVICE_ALIGNED_DELETE);
DELETE(RELEASES, _ZdlPvSt11align_val_tRKSt9nothrow_t, SERVICE_ALIGNED_DELETE);
DELETE(SIZED_RELEASES, _ZdlPvm, SERVICE_SIZED_DELETE);
DELETE(SIZED_RELEASES, _ZdlPvmSt11align_val_t, SERVICE_SIZED_ALIGNED_DELETE);
DELETE(RELEASES, _ZdaPv, SERVICE_DELETE_ARRAY);
DELETE(RELEASES, _ZdaPvRKSt9nothrow_t, SERVICE_DELETE_ARRAY);
DELETE(RELEASES, _ZdaPvSt11align_val_t, SERVICE_ALIGNED_DELETE_ARRAY);
DELETE(RELEASES, _ZdaPvSt11align_val_tRKSt9nothrow_t, SERVICE_ALIGNED_DELETE_ARRAY);
DELETE(SIZED_RELEASES, _ZdaPvm, SERVICE_SIZED_DELETE_ARRAY);
DELETE(SIZED_RELEASES, _ZdaPvmSt11align_val_t, SERVICE_SIZED_ALIGNED_DELETE_ARRAY);
