/* Recognises the few location expressions that name one whole piece of memory. */
#include "layout/locations.h"

#include <dwarf.h>

#include "base/cursor.h"

enum { REGISTER_RBP = 6, REGISTER_RSP = 7 };

static const Place nowhere = {.kind = PLACE_NONE};

static Place from_register(unsigned number, int64_t offset) {
   TableBase base = number == REGISTER_RBP   ? FROM_RBP
                    : number == REGISTER_RSP ? FROM_RSP
                                             : FROM_ELSEWHERE;
   return (Place){PLACE_FRAME, base, offset, 0};
}

static bool is_register(unsigned opcode) { return opcode >= DW_OP_reg0 && opcode <= DW_OP_reg31; }

static bool is_register_plus_offset(unsigned opcode) {
   return opcode >= DW_OP_breg0 && opcode <= DW_OP_breg31;
}

static Place place_in_frame(unsigned opcode, int64_t offset, Place frame_base) {
   if (offset < INT32_MIN / 2 || offset > INT32_MAX / 2)
      return nowhere;
   if (opcode == DW_OP_fbreg)
      return (Place){PLACE_FRAME, frame_base.base, frame_base.offset + offset, 0};
   /* A frame pointer points at its saved self. This RBP holds a pointer to the variable. */
   if (opcode == DW_OP_breg0 + REGISTER_RBP && offset == 0)
      return nowhere;
   return is_register_plus_offset(opcode) ? from_register(opcode - DW_OP_breg0, offset) : nowhere;
}

static bool read_operand(Dwarf_Attribute *location, Dwarf_Op *operation, Dwarf_Word *value) {
   Dwarf_Attribute indirect;
   switch (operation->atom) {
   case DW_OP_addr:
   case DW_OP_const4u:
   case DW_OP_const8u:
      *value = operation->number;
      return true;
   case DW_OP_addrx:
   case DW_OP_GNU_addr_index:
      return dwarf_getlocation_attr(location, operation, &indirect) == 0 &&
             dwarf_formaddr(&indirect, value) == 0;
   case DW_OP_constx:
   case DW_OP_GNU_const_index:
      return dwarf_getlocation_attr(location, operation, &indirect) == 0 &&
             dwarf_formudata(&indirect, value) == 0;
   default:
      return false;
   }
}

static bool is_address(unsigned opcode) {
   return opcode == DW_OP_addr || opcode == DW_OP_addrx || opcode == DW_OP_GNU_addr_index;
}

static bool is_thread_address(unsigned opcode) {
   return opcode == DW_OP_form_tls_address || opcode == DW_OP_GNU_push_tls_address;
}

static Place static_place(Dwarf_Attribute *location) {
   Dwarf_Op *operations = NULL;
   size_t count = 0;
   Dwarf_Word value = 0;
   if (dwarf_getlocation(location, &operations, &count) != 0 || count == 0 ||
       !read_operand(location, operations, &value))
      return nowhere;
   if (count == 1 && is_address(operations[0].atom) && value != 0)
      return (Place){.kind = PLACE_GLOBAL, .offset = (int64_t)value};
   if (count == 2 && is_thread_address(operations[1].atom))
      return (Place){.kind = PLACE_THREAD_LOCAL, .offset = (int64_t)value};
   return nowhere;
}

static Cursor expression_of(Dwarf_Attribute *location) {
   Dwarf_Block block;
   if (dwarf_formblock(location, &block) != 0)
      return (Cursor){0};
   return (Cursor){block.data, block.data + block.length, false};
}

static Place place_in_list(Dwarf_Attribute *location, Place frame_base) {
   Place found = nowhere;
   Dwarf_Addr base = 0, start = 0, end = 0;
   Dwarf_Op *operations = NULL;
   size_t count = 0;
   ptrdiff_t next = 0;
   while ((next = dwarf_getlocations(location, next, &base, &start, &end, &operations, &count)) >
          0) {
      if (count != 1)
         continue;
      Place place = place_in_frame(operations->atom, (int64_t)operations->number, frame_base);
      if (place.kind != PLACE_FRAME)
         continue;
      if (found.kind == PLACE_FRAME && (found.base != place.base || found.offset != place.offset))
         return (Place){.kind = PLACE_UNSURE};
      found = place;
   }
   return next == 0 ? found : nowhere;
}

