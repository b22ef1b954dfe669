/* Works out sizes. A size that is too small would be a false alarm, so any doubt gives none.
   dwarf_aggregate_size() does not see Clang's padding of atomics, descriptors, or why it failed. */
#include "layout/types.h"

#include <dwarf.h>

#include "objects/dwarf/table.h"

enum { MAX_TYPE_DEPTH = 64, WORD_SIZE = 8, LARGEST_ATOMIC = 16 };

static bool follow(Dwarf_Die *from, unsigned name, Dwarf_Die *to) {
   Dwarf_Attribute attribute;
   return dwarf_formref_die(dwarf_attr_integrate(from, name, &attribute), to) != NULL;
}

/* Leaves `value` alone if the attribute is absent or computed. */
static bool read_constant(Dwarf_Die *die, unsigned name, uint64_t *value) {
   Dwarf_Attribute attribute;
   return dwarf_attr_integrate(die, name, &attribute) && dwarf_formudata(&attribute, value) == 0;
}

static uint64_t product(uint64_t a, uint64_t b) {
   return a <= INT32_MAX && b <= INT32_MAX && a * b <= INT32_MAX ? a * b : 0;
}

/* Link-time optimisation inlines across languages. A unit that dwz made may name none. */
static int language_of(Dwarf_Die *die, Origin origin) {
   Dwarf_Die unit;
   int language = dwarf_diecu(die, &unit, NULL, NULL) ? dwarf_srclang(&unit) : -1;
   return language > 0 ? language : origin.language;
}

static bool read_length(Dwarf_Die *range, Origin origin, uint64_t *length) {
   if (read_constant(range, DW_AT_count, length))
      return true;
   Dwarf_Sword first = 0;
   bool has_default = dwarf_default_lower_bound(language_of(range, origin), &first) == 0;
   uint64_t lower = first, upper = 0;
   bool has_lower = dwarf_hasattr_integrate(range, DW_AT_lower_bound)
                       ? read_constant(range, DW_AT_lower_bound, &lower)
                       : has_default;
   if (!has_lower || !read_constant(range, DW_AT_upper_bound, &upper))
      return false;
   *length = upper - lower + 1;
   return true;
}

static bool has_stride(Dwarf_Die *die) {
   return dwarf_hasattr(die, DW_AT_byte_stride) || dwarf_hasattr(die, DW_AT_bit_stride);
}

/* The size of the result counts elements. */
static Shape count_elements(Dwarf_Die *array, Origin origin) {
   Shape shape = {.is_array = true};
   Dwarf_Die range;
   if (dwarf_child(array, &range) != 0)
      return shape;
   shape.size = has_stride(array) ? 0 : 1;
   unsigned dimensions = 0;
   do {
      shape.is_string = ++dimensions == 1;
      uint64_t length = 0;
      if (dwarf_tag(&range) == DW_TAG_subrange_type && !has_stride(&range))
         shape.is_dynamic |= !read_length(&range, origin, &length);
      shape.size = product(shape.size, length);
   } while (dwarf_siblingof(&range, &range) == 0);
   return shape;
}

static uint64_t padded_for_atomic(uint64_t size) {
   while (size < LARGEST_ATOMIC && (size & (size - 1)) != 0)
      size++;
   return size;
}

static bool falls_short_of_alignment(Dwarf_Die *type, uint64_t size) {
   uint64_t alignment = 0;
   return read_constant(type, DW_AT_alignment, &alignment) && alignment && size % alignment != 0;
}

static bool is_character(Dwarf_Die *type) {
   uint64_t encoding = 0;
   read_constant(type, DW_AT_encoding, &encoding);
   return encoding == DW_ATE_signed_char || encoding == DW_ATE_unsigned_char;
}

static bool points_to_method(Dwarf_Die *type) {
   Dwarf_Die member;
   return follow(type, DW_AT_type, &member) && dwarf_peel_type(&member, &member) == 0 &&
          dwarf_tag(&member) == DW_TAG_subroutine_type;
}

/* NOLINTBEGIN(misc-no-recursion): types nest, and the depth is bounded. */
static Shape shape_of_type(Dwarf_Die *type, Origin origin, int depth);

static Shape shape_behind(Dwarf_Die *die, unsigned reference, Origin origin, int depth) {
   Dwarf_Die type;
   if (depth > MAX_TYPE_DEPTH || !follow(die, reference, &type))
      return (Shape){0};
   return shape_of_type(&type, origin, depth + 1);
}

static Shape shape_of_array(Dwarf_Die *array, Origin origin, int depth) {
   Shape shape = count_elements(array, origin);
   Shape element = shape_behind(array, DW_AT_type, origin, depth);
   shape.size = element.is_short ? 0 : product(shape.size, element.size);
   shape.is_dynamic |= element.is_dynamic;
   shape.is_string &= element.is_character;
   return shape;
}

