/* A thread's registers with their pointer marks, and the calling convention. */
#pragma once

#include "amd64/instruction.h"
#include "base/mark.h"

#include "libvex_guest_amd64.h"

#define GENERAL_REGISTERS 16
/* The offset of any register in VEX's guest state. */
#define REGISTER(name) ((Int)offsetof(VexGuestAMD64State, guest_##name))

static inline Int offset_of_register(UInt number) { return REGISTER(RAX) + 8 * (Int)number; }
static inline UInt register_number(Int offset) { return (offset - REGISTER(RAX)) / 8; }

static inline Bool is_general_register(Int offset) {
   return offset >= REGISTER(RAX) && offset < offset_of_register(GENERAL_REGISTERS);
}

/* The running thread's, as generated code keeps them. */
typedef struct {
   VexGuestAMD64State values;
   VexGuestAMD64State marks;
   VexGuestAMD64State unset; /* see unset_registers.h */
} Registers;

/* A function that carries out a service; see preload/service.h. */
typedef void (*Service)(Registers *registers);

/* `offset` is a general register's, in the guest state. */
static inline Addr register_value(const Registers *registers, Long offset) {
   return *(const Addr *)((const UChar *)&registers->values + offset);
}

static inline Mark *register_mark(Registers *registers, Long offset) {
   return (Mark *)((UChar *)&registers->marks + offset);
}

enum { ARGUMENT_REGISTERS = 6 };

static inline UInt argument_register(UInt index) {
   static const UChar numbers[ARGUMENT_REGISTERS] = {RDI, RSI, RDX, RCX, R8, R9};
   return numbers[index];
}

static inline Int argument_offset(UInt index) {
   return offset_of_register(argument_register(index));
}

/* An argument of the C call that the thread has just made. */
static inline Pointer argument(const Registers *registers, UInt index) {
   Pointer pointer = {register_value(registers, argument_offset(index)),
                      *(const Mark *)((const UChar *)&registers->marks + argument_offset(index))};
   /* Keeps the compiler from fetching these by vector loads. Generated code has just stored the
      registers singly, and a wider load must wait for those stores to finish. */
   __asm__("" : "+r"(pointer.addr), "+r"(pointer.mark));
   return pointer;
}

static inline UWord word_argument(const Registers *registers, UInt index) {
   return argument(registers, index).addr;
}

static inline void return_pointer(Registers *registers, Pointer result) {
   registers->values.guest_RAX = result.addr;
   registers->marks.guest_RAX = result.mark;
}

static inline void return_word(Registers *registers, UWord result) {
   return_pointer(registers, (Pointer){result, NO_MARK});
}

/* The rest is for any thread, through the core. */
Pointer thread_word_at(ThreadId tid, PtrdiffT offset);
void set_thread_word(ThreadId tid, PtrdiffT offset, UWord value);
void set_thread_mark(ThreadId tid, UInt number, Mark mark);

static inline Pointer thread_register(ThreadId tid, UInt number) {
   return thread_word_at(tid, offset_of_register(number));
}

static inline Addr thread_pointer_of(ThreadId tid) {
   return thread_word_at(tid, REGISTER(FS_CONST)).addr;
}

/* A signal handler may read and edit the interrupted registers in its ucontext. These copy their
   marks to and from `marks`, which is laid out as that structure is. */
void save_marks_in_context(ThreadId tid, UChar *marks);
void restore_marks_from_context(ThreadId tid, const UChar *marks);

/* The general registers, and then the vector registers. */
extern const HChar *const register_names[2 * GENERAL_REGISTERS];
