/* Allows looking ahead only in code that lies in a file's read-only mapping, and that the program
   has taken no step to change. */
#include "instrument/code_ahead.h"

#include "core/debugger.h"
#include "instrument/extensions.h"
#include "instrument/records.h"
#include "kernel/code_changes.h"
#include "kernel/faults.h"
#include "objects/frame_rules.h"

#include "pub_tool_aspacemgr.h"

Bool may_defer_registers(void) {
   for (const Extension *extension = extensions; extension; extension = extension->next)
      if (!extension->allows_late_registers)
         return False;
   return !program_handles_faults;
}

CodeAhead code_ahead_of(Addr ip) {
   const NSegment *mapping = VG_(am_find_nsegment)(ip);
   const Object *object = object_at(ip);
   if (has_met_debugger || !object || !has_fixed_code(object) || !mapping ||
       mapping->kind != SkFileC || !mapping->hasR || mapping->hasW ||
       !range_holds((Range){mapping->start, mapping->end + 1 - mapping->start}, object->code.start,
                    object->code.size))
      return (CodeAhead){0};
   const FunctionShape *function = may_defer_registers() ? function_at(ip) : NULL;
   return (CodeAhead){object->code,
                      function ? (Range){function->start + 1, function->end - function->start - 1}
                               : (Range){0, 0},
                      log_code_ahead};
}
