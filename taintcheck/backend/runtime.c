/* Enters and leaves generated code, which runs on a stack of its own. One stack serves all threads,
   since only one runs at a time; whatever is on it is dropped on the way back to the core. */
#include "backend/runtime.h"

#include "amd64/unset_registers.h"
#include "backend/places.h"
#include "backend/sampling.h"
#include "backend/trace_leaving.h"
#include "backend/trace_room.h"
#include "base/stats.h"
#include "core/block_versions.h"
#include "core/dispatch.h"
#include "marks/address_space.h"

#include "libvex_trc_values.h"

void (*on_failed_check)(Addr addr, ULong mark, UWord shape);

/* For the assembly code. */
#define SHARED __attribute__((used))
SHARED static Addr core_stack, own_stack, first_block, state_base, marks_base;
SHARED static Addr *next_ip;
SHARED static DispatcherExits core_exits;
_Static_assert((UInt)STATE_BASE == RBP && (UInt)MARKS_BASE == R13 && (UInt)ALWAYS_ZERO == R12,
               "as named below");
_Static_assert(__builtin_offsetof(VexGuestAMD64State, host_EvC_COUNTER) == 8, "as written below");

/* NULL if the core must look further. A hit moves to the front of its set. */
SHARED static const void *find_block(Addr target) {
   CachedBlock *set = fast_cache_set_for(target);
   *next_ip = target;
   for (UInt way = 0; way < FAST_CACHE_WAYS; way++) {
      CachedBlock found = set[way];
      if (found.address == target) {
         set[way] = set[0];
         set[0] = found;
         return found.code;
      }
   }
   return NULL;
}

/* NULL if the core must make it first. */
SHARED static const void *find_careful_block(Addr ip) {
   const UChar *code = find_version(ip, CAREFUL_VERSION);
   *next_ip = ip;
   stats.careful_entries++;
   note_careful_entry();
   return code ? code + COUNT_LENGTH : NULL;
}

/* What follows the call in a block's first stub. */
typedef struct __attribute__((packed)) {
   Addr ip;
   UShort distance_to_body;
} CountStub;

SHARED static const void *end_count_at(const CountStub *stub) {
   return on_end_of_count(stub->ip, (const UChar *)(stub + 1) - stub->distance_to_body);
}

#define QUOTED(number) #number
#define CONSTANT(number) "$" QUOTED(number)
#define SET_BASES "mov state_base(%rip), %rbp\n mov marks_base(%rip), %r13\n xor %r12d, %r12d\n"
/* RDX gets the address after the stub's call. */
#define READ_STUB "pop %rdx\n mov (%rdx), %rax\n mov next_ip(%rip), %rcx\n mov %rax, (%rcx)\n"
/* The core gets the whole count back. */
#define TO_CORE(exit)                                                                              \
   "call return_count\n mov core_stack(%rip), %rsp\n jmp *core_exits + 8 * " #exit "(%rip)\n"
#define EACH_VECTOR(instruction)                                                                   \
   ".irp n, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15\n" instruction "\n.endr\n"

