/* Takes the mark from a pointer that has left its variable, and equals one with another mark. */
#include "check/allowances/equal_pointers.h"

#include "areas/area.h"
#include "areas/stack/frames.h"

/* One variable is enough, since the other local may be a temporary. */
Bool may_mix_up_locals(const FunctionInfo *function) {
   return function_has(function, SHARES_BASES) &&
          function->variable_count + function->vague_count > 0;
}

Bool may_substitute_equals(const FunctionInfo *function) {
   return function_has(function, REUSES_EQUAL_POINTERS) && may_mix_up_locals(function);
}

Bool is_variable_of(Mark mark, const FunctionInfo *function) {
   return mark_state(mark) == MARK_IS_LIVE && info_of(mark)->kind == AREA_LOCAL &&
          !is_open_guess(mark) && cell_of_local(mark)->kind == CELL_VARIABLE &&
          cell_of_local(mark)->plan->info == function;
}

Bool has_left_its_variable(Access *access) {
   return !range_holds(range_of(access->pointer.mark), access->pointer.addr, 1);
}

static void loosen(Registers *registers, Long offset, Mark other, const FunctionInfo *function) {
   Mark *mark = register_mark(registers, offset);
   if (*mark != other && is_variable_of(*mark, function) &&
       is_allowed(has_left_its_variable,
                  &(Access){.pointer = {register_value(registers, offset), *mark}}))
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