bool is_ever_in_register(Dwarf_Attribute *location) {
   Dwarf_Addr base = 0, start = 0, end = 0;
   Dwarf_Op *operations = NULL;
   size_t count = 0;
   ptrdiff_t next = 0;
   while ((next = dwarf_getlocations(location, next, &base, &start, &end, &operations, &count)) > 0)
      if (count == 1 && is_register(operations->atom))
         return true;
   return false;
}

bool next_pointee(Dwarf_Attribute *location, Place frame_base, Pointee *pointee) {
   Dwarf_Op *operations = NULL;
   size_t count = 0;
   while ((pointee->position =
              dwarf_getlocations(location, pointee->position, &pointee->list_base, &pointee->start,
                                 &pointee->end, &operations, &count)) > 0) {
      if (count == 1 && is_register(operations->atom)) {
         pointee->reg = operations->atom - DW_OP_reg0;
         return true;
      }
      Place place = count == 2 && operations[1].atom == DW_OP_stack_value
                       ? place_in_frame(operations->atom, (int64_t)operations->number, frame_base)
                       : nowhere;
      if (place.kind == PLACE_FRAME && place.base != FROM_ELSEWHERE) {
         pointee->reg = NOTE_IN_NO_REGISTER;
         pointee->base = place.base;
         pointee->offset = (int32_t)place.offset;
         return true;
      }
   }
   return false;
}

bool is_location_list(Dwarf_Attribute *location) {
   unsigned form = dwarf_whatform(location);
   return form == DW_FORM_sec_offset || form == DW_FORM_loclistx || form == DW_FORM_data4 ||
          form == DW_FORM_data8;
}

/* `rest` follows the address of `whole`. A sum that is not read is only the value of a pointer. */
static Place part_of(Place whole, Cursor rest) {
   if (whole.kind != PLACE_FRAME)
      return nowhere;
   Place part = {PLACE_PART, whole.base, whole.offset, 0};
   unsigned opcode = take_unsigned(&rest, 1);
   if (opcode != DW_OP_plus_uconst)
      return opcode == DW_OP_deref_size ? part : nowhere;
   part.depth = take_uleb(&rest);
   opcode = bytes_left(&rest) ? take_unsigned(&rest, 1) : DW_OP_deref;
   return opcode == DW_OP_deref || opcode == DW_OP_deref_size ? part : nowhere;
}

/* Locals are decoded here, since libdw would keep each of their expressions in memory. */
Place place_of(Dwarf_Attribute *location, Place frame_base) {
   if (is_location_list(location))
      return place_in_list(location, frame_base);
   Cursor expression = expression_of(location);
   unsigned opcode = take_unsigned(&expression, 1);
   if (is_register(opcode))
      return (Place){.kind = PLACE_REGISTER};
   if (opcode != DW_OP_fbreg && !is_register_plus_offset(opcode))
      return static_place(location);
   Place place = place_in_frame(opcode, take_sleb(&expression), frame_base);
   return bytes_left(&expression) == 0 && !expression.failed ? place : part_of(place, expression);
}

Place frame_base_of(Dwarf_Die *function) {
   Dwarf_Attribute attribute;
   Cursor expression = expression_of(dwarf_attr(function, DW_AT_frame_base, &attribute));
   unsigned opcode = bytes_left(&expression) == 1 ? take_unsigned(&expression, 1) : 0;
   if (is_register(opcode))
      return from_register(opcode - DW_OP_reg0, 0);
   return (Place){PLACE_FRAME, opcode == DW_OP_call_frame_cfa ? FROM_CFA : FROM_ELSEWHERE, 0, 0};
}
