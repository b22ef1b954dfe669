/* Finds the bounds of string literals. A literal may have zeros inside, and the linker may make it
   the tail of another. */
#include "areas/globals/literals.h"

#include "amd64/opcodes.h"
#include "areas/globals/symbols.h"
#include "objects/code.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_oset.h"
#include "pub_tool_vki.h"
#include "pub_tool_xarray.h"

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

Symbol *make_literal(Addr addr) {
   Symbol *literal = VG_(perm_malloc)(sizeof *literal, sizeof(Addr));
   *literal = (Symbol){.start = addr, .size = length_of_text(addr, ~0UL) + 1, .is_literal = True};
   return literal;
}

static void note_reference(const Object *object, Addr addr) {
   if (range_holds(object->constants, addr, 1) &&
       !VG_(OSetGen_Contains)(object->references, &addr)) {
      Addr *node = VG_(OSetGen_AllocNode)(object->references, sizeof addr);
      *node = addr;
      VG_(OSetGen_Insert)(object->references, node);
   }
}

/* A load does not count: it may take a piece from the middle of a constant. */
static void find_references(Object *object) {
   object->references = VG_(OSetGen_Create)(0, NULL, VG_(malloc), "taintcheck.literals", VG_(free));
   for (Sweep sweep = sweep_over(object->code.start, end_of(object->code)); sweep.ip < sweep.end;) {
      if (!next_instruction(&sweep))
         sweep.instruction.length = 1;
      else if (sweep.instruction.opcode == OP_LEA)
         note_reference(object, relative_address(&sweep.instruction, sweep.ip));
      else if (object->is_fixed)
         note_reference(object, sweep.instruction.constant);
   }
   Range data = {object->data_start & -sizeof(Addr), object->data_end - object->data_start};
   for (Addr addr = data.start;
        addr + sizeof(Addr) <= end_of(data) && is_readable((Range){addr, sizeof(Addr)});
        addr += sizeof(Addr))
      note_reference(object, *(const Addr *)addr);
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

Range reach_of_literal(Object *object, const Symbol *literal) {
   Addr start = object->constants.start, end = end_of(object->constants);
   if (!is_readable(object->constants))
      return object->constants;
   if (!object->references)
      find_references(object);
   Addr first_zero = literal->start + length_of_text(literal->start, end);
   Addr reached = end;
   VG_(OSetGen_ResetIterAt)(object->references, &(Addr){first_zero + 1});
   for (const Addr *next = NULL; reached == end && (next = VG_(OSetGen_Next)(object->references));)
      if (starts_another(literal, *next, end))
         reached = *next;
   SymbolList list = object_globals(object);
   for (const Symbol *symbol = list.symbols; symbol < list.symbols + list.count; symbol++)
      if (symbol->start > first_zero && symbol->start < reached)
         reached = symbol->start;
   /* `"text" + 2` may go back. */
   return (Range){start, reached - start};
}
