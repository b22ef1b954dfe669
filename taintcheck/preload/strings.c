/* The stubs to which the core redirects the string functions of glibc and ld.so. Those for ld.so
   run before the preload is relocated, so they may refer to no other symbol. */
#include "preload/service.h"
#include "preload/string_list.h"

#include <locale.h>
#include <stddef.h>

/* Weak, since a program need not load glibc at all. */
__asm__(".weak __chk_fail, __ctype_tolower_loc");

/* The core's encoding of "replace `name` in this object". */
#define IN_LIBC(name) "_vgr00000ZU_libcZdsoZa_" #name
#define IN_PRELOAD(name) "_vgr00000ZU_NONE_taintcheck_" #name
#define IN_LOADER(name) "_vgr00000ZU_ldZhlinuxZhx86Zh64ZdsoZd2_" #name

/* clang-format off */
#define ENTRY(symbol, number, before, after)                                                       \
   __asm__(".pushsection .text\n"                                                                  \
           ".globl " symbol "\n"                                                                   \
           ".type " symbol ", @function\n"                                                         \
           ".p2align 4\n"                                                                          \
           symbol ":\n"                                                                            \
           ".cfi_startproc\n"                                                                      \
           before "\n"                                                                             \
           "nopl " SERVICE_NAME(SERVICE_TAG + FIRST_STRING_SERVICE + (number)) "(%rax)\n"          \
           after "\n"                                                                              \
           "ret\n"                                                                                 \
           ".cfi_endproc\n"                                                                        \
           ".size " symbol ", .-" symbol "\n"                                                      \
           ".popsection");
/* clang-format on */

#define LIBC(name, number) ENTRY(IN_LIBC(name), number, "", "")
#define LIBC_AND_LOADER(name, number) LIBC(name, number) ENTRY(IN_LOADER(name), number, "", "")

/* A fortified service writes nothing if the destination is too small, and the stub then aborts. The
   stub can tell either because the count (RDX) exceeds the destination's size (RCX), or because the
   service returns NULL. */
#define ABORT_UNLESS(jump) jump " 1f; jmp *__chk_fail@GOTPCREL(%rip); 1:"
#define ABORT_IF_COUNT_EXCEEDS "cmp %rdx, %rcx;" ABORT_UNLESS("jae")
#define FORTIFIED_COUNT(name, number) ENTRY(IN_LIBC(name), number, "", ABORT_IF_COUNT_EXCEEDS)
#define FORTIFIED_STRING(name, number)                                                             \
   ENTRY(IN_LIBC(name), number, "", "test %rax, %rax;" ABORT_UNLESS("jnz"))

/* For the functions of memcpy.c. Stack traces show the shortest name, which is the local one. */
#define LOCAL_NAME(name) __asm__(".set " #name ", " IN_PRELOAD(name));
#define OWN(name, number) ENTRY(IN_PRELOAD(name), number, "", "") LOCAL_NAME(name)
#define OWN_FORTIFIED(name, number)                                                                \
   ENTRY(IN_PRELOAD(name), number, "", ABORT_IF_COUNT_EXCEEDS) LOCAL_NAME(name)

/* A service that ignores case takes the locale's lower-case table as its fourth argument. */
#define LOWER_CASE_OFFSET 112
_Static_assert(offsetof(struct __locale_struct, __ctype_tolower) == LOWER_CASE_OFFSET,
               "locale_t has changed");
#define TABLE_OF(locale) "mov " SERVICE_NAME(LOWER_CASE_OFFSET) "(" locale "), %rcx"
#define THIRD_IS_LOCALE(name, number) ENTRY(IN_LIBC(name), number, TABLE_OF("%rdx"), "")
#define FOURTH_IS_LOCALE(name, number) ENTRY(IN_LIBC(name), number, TABLE_OF("%rcx"), "")

#define PUSH(reg) "push " reg "; .cfi_adjust_cfa_offset 8;"
#define POP(reg) "pop " reg "; .cfi_adjust_cfa_offset -8;"
/* clang-format off */
#define THREAD_TABLE                                                                               \
   PUSH("%rdi") PUSH("%rsi") PUSH("%rdx")                                                          \
   "call *__ctype_tolower_loc@GOTPCREL(%rip); mov (%rax), %rcx;"                                   \
   POP("%rdx") POP("%rsi") POP("%rdi")
/* clang-format on */
#define THREAD_LOCALE(name, number) ENTRY(IN_LIBC(name), number, THREAD_TABLE, "")

#define DEFINE_ENTRIES(name, kind, signature) kind(name, __COUNTER__)
STRING_FUNCTIONS(DEFINE_ENTRIES)
