/* Allows two kinds of read outside a global table: at one of the table's own 32-bit offsets, and
   just beyond the ends of a section. */
#include "check/allowances/tables.h"

#include "amd64/instruction.h"
#include "amd64/opcodes.h"
#include "areas/globals/symbols.h"
#include "objects/object.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vki.h"

/* Whether `addr` may lie in the same variable or string as `target`. String literals have no
   symbols, so for those it goes by distance. */
static Bool leads_to(SymbolList list, Addr target, Addr addr) {
   enum { LONGEST_LITERAL = 4096 };
   const Symbol *symbol = symbol_at(list, target);
   return symbol == symbol_at(list, addr) && (symbol || addr - target < LONGEST_LITERAL);
}

/* Whether the access is the look-up itself, `movslq (%table,%index,4)`. Its index is then out of
   range, which is a real fault. */
static Bool is_looking_up(void) {
   ThreadId tid = VG_(get_running_tid)();
   if (!tid)
      return False;
   Instruction found = instruction_at(VG_(get_IP)(tid));
   return found.opcode == OP_SIGN_EXTEND && found.address.index != NO_REGISTER &&
          found.address.scale == 2;
}

Bool is_led_by_relative_table(Access *access) {
   Object *object = symbol_area_of(access->pointer.mark)->object;
   Range table = range_of(access->pointer.mark);
   if (range_holds(table, access->pointer.addr, 1) || table.size % sizeof(Int) || is_looking_up() ||
       table.start >= object->data_start ||
       !VG_(am_is_valid_for_client)(table.start, table.size, VKI_PROT_READ))
      return False;
   Bool is_reached = False;
   for (const Int *entry = (const Int *)table.start; (Addr)entry < end_of(table); entry++) {
      Addr target = table.start + *entry;
      if (range_holds(table, target, 1) || target < object->start || target >= object->end)
         return False;
      Bool would_cross_table = target < table.start && access->pointer.addr >= table.start;
      is_reached |=
         !would_cross_table && leads_to(object_globals(object), target, access->pointer.addr);
   }
   return is_reached;
}

void unmark_table(Access *access) { bind_symbol_area(symbol_area_of(access->pointer.mark), NULL); }

Bool is_probe_beyond_section(Access *access) {
   SizeT entry = symbol_area_of(access->pointer.mark)->symbol->entry_size;
   Range table = range_of(access->pointer.mark);
   Addr addr = access->pointer.addr;
   return entry && access->kind == ACCESS_READ && access->size <= sizeof(Addr) &&
          (range_holds((Range){table.start - entry, entry}, addr, access->size) ||
           range_holds((Range){end_of(table), entry}, addr, access->size));
}
