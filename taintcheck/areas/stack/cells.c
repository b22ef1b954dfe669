/* Works out how far each variable's cell reaches. Compilers let variables whose lives do not
   overlap share memory, with each other and with temporaries that DWARF does not describe. All that
   share start at one offset, so a temporary can reach past a variable, but never into the next
   group. */
#include "areas/stack/cells.h"

/* Without optimisation, GCC still shares the memory of an inner block's variables of this size. */
#define SMALLEST_SHARED 32

static Bool scopes_overlap(const Variable *one, const Variable *other) {
   return one->scope_start < other->scope_end && other->scope_start < one->scope_end;
}

static Bool may_share(const Variable *variable, Compilation compilation) {
   if (has_trait(compilation, SHARES_ANY_SLOT))
      return True;
   return has_trait(compilation, SHARES_SOME_SLOTS) &&
          ((compilation.is_protected && !variable->is_parameter) ||
           (variable->is_in_inner_scope && variable->size >= SMALLEST_SHARED));
}

/* Whether the variable keeps its exact size until the code shows a longer temporary in its place.
   That is safe in C, whose few temporaries can be recognised, and in optimised C++ for a variable
   that could be overrun by an index. It is safe too for an array of
   characters under the stack protector, which keeps such arrays apart from other objects. */
static Bool needs_sign(const Variable *variable, Compilation compilation, Bool is_alone) {
   if (!has_trait(compilation, SHARES_ANY_SLOT))
      return compilation.is_c || (variable->is_string && !compilation.may_mix_strings);
   Bool may_be_indexed = variable->is_array || variable->size > sizeof(Addr);
   return (compilation.is_c || (compilation.is_cxx && may_be_indexed)) &&
          has_trait(compilation, SHOWS_TEMPORARIES) && is_alone;
}

/* Two variables of different blocks may share memory. In unoptimised C each still gets its own
   size, because the block that an instruction lies in tells which of them it means. */
static Bool stands_alone(const Cell *cell, const Cell *group, UInt count, Compilation compilation) {
   if (has_trait(compilation, SHARES_ANY_SLOT) || !compilation.is_c)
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
      cell->limit =
         may_share(cell->variable, compilation) ? (limit > end ? limit : end) : cell->end;
      if (limit - end >= SMALLEST_USED_GAP ||
          !needs_sign(cell->variable, compilation, count == 1) ||
          has_room_for(cell, cell->variable->result_excess))
         cell->end = cell->limit;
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
