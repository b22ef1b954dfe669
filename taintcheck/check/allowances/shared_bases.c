/* Tells a shared base from an overrun by each instruction's first run. A loop that overruns its
   array starts inside it. An instruction whose register has a neighbour's mark is outside from the
   start. */
#include "check/allowances/shared_bases.h"

#include "amd64/instruction.h"
#include "areas/stack/frames.h"
#include "base/options.h"
#include "check/allowances/equal_pointers.h"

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
   if (!may_mix_up_locals(function))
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
   return history ? &history->has_run : NULL;
}

UWord *flag_for_call(Addr ip) {
   History *history = history_at(ip);
   return history && may_substitute_equals(history->function) ? &history->must_look : NULL;
}

static Long offset_in_frame(const Cell *own, Pointer pointer) {
   return (Long)(pointer.addr - range_of(pointer.mark).start) + own->start;
}

static Bool is_in_another_variable(const Cell *own, Long offset, SizeT size) {
   const FramePlan *plan = own->plan;
   for (const Cell *cell = plan->cells; cell < plan->cells + plan->cell_count; cell++)
      if (cell->is_realigned == own->is_realigned && offset >= cell->start &&
          offset + (Long)size <= cell->end)
         return True;
   return False;
}

static History *running_history(void) {
   ThreadId tid = VG_(get_running_tid)();
   return tid && histories ? VG_(HT_lookup)(histories, VG_(get_IP)(tid)) : NULL;
}

/* Whether the access stays among the locals of the running function, and no run of its instruction
   has yet shown that its mark is right. */
static Bool may_have_shared_base(const Access *access) {
   const Cell *own = cell_of_local(access->pointer.mark);
   const History *history = running_history();
   if (!history || own->kind != CELL_VARIABLE || history->function != own->plan->info ||
       (history->has_run && !history->has_shared_base))
      return False;
   Long top = own->is_realigned ? (Long)own->plan->shape->prologue.bytes_after_alignment
                                : own->plan->whole->end;
   return offset_in_frame(own, access->pointer) + (Long)access->size <= top &&
          access->pointer.addr + (has_red_zone(own->plan) ? VG_STACK_REDZONE_SZB : 0) >=
             VG_(get_SP)(VG_(get_running_tid)());
}

Bool is_from_shared_base(Access *access) {
   const Cell *own = cell_of_local(access->pointer.mark);
   return may_have_shared_base(access) &&
          is_in_another_variable(own, offset_in_frame(own, access->pointer), access->size);
}

Bool is_constant_step(Access *access) {
   Instruction found;
   if (!may_have_shared_base(access) ||
       !decode_access((const UChar *)running_history()->ip, &found))
      return False;
   const Cell *own = cell_of_local(access->pointer.mark);
   Long offset = offset_in_frame(own, access->pointer);
   return found.address.index == NO_REGISTER && is_callee_saved(found.address.base) &&
          offset - found.address.displacement == own->offset &&
          (offset < own->start || offset >= own->end);
}

void note_shared_base(Access *access) {
   (void)access;
   running_history()->has_shared_base = True;
}

Bool points_into_neighbour(Access *access) {
   const Cell *own = cell_of_local(access->pointer.mark);
   return has_left_its_variable(access) &&
          is_in_another_variable(own, offset_in_frame(own, access->pointer), 1);
}

void loosen_shared_arguments(Registers *registers, UWord *flag) {
   History *history = (History *)((Addr)flag - offsetof(History, must_look));
   for (UInt index = 0; index < ARGUMENT_REGISTERS; index++) {
      Access access = {.pointer = argument(registers, index)};
      if (is_variable_of(access.pointer.mark, history->function) &&
          is_allowed(points_into_neighbour, &access)) {
         *register_mark(registers, argument_offset(index)) = NO_MARK;
         history->has_shared_base = True;
      }
   }
   *flag = history->has_shared_base;
}
