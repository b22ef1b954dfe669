/* Keeps the summary of unset registers exact. */
#include "amd64/unset_registers.h"

static inline ULong *unset_word(Registers *registers, Int offset) {
   return (ULong *)((UChar *)&registers->unset + offset);
}

static inline ULong *general_word(Registers *registers, RegisterParts parts) {
   return unset_word(registers, REGISTER(RAX)) + __builtin_ctzl(parts);
}

static inline ULong *vector_words(Registers *registers, RegisterParts parts) {
   UInt part = __builtin_ctzl(parts);
   return unset_word(registers, REGISTER(YMM0)) + part % 16 * 4 + part / 32 * 2;
}

#define GENERAL_PARTS (((1ULL << FIRST_LOW_HALF) - 1) & ~FLAGS_PART)
#define VECTOR_PARTS (~0ULL << FIRST_LOW_HALF)

/* Each kind of part has a loop of its own, as a branch on the kind would be hard to predict. */
static inline RegisterParts unset_among_parts(Registers *registers, RegisterParts parts) {
   const VexGuestAMD64State *bits = &registers->unset;
   RegisterParts unset = 0;
   if ((parts & FLAGS_PART) && (bits->guest_CC_DEP1 | bits->guest_CC_DEP2 | bits->guest_CC_NDEP))
      unset = FLAGS_PART;
   for (RegisterParts rest = parts & GENERAL_PARTS; rest; rest &= rest - 1)
      unset |= *general_word(registers, rest) ? rest & -rest : 0;
   for (RegisterParts rest = parts & VECTOR_PARTS; rest; rest &= rest - 1) {
      const ULong *words = vector_words(registers, rest);
      unset |= words[0] | words[1] ? rest & -rest : 0;
   }
   return unset;
}

static inline void make_parts_set(Registers *registers, RegisterParts parts) {
   VexGuestAMD64State *bits = &registers->unset;
   if (parts & FLAGS_PART)
      bits->guest_CC_DEP1 = bits->guest_CC_DEP2 = bits->guest_CC_NDEP = 0;
   for (RegisterParts rest = parts & GENERAL_PARTS; rest; rest &= rest - 1)
      *general_word(registers, rest) = 0;
   for (RegisterParts rest = parts & VECTOR_PARTS; rest; rest &= rest - 1) {
      ULong *words = vector_words(registers, rest);
      words[0] = words[1] = 0;
   }
}

Bool admit_quick_block(Registers *registers, RegisterParts read, RegisterParts overwritten) {
   RegisterParts *summary = summary_in(registers);
   if (unset_among_parts(registers, *summary & read))
      return False;
   make_parts_set(registers, *summary & overwritten);
   *summary = unset_among_parts(registers, *summary & ~(read | overwritten));
   return True;
}