static Shape shape_of_type(Dwarf_Die *type, Origin origin, int depth) {
   int tag = dwarf_tag(type);
   Shape shape = {.is_array = tag == DW_TAG_array_type};
   /* The variable is a descriptor, and the type describes what that points to. */
   if (dwarf_hasattr(type, DW_AT_data_location) || dwarf_hasattr(type, DW_AT_string_length))
      return (Shape){0};
   if (read_constant(type, DW_AT_byte_size, &shape.size)) {
      shape.size = product(shape.size, 1);
      shape.is_character = tag == DW_TAG_base_type && is_character(type);
      return shape;
   }
   switch (tag) {
   case DW_TAG_array_type:
      return shape_of_array(type, origin, depth);
   case DW_TAG_pointer_type:
   case DW_TAG_reference_type:
   case DW_TAG_rvalue_reference_type:
      return (Shape){.size = WORD_SIZE};
   case DW_TAG_ptr_to_member_type:
      return (Shape){.size = points_to_method(type) ? 2 * WORD_SIZE : WORD_SIZE};
   case DW_TAG_atomic_type:
      shape = shape_behind(type, DW_AT_type, origin, depth);
      if (origin.flags & FUNCTION_BY_CLANG)
         shape.size = padded_for_atomic(shape.size);
      return shape;
   case DW_TAG_typedef:
      shape = shape_behind(type, DW_AT_type, origin, depth);
      shape.is_short |= falls_short_of_alignment(type, shape.size);
      return shape;
   case DW_TAG_const_type:
   case DW_TAG_volatile_type:
   case DW_TAG_restrict_type:
      return shape_behind(type, DW_AT_type, origin, depth);
   default: /* perhaps a declaration, whose definition is in a type unit */
      return shape_behind(type, DW_AT_signature, origin, depth);
   }
}

static bool holds_pointers_within(Dwarf_Die *holder, int depth) {
   Dwarf_Die type, member;
   if (depth == 0 || !follow(holder, DW_AT_type, &type) || dwarf_peel_type(&type, &type) != 0)
      return false;
   int tag = dwarf_tag(&type);
   if (tag == DW_TAG_pointer_type || tag == DW_TAG_array_type)
      return tag == DW_TAG_pointer_type || holds_pointers_within(&type, depth - 1);
   if (tag != DW_TAG_structure_type && tag != DW_TAG_class_type && tag != DW_TAG_union_type)
      return false;
   /* A class with methods has constructors too, as a rule, and a very long entry. */
   int status = dwarf_child(&type, &member);
   for (; status == 0 && dwarf_tag(&member) != DW_TAG_subprogram;
        status = dwarf_siblingof(&member, &member))
      if ((dwarf_tag(&member) == DW_TAG_member || dwarf_tag(&member) == DW_TAG_inheritance) &&
          holds_pointers_within(&member, depth - 1))
         return true;
   return false;
}
/* NOLINTEND(misc-no-recursion) */

bool holds_pointers(Dwarf_Die *variable) {
   enum { DEEPEST = 4 };
   return holds_pointers_within(variable, DEEPEST);
}

GlobalWords words_of(Dwarf_Die *variable) {
   enum { MOST_DIMENSIONS = 16 };
   Dwarf_Die type = *variable;
   for (int depth = 0; depth < MOST_DIMENSIONS; depth++) {
      if (!follow(&type, DW_AT_type, &type) || dwarf_peel_type(&type, &type) != 0)
         break;
      int tag = dwarf_tag(&type);
      if (tag == DW_TAG_pointer_type || tag == DW_TAG_reference_type)
         return ONLY_POINTERS;
      if (tag == DW_TAG_base_type || tag == DW_TAG_enumeration_type)
         return NO_POINTERS;
      if (tag != DW_TAG_array_type)
         break;
   }
   return SOME_POINTERS;
}

bool is_volatile(Dwarf_Die *variable) {
   Dwarf_Die type = *variable;
   for (int depth = 0; depth < MAX_TYPE_DEPTH && follow(&type, DW_AT_type, &type); depth++)
      if (dwarf_tag(&type) != DW_TAG_typedef && dwarf_tag(&type) != DW_TAG_const_type)
         return dwarf_tag(&type) == DW_TAG_volatile_type;
   return false;
}

Shape shape_of(Dwarf_Die *variable, Origin origin) {
   return shape_behind(variable, DW_AT_type, origin, 0);
}

uint64_t size_of_type(Dwarf_Die *type, Origin origin) {
   return shape_of_type(type, origin, 0).size;
}
