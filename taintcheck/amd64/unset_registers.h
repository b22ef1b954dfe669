/* Which bits of the registers are not set. The bits lie in the core's second shadow of the guest
   state. A summary says which registers may have any, so that a block can ask with one test. */
#pragma once

#include "amd64/registers.h"

/* One bit for each general register, for the low half of each vector register, and for its high
   half. RSP always counts as set, and its bit stands for the flags. */
typedef ULong RegisterParts;
enum { FIRST_LOW_HALF = 16, FIRST_HIGH_HALF = 32 };
#define FLAGS_PART (1ULL << RSP)

/* Offsets from the start of the guest state. The summary has the place of a word that needs no
   mark, which generated code reaches with a short instruction. */
#define UNSET_STATE ((Int)offsetof(Registers, unset))
#define UNSET_SUMMARY ((Int)offsetof(Registers, marks.host_EvC_FAILADDR))

/* The core's number for that shadow. */
enum { UNSET_SHADOW = 2 };

static inline ULong unset_bits_of_register(const Registers *registers, Int offset) {
   return *(const ULong *)((const UChar *)&registers->unset + offset);
}

static inline RegisterParts *summary_in(Registers *registers) {
   return &registers->marks.host_EvC_FAILADDR;
}

/* The part that holds that byte of the guest state, or 0. */
static inline RegisterParts part_at(Int offset) {
   UInt half = (UInt)(offset - REGISTER(YMM0)) / 16;
   if (half < 2 * GENERAL_REGISTERS)
      return 1ULL << (half / 2 + (half % 2 ? FIRST_HIGH_HALF : FIRST_LOW_HALF));
   if (is_general_register(offset))
      return 1ULL << register_number(offset) & ~FLAGS_PART;
   return offset >= REGISTER(CC_DEP1) && offset < REGISTER(DFLAG) ? FLAGS_PART : 0;
}

/* The x87's and MMX's registers can be unset too, but have no part in the summary. */
static inline Bool is_x87_value(Int offset) {
   return (offset >= REGISTER(FPREG) && offset < REGISTER(FPTAG)) ||
          offset / 8 == REGISTER(FC3210) / 8;
}

/* VEX passes values through a 17th vector register within some instructions. */
static inline Bool can_be_unset(Int offset) {
   return part_at(offset) || is_x87_value(offset) ||
          (offset >= REGISTER(YMM16) && offset < REGISTER(FTOP));
}

/* The origin of the unset bits in each word of the running thread's guest state. */
extern ULong register_origins[sizeof(VexGuestAMD64State) / 8];

/* For a block that reads some parts and overwrites others, and knows nothing of unset bits. False
   if it would read one. Otherwise the parts that it overwrites count as set from now on. */
Bool admit_quick_block(Registers *registers, RegisterParts read, RegisterParts overwritten);

/* Has the core tell this module which thread runs, so that each keeps its own origins. */
void unset_registers_init(void);
/* A signal handler must leave the origins as it found them. */
void save_origins_for_handler(ThreadId tid);
void restore_origins_after_handler(ThreadId tid);
