/* A pointer that has left its variable, and equals one with another mark, loses its own. */
#include "areas/equal_pointers.h"

#include "areas/frames.h"
#include "objects/instruction.h"

#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"

Bool may_substitute_equals(const FunctionInfo *function) {
   if (!function || !function->compilation.is_optimised || function->variable_count < 2 ||
       function->compilation.compiler != COMPILER_GCC)
      return False;
   for (UInt index = 0; index < function->variable_count; index++)
      if (function->variables[index].size > SCALAR_SIZE)
         return True;
   return False;
}

static void loosen(Registers *registers, Long offset, Mark other, const FunctionInfo *function) {
   Mark *mark = register_mark(registers, offset);
   if (*mark == other || mark_state(*mark) != MARK_IS_LIVE || info_of(*mark)->kind != AREA_LOCAL ||
       (info_of(*mark)->flags & ENTRY_IS_GUESS))
      return;
   const Cell *cell = cell_of_local(*mark);
   if (cell->kind == CELL_VARIABLE && cell->layout->info == function &&
       !range_holds(range_of(*mark), register_value(registers, offset), 1))
      *mark = NO_MARK;
}

void pointers_found_equal(Registers *registers, Long one, Long other,
                          const FunctionInfo *function) {
   Mark one_mark = one < 0 ? NO_MARK : *register_mark(registers, one);
   Mark other_mark = other < 0 ? NO_MARK : *register_mark(registers, other);
   if (one >= 0)
      loosen(registers, one, other_mark, function);
   if (other >= 0)
      loosen(registers, other, one_mark, function);
}

/* An address is worth reusing where it outlasts calls: in RBX, RBP or R12 to R15. */
static Bool is_from_kept_register(MemoryOperand operand) {
   return operand.index == NO_REGISTER &&
          (operand.base == 3 || operand.base == 5 || operand.base >= 12);
}

Bool is_constant_step_in_frame(Pointer pointer, SizeT size) {
   const Cell *cell = cell_of_local(pointer.mark);
   ThreadId tid = VG_(get_running_tid)();
   FrameRule rule;
   Instruction found;
   if (!tid || cell->kind != CELL_VARIABLE || !may_substitute_equals(cell->layout->info) ||
       !frame_rule_at(VG_(get_IP)(tid), &rule) || rule.function->layout != cell->layout ||
       !decode_instruction((const UChar *)VG_(get_IP)(tid), &found) ||
       !is_from_kept_register(found.address) ||
       range_holds(range_of(pointer.mark), pointer.addr, 1))
      return False;
   Addr origin = range_of(pointer.mark).start - cell->start;
   Long top = cell->is_realigned ? (Long)cell->layout->shape->bytes_after_alignment
                                 : cell->layout->whole->end;
   return pointer.addr - found.address.displacement == origin + cell->offset &&
          pointer.addr + VG_STACK_REDZONE_SZB >= VG_(get_SP)(tid) &&
          (Long)(pointer.addr + size - origin) <= top;
}