/* clang-format off */
__asm__(".pushsection .text\n"
        "enter_code:\n"
        "mov %rsp, core_stack(%rip)\n mov own_stack(%rip), %rsp\n"
        /* The bottom of the stack is a call that returns to the program's address -1. */
        "push $-1\n push $return_from_bottom\n"
        SET_BASES
        "jmp *first_block(%rip)\n"
        "return_from_bottom:\n mov $-1, %rax\n sub $16, %rsp\n jmp look_up\n"

        /* The core takes the place to patch to be 13 bytes before the address on top of its stack. */
        "chain:\n" READ_STUB
        "add $13 - 7, %rdx\n subq $8, core_stack(%rip)\n mov core_stack(%rip), %rax\n"
        "mov %rdx, (%rax)\n" TO_CORE(0)
        "return_count:\n mov latest_guest_state(%rip), %rax\n"
        "mov 8(%rax), %ecx\n mov %ecx, unspent_count(%rip)\n"
        "add held_back_count(%rip), %ecx\n mov %ecx, 8(%rax)\n ret\n"
        /* Each `ret` takes back the stub's call, so that later returns are still predicted. */
        "end_of_count:\n"
        "mov (%rsp), %rdi\n push %rdi\n call end_count_at\n pop %rdi\n"
        "test %rax, %rax\n jz 4f\n mov %rax, (%rsp)\n ret\n"
        "4: mov latest_guest_state(%rip), %rax\n cmpl $0, 8(%rax)\n jns 1f\n" TO_CORE(1)
        "make_link_from_stub:\n"
        "mov %rax, %rdi\n mov (%rsp), %rsi\n mov next_ip(%rip), %rcx\n mov %rax, (%rcx)\n"
        "push %rdi\n call make_link\n pop %rdi\n"
        "test %rax, %rax\n jz 1f\n mov %rax, (%rsp)\n ret\n"
        "look_up_from_stub:\n" READ_STUB
        "look_up:\n"
        "mov %rax, %rdi\n call find_block\n test %rax, %rax\n jz 1f\n jmp *%rax\n"
        "1: mov " CONSTANT(VEX_TRC_JMP_BORING) ", %eax\n"
        "leave_code:\n mov %eax, %ebp\n"
        "2:" TO_CORE(2)
        "admit_quick:\n"
        "push %rcx\n mov latest_guest_state(%rip), %rdi\n call admit_quick_block\n pop %rcx\n"
        "test %al, %al\n jz 3f\n ret\n"
        "3: movq $go_carefully, (%rsp)\n ret\n"
        "count_slow_path_and_go:\n call count_slow_path\n mov %rax, %rcx\n"
        "go_carefully:\n"
        "mov %rcx, %rdi\n call find_careful_block\n test %rax, %rax\n jz 1b\n jmp *%rax\n"
        "leave_vex_code:\n cmp " CONSTANT(VEX_TRC_JMP_BORING) ", %ebp\n jne 2b\n"
        SET_BASES
        "ret $8\n"

        "fail_check:\n"
        ".irp r, rcx, rsi, rdi, r8, r9, r10, r11, r11\n push %\\r\n .endr\n"
        "mov %rax, %rdi\n mov %rdx, %rsi\n mov 72(%rsp), %rdx\n call *on_failed_check(%rip)\n"
        ".irp r, r11, r11, r10, r9, r8, rdi, rsi, rcx\n pop %\\r\n .endr\n"
        "ret $8\n"
        "fail_check_with_vectors:\n"
        "sub $256, %rsp\n"
        EACH_VECTOR("movups %xmm\\n, 16 * \\n(%rsp)")
        "push 264(%rsp)\n call fail_check\n"
        EACH_VECTOR("movups 16 * \\n(%rsp), %xmm\\n")
        "add $256, %rsp\n"
        "ret $8\n"
        "depart_from_stub:\n"
        ".irp r, rcx, rsi, rdi, r8, r9, r10, r11\n push %\\r\n .endr\n"
        "sub $256, %rsp\n"
        EACH_VECTOR("movups %xmm\\n, 16 * \\n(%rsp)")
        "mov 312(%rsp), %rdi\n call depart\n mov %rax, 312(%rsp)\n"
        EACH_VECTOR("movups 16 * \\n(%rsp), %xmm\\n")
        "add $256, %rsp\n"
        ".irp r, r11, r10, r9, r8, rdi, rsi, rcx\n pop %\\r\n .endr\n"
        "ret\n"
        ".popsection");
/* clang-format on */

void enter_code(void), chain(void), end_of_count(void);
void make_link_from_stub(void), depart_from_stub(void), count_slow_path_and_go(void);
void look_up_from_stub(void), look_up(void), leave_code(void), leave_vex_code(void);
void fail_check(void), fail_check_with_vectors(void), admit_quick(void), go_carefully(void);

void (*const routines[ROUTINE_COUNT])(void) = {
   [CHAIN] = chain,
   [END_OF_COUNT] = end_of_count,
   [MAKE_LINK] = make_link_from_stub,
   [LOOK_UP_FROM_STUB] = look_up_from_stub,
   [LOOK_UP] = look_up,
   [LEAVE] = leave_code,
   [LEAVE_VEX_CODE] = leave_vex_code,
   [FAIL_CHECK] = fail_check,
   [FAIL_CHECK_WITH_VECTORS] = fail_check_with_vectors,
   [ADMIT_QUICK_BLOCK] = admit_quick,
   [GO_CAREFULLY] = go_carefully,
   [DEPART] = depart_from_stub,
   [COUNT_SLOW_PATH] = count_slow_path_and_go,
};

/* Each trace of a time slice can leave its calls on the stack, and a report is printed below them.
 */
static void make_room_for(UInt blocks) {
   enum { BYTES_PER_CALL = 16, FOR_HELPERS = 8 << 20 };
   static SizeT size;
   SizeT needed = (SizeT)blocks * (DEEPEST_CALL + 1) * BYTES_PER_CALL + FOR_HELPERS;
   if (LIKELY(needed <= size))
      return;
   size = needed + FOR_HELPERS;
   own_stack = (Addr)reserve_table(size) + size;
   core_exits = dispatcher_exits;
}

Addr on_run(VexGuestAMD64State *state, Addr block) {
   make_room_for(state->host_EvC_COUNTER);
   deal_out_count(state);
   measure_stack((Registers *)state);
   first_block = block;
   next_ip = (Addr *)&state->guest_RIP;
   state_base = (Addr)state + BASE_BIAS;
   marks_base = (Addr)(state + 1) + BASE_BIAS;
   return (Addr)enter_code;
}
