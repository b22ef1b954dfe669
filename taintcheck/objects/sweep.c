/* Steps through a function's instructions, unless the program has unmapped or protected them. */
#include "objects/sweep.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_vki.h"

Sweep sweep_over(Addr start, Addr end) {
   Bool is_readable = start < end && VG_(am_is_valid_for_client)(start, end - start, VKI_PROT_READ);
   return (Sweep){.ip = start, .end = is_readable ? end : start};
}

Bool next_instruction(Sweep *sweep) {
   sweep->ip += sweep->instruction.length;
   return sweep->ip < sweep->end &&
          decode((const UChar *)sweep->ip, sweep->end - sweep->ip, &sweep->instruction);
}
