/* Compilers let variables whose lives do not overlap share memory, with each other and with
   temporaries that DWARF does not describe. Those that share start at the same offset, so a
   temporary can reach past a variable, but never into the next group. */
#include "areas/cells.h"

/* Without optimisation, GCC still shares the memory of an inner block's variables of this size. */
#define SMALLEST_SHARED 32
/* A smaller gap before the next variable is likely to be padding. */
#define STACK_ALIGNMENT 16

static Int end_of_variable(const Cell *cell) { return cell->offset + (Int)cell->variable->size; }

static Bool is_optimised(Compilation compilation) {
   return compilation.is_optimised || compilation.compiler == COMPILER_OTHER;
}

static Bool scopes_overlap(const Variable *one, const Variable *other) {
   return one->scope_start < other->scope_end && other->scope_start < one->scope_end;
}

static Bool may_hold_temporary(const Cell *cell, Compilation compilation, Bool is_alone, Int gap) {
   /* C has few temporaries, and an outermost array seldom shares with one just a little longer. */
   if (is_optimised(compilation))
      return !compilation.is_c || compilation.compiler == COMPILER_OTHER ||
             cell->variable->is_in_inner_scope || !is_alone || gap >= STACK_ALIGNMENT ||
             cell->variable->size < STACK_ALIGNMENT;
   return compilation.compiler == COMPILER_GCC && cell->variable->is_in_inner_scope &&
          cell->variable->size >= SMALLEST_SHARED && (!compilation.is_c || gap >= STACK_ALIGNMENT);
}

/* In plain C, the place of an instruction tells variables of different blocks apart. */
static Bool stands_alone(const Cell *cell, const Cell *group, UInt count, Compilation compilation) {
   if (is_optimised(compilation) || !compilation.is_c)
      return False;
   for (const Cell *other = group; other < group + count; other++)
      if (other != cell && scopes_overlap(cell->variable, other->variable))
         return False;
   return True;
}

static void widen_group(Cell *group, UInt count, Compilation compilation, Int end, Int limit) {
   for (Cell *cell = group; cell < group + count; cell++) {
      Bool is_alone = stands_alone(cell, group, count, compilation);
      cell->start = is_alone ? cell->offset : group->offset;
      cell->end = is_alone ? end_of_variable(cell) : end;
      if (limit > end && may_hold_temporary(cell, compilation, count == 1, limit - end))
         cell->end = limit;
   }
}

void widen_cells(Cell *cells, UInt count, Compilation compilation, Int top) {
   for (UInt first = 0, next = 0; first < count; first = next) {
      Int end = end_of_variable(&cells[first]);
      for (next = first + 1; next < count && cells[next].offset < end; next++)
         end = end_of_variable(&cells[next]) > end ? end_of_variable(&cells[next]) : end;
      /* Above the top lie the saved registers, then parameters, which share with nothing. */
      Int limit = next < count && cells[next].offset < top ? cells[next].offset : top;
      widen_group(cells + first, next - first, compilation, end, limit);
   }
}
