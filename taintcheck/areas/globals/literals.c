/* Finds the bounds of string literals. A literal may have zeros inside, and the linker may make it
   the tail of another. */
#include "areas/globals/literals.h"

#include "analysis/references.h"
#include "areas/globals/symbols.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"

static Bool is_text_character(UChar byte) {
   return byte >= ' ' || (byte >= '\a' && byte <= '\r') || byte == '\033';
}

/* Up to the first zero; 0 if that is no text. */
static SizeT length_of_text(Addr addr, Addr end) {
   const UChar *text = (const UChar *)addr;
   SizeT length = 0;
   while (addr + length < end && is_text_character(text[length]))
      length++;
   return addr + length < end && !text[length] ? length : 0;
}

static Bool is_readable(Range range) {
   return VG_(am_is_valid_for_client)(range.start, range.size, VKI_PROT_READ);
}

Bool is_literal_at(Object *object, Addr addr) {
   return object->has_symtab && range_holds(object->constants, addr, 1) &&
          !symbol_at(object_globals(object), addr) && is_readable(object->constants) &&
          length_of_text(addr, end_of(object->constants));
}

Bool is_plain_text_at(Object *object, Addr addr) {
   enum { SHORTEST = 3, END_OF_ASCII = 127 };
   const UChar *text = (const UChar *)addr;
   UInt count = 0;
   if (is_literal_at(object, addr))
      while (count < SHORTEST && text[count] && text[count] < END_OF_ASCII)
         count++;
   return count == SHORTEST;
}

Symbol *make_literal(Addr addr) {
   Symbol *literal = VG_(perm_malloc)(sizeof *literal, sizeof(Addr));
   *literal = (Symbol){.start = addr, .size = length_of_text(addr, ~0UL) + 1, .is_literal = True};
   return literal;
}

/* A wide string has zeros in each character, and may share its tail too. */
static Bool starts_another(const Symbol *literal, Addr addr, Addr end) {
   enum { WIDE_CHARACTER = 4, LONGEST_START_OF_WIDE = 2 };
   const UChar *text = (const UChar *)addr;
   SizeT length = length_of_text(addr, end);
   Bool may_be_wide = literal->start % 2 == 0 && addr % 2 == 0 &&
                      length_of_text(literal->start, end) <= LONGEST_START_OF_WIDE &&
                      length <= LONGEST_START_OF_WIDE;
   if (may_be_wide)
      return addr - literal->start >= WIDE_CHARACTER &&
             !(text[-1] | text[-2] | text[-3] | text[-4]);
   return !text[-1] && text[0];
}

/* An optimiser also refers to the rows of a table that has no symbol. Those lie at equal distances,
   while the linker packs strings, or aligns the long ones. */
static Bool may_be_next_row(const Symbol *literal, Addr addr, Addr end) {
   enum { WIDEST_ALIGNMENT = 32, LONG_STRING = 31 };
   const UChar *text = (const UChar *)addr, *first = (const UChar *)literal->start;
   SizeT zeros = 0, length = 0, next_length = length_of_text(addr, end);
   for (; text > first && !text[-1]; text--)
      zeros++;
   for (; text > first && is_text_character(text[-1]); text--)
      length++;
   if (!length || (text > first && text[-1]))
      return True;
   if (zeros == 1)
      return next_length == length;
   return addr % sizeof(Addr) || zeros > WIDEST_ALIGNMENT ||
          (length < LONG_STRING && next_length < LONG_STRING && next_length);
}

Range reach_of_literal(Object *object, const Symbol *literal, Bool is_optimised) {
   Addr start = object->constants.start, end = end_of(object->constants);
   if (!is_readable(object->constants))
      return object->constants;
   Addr first_zero = literal->start + length_of_text(literal->start, end);
   Addr reached = next_reference(object, first_zero + 1);
   while (reached && (!starts_another(literal, reached, end) ||
                      (is_optimised && may_be_next_row(literal, reached, end))))
      reached = next_reference(object, reached + 1);
   reached = reached ? reached : end;
   SymbolList list = object_globals(object);
   for (const Symbol *symbol = list.symbols; symbol < list.symbols + list.count; symbol++)
      if (symbol->start > first_zero && symbol->start < reached)
         reached = symbol->start;
   /* `"text" + 2` may go back. */
   return (Range){start, reached - start};
}
