/* Reads and writes the registers of any thread. */
#include "amd64/registers.h"

#include "pub_tool_machine.h"
#include "pub_tool_vki.h"

enum { VALUES, MARKS };

const HChar *const register_names[] = {
   "rax",  "rcx",  "rdx",  "rbx",  "rsp",   "rbp",   "rsi",   "rdi",   "r8",    "r9",   "r10",
   "r11",  "r12",  "r13",  "r14",  "r15",   "ymm0",  "ymm1",  "ymm2",  "ymm3",  "ymm4", "ymm5",
   "ymm6", "ymm7", "ymm8", "ymm9", "ymm10", "ymm11", "ymm12", "ymm13", "ymm14", "ymm15"};

Pointer thread_word_at(ThreadId tid, PtrdiffT offset) {
   Pointer pointer = {0, NO_MARK};
   VG_(get_shadow_regs_area)(tid, (UChar *)&pointer.addr, VALUES, offset, sizeof(Addr));
   VG_(get_shadow_regs_area)(tid, (UChar *)&pointer.mark, MARKS, offset, sizeof(Mark));
   return pointer;
}

void set_thread_word(ThreadId tid, PtrdiffT offset, UWord value) {
   VG_(set_shadow_regs_area)(tid, VALUES, offset, sizeof value, (const UChar *)&value);
}

void set_thread_mark(ThreadId tid, UInt number, Mark mark) {
   VG_(set_shadow_regs_area)
   (tid, MARKS, offset_of_register(number), sizeof mark, (const UChar *)&mark);
}

#define AT(field) offsetof(struct vki_ucontext, uc_mcontext.field)
static const UShort places_in_context[GENERAL_REGISTERS] = {
   AT(rax), AT(rcx), AT(rdx), AT(rbx), AT(rsp), AT(rbp), AT(rsi), AT(rdi),
   AT(r8),  AT(r9),  AT(r10), AT(r11), AT(r12), AT(r13), AT(r14), AT(r15)};

void save_marks_in_context(ThreadId tid, UChar *marks) {
   for (UInt number = 0; number < GENERAL_REGISTERS; number++)
      if (number != RSP)
         *(Mark *)(marks + places_in_context[number]) = thread_register(tid, number).mark;
}

void restore_marks_from_context(ThreadId tid, const UChar *marks) {
   for (UInt number = 0; number < GENERAL_REGISTERS; number++)
      if (number != RSP)
         set_thread_mark(tid, number, *(const Mark *)(marks + places_in_context[number]));
}
