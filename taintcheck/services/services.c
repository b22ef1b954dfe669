/* Reads the number of a replaced function from its no-op in the preload, and finds the tool's
   implementation; see preload/service.h. */
#include "services/services.h"

#include "amd64/instruction.h"
#include "amd64/opcodes.h"
#include "preload/service.h"
#include "services/allocation.h"
#include "services/strings/services.h"

UInt service_number_at(Addr ip) {
   Instruction found = instruction_at(ip);
   UInt number = found.address.displacement - SERVICE_TAG;
   return found.opcode == OP_LONG_NOP && found.address.base == RAX && number < 0x10000 ? number
                                                                                       : NO_SERVICE;
}

Service service_with_number(UInt number) {
   return number < FIRST_STRING_SERVICE ? allocator_service(number)
                                        : string_service(number - FIRST_STRING_SERVICE);
}
