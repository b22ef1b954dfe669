/* A pointer that has left its variable, and equals one with another mark, loses its own. */
#include "areas/equal_pointers.h"

#include "areas/frames.h"

Bool may_substitute_equals(const FunctionInfo *function) {
   return function && function->compilation.is_optimised && function->variable_count >= 2 &&
          function->compilation.compiler == COMPILER_GCC;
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
