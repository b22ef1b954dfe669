/* Allows the rest of a literal that has zeros inside, such as "a\0b" or L"ab". */
#include "check/allowances/literals.h"

#include "areas/globals/literals.h"
#include "areas/globals/symbols.h"

Bool is_in_longer_literal(Access *access) {
   const SymbolArea *area = symbol_area_of(access->pointer.mark);
   Range range = range_of(access->pointer.mark);
   if (!area->symbol->is_literal || range.start == area->object->constants.start)
      return False;
   access->proposal = reach_of_literal(area->object, area->symbol, area->is_optimised);
   return True;
}

void widen_literal(Access *access) {
   Symbol *literal = (Symbol *)symbol_area_of(access->pointer.mark)->symbol;
   mark_set_range(access->pointer.mark, access->proposal);
   literal->size = end_of(access->proposal) - literal->start;
}
