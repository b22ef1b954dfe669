/* An instruction serves one variable. One that overruns its own has been inside it before, and one
   that has a neighbour's mark never is. */
#include "areas/shared_bases.h"

#include "amd64/instruction.h"
#include "areas/equal_pointers.h"
#include "areas/frames.h"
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
   UWord must_look; /* at a call's arguments */
} History;

static VgHashTable *histories;

/* NULL in code that shares no bases. */
static History *history_at(Addr ip) {
   Object *object = options.check_stack ? object_at(ip) : NULL;
   const FunctionInfo *function = object_gets_marks(object) ? function_info_at(object, ip) : NULL;
   if (!function || function->variable_count < 2 || !function->compilation.is_optimised ||
       function->compilation.is_early_clang)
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
      *history = (History){history->next, ip, function, False, False, True};
   return history;
}

Bool *flag_for_first_run(Addr ip) {
   History *history = history_at(ip);
   return history && !history->has_run ? &history->has_run : NULL;
}

UWord *flag_for_call(Addr ip) {
   History *history = history_at(ip);
   return history && history->must_look && may_substitute_equals(history->function)
             ? &history->must_look
             : NULL;
}

static Long offset_in_frame(const Cell *own, Pointer pointer) {
   return (Long)(pointer.addr - range_of(pointer.mark).start) + own->start;
}

static Bool is_in_another_variable(const Cell *own, Long offset, SizeT size) {
   const FrameLayout *layout = own->layout;
   for (const Cell *cell = layout->cells; cell < layout->cells + layout->cell_count; cell++)
      if (cell->is_realigned == own->is_realigned && offset >= cell->start &&
          offset + (Long)size <= cell->end)
         return True;
   return False;
}

/* This may reach a temporary too. An address is worth reusing so where it outlasts calls: in RBX,
   RBP or R12 to R15. */
static Bool is_constant_step(const Cell *own, Long offset, Addr ip) {
   Instruction found;
   if (!decode_access((const UChar *)ip, &found))
      return False;
   MemoryOperand operand = found.address;
   return operand.index == NO_REGISTER && offset - operand.displacement == own->offset &&
          is_callee_saved(operand.base) && (offset < own->start || offset >= own->end);
}

Bool is_reached_from_shared_base(Pointer pointer, SizeT size) {
   const Cell *own = cell_of_local(pointer.mark);
   ThreadId tid = VG_(get_running_tid)();
   History *history = tid && histories ? VG_(HT_lookup)(histories, VG_(get_IP)(tid)) : NULL;
   if (!history || own->kind != CELL_VARIABLE || history->function != own->layout->info ||
       (history->has_run && !history->has_shared_base))
      return False;
   const FrameLayout *layout = own->layout;
   Long offset = offset_in_frame(own, pointer);
   Long top = own->is_realigned ? (Long)layout->shape->bytes_after_alignment : layout->whole->end;
   if (offset + (Long)size > top || pointer.addr + VG_STACK_REDZONE_SZB < VG_(get_SP)(tid))
      return False;
   Bool is_shared =
      is_in_another_variable(own, offset, size) || is_constant_step(own, offset, history->ip);
   history->has_shared_base |= is_shared;
   return is_shared;
}

static Bool points_into_neighbour(Pointer pointer, const FunctionInfo *function) {
   if (mark_state(pointer.mark) != MARK_IS_LIVE || info_of(pointer.mark)->kind != AREA_LOCAL ||
       (info_of(pointer.mark)->flags & ENTRY_IS_GUESS) ||
       range_holds(range_of(pointer.mark), pointer.addr, 1))
      return False;
   const Cell *own = cell_of_local(pointer.mark);
   return own->kind == CELL_VARIABLE && own->layout->info == function &&
          is_in_another_variable(own, offset_in_frame(own, pointer), 1);
}

void loosen_shared_arguments(Registers *registers, UWord *flag) {
   History *history = (History *)((Addr)flag - offsetof(History, must_look));
   for (UInt index = 0; index < ARGUMENT_REGISTERS; index++)
      if (points_into_neighbour(argument(registers, index), history->function)) {
         *register_mark(registers, argument_offset(index)) = NO_MARK;
         history->has_shared_base = True;
      }
   *flag = history->has_shared_base;
}
