/* A running thread's registers with their pointer marks, as generated code sees them. */
#pragma once

#include "marks/mark.h"

#include "libvex_guest_amd64.h"

typedef struct {
   VexGuestAMD64State values;
   VexGuestAMD64State marks;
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

static inline UInt argument_offset(UInt index) {
   static const UShort offsets[] = {
      offsetof(VexGuestAMD64State, guest_RDI), offsetof(VexGuestAMD64State, guest_RSI),
      offsetof(VexGuestAMD64State, guest_RDX), offsetof(VexGuestAMD64State, guest_RCX),
      offsetof(VexGuestAMD64State, guest_R8),  offsetof(VexGuestAMD64State, guest_R9)};
   return offsets[index];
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
