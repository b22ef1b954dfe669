/* An instruction serves one variable. One that overruns its own has been inside it before, and one
   that has a neighbour's mark never is. */
#include "areas/shared_bases.h"

#include "areas/frames.h"
#include "objects/instruction.h"
#include "options.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_threadstate.h"

typedef struct History {
   struct History *next;
   UWord ip;
   const FunctionInfo *function;
   Bool has_run, has_shared_base;
} History;

static VgHashTable *histories;

Bool *flag_for_first_run(Addr ip) {
   Object *object = options.check_stack ? object_at(ip) : NULL;
   const FunctionInfo *function = object_gets_marks(object) ? function_info_at(object, ip) : NULL;
   if (!function || function->variable_count < 2 || !function->compilation.is_optimised ||
       function->compilation.compiler != COMPILER_GCC)
      return NULL;
   if (!histories)
      histories = VG_(HT_construct)("taintcheck.shared_bases");
   History *history = VG_(HT_lookup)(histories, ip);
   if (!history) {
      history = VG_(perm_malloc)(sizeof *history, sizeof(Addr));
      *history = (History){.ip = ip};
      VG_(HT_add_node)(histories, history);
   }
   /* Another object may have been loaded in the same place. */
   if (history->function != function)
      *history = (History){history->next, ip, function, False, False};
   return history->has_run ? NULL : &history->has_run;
}

static Bool is_in_another_variable(const Cell *own, Int offset, SizeT size) {
   const FrameLayout *layout = own->layout;
   for (const Cell *cell = layout->cells; cell < layout->cells + layout->cell_count; cell++)
      if (cell->is_realigned == own->is_realigned && offset >= cell->start &&
          (Long)(offset + size) <= cell->end)
         return True;
   return False;
}

/* This may reach a temporary too. An address is worth reusing so where it outlasts calls: in RBX,
   RBP or R12 to R15. */
static Bool is_constant_step(const Cell *own, Int offset, Addr ip) {
   Instruction found;
   if (!decode_instruction((const UChar *)ip, &found))
      return False;
   MemoryOperand operand = found.address;
   return operand.index == NO_REGISTER && (Long)offset - operand.displacement == own->offset &&
          (operand.base == 3 || operand.base == 5 || operand.base >= 12) &&
          (offset < own->start || offset >= own->end);
}

Bool is_reached_from_shared_base(Pointer pointer, SizeT size) {
   const Cell *own = cell_of_local(pointer.mark);
   ThreadId tid = VG_(get_running_tid)();
   History *history = tid && histories ? VG_(HT_lookup)(histories, VG_(get_IP)(tid)) : NULL;
   if (!history || own->kind != CELL_VARIABLE || history->function != own->layout->info ||
       (history->has_run && !history->has_shared_base))
      return False;
   const FrameLayout *layout = own->layout;
   Long offset = (Long)(pointer.addr - range_of(pointer.mark).start) + own->start;
   Long top = own->is_realigned ? (Long)layout->shape->bytes_after_alignment : layout->whole->end;
   if (offset + (Long)size > top || pointer.addr + VG_STACK_REDZONE_SZB < VG_(get_SP)(tid))
      return False;
   Bool is_shared = is_in_another_variable(own, (Int)offset, size) ||
                    is_constant_step(own, (Int)offset, history->ip);
   history->has_shared_base |= is_shared;
   return is_shared;
}
