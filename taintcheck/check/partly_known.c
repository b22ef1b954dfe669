/* Pairs each value with its unset bits. */
#include "check/partly_known.h"

#include "amd64/unset_registers.h"
#include "base/peek.h"
#include "marks/validity.h"

void list_registers(const Registers *registers, PartlyKnown known[GENERAL_REGISTERS]) {
   for (UInt number = 0; number < GENERAL_REGISTERS; number++)
      known[number] = (PartlyKnown){register_value(registers, offset_of_register(number)),
                                    unset_bits_of_register(registers, offset_of_register(number))};
}

Bool read_partly_known(Addr addr, UInt size, PartlyKnown *found) {
   *found = (PartlyKnown){0, 0};
   if (addr >= HEAP_END || !peek(addr, &found->value, size))
      return False;
   for (UInt index = 0; index < size; index++)
      found->unset |= (ULong)unset_bits_at(addr + index) << 8 * index;
   return True;
}
