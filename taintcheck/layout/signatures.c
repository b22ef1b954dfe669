/* Reads the types of a function's parameters and result. */
#include "layout/signatures.h"

#include <dwarf.h>

#include "layout/scope.h"
#include "layout/types.h"

bool find_type(Dwarf_Die *die, Dwarf_Die *type) {
   Dwarf_Attribute attribute;
   return dwarf_formref_die(dwarf_attr_integrate(die, DW_AT_type, &attribute), type) &&
          dwarf_peel_type(type, type) == 0 &&
          (!dwarf_attr(type, DW_AT_signature, &attribute) || dwarf_formref_die(&attribute, type));
}

bool is_class(Dwarf_Die *type) {
   int tag = dwarf_tag(type);
   return tag == DW_TAG_structure_type || tag == DW_TAG_class_type || tag == DW_TAG_union_type;
}

bool is_pointer(Dwarf_Die *variable) {
   Dwarf_Die type;
   return find_type(variable, &type) && dwarf_tag(&type) == DW_TAG_pointer_type;
}

static bool find_pointee(Dwarf_Die *variable, Dwarf_Die *pointee) {
   Dwarf_Die type;
   return is_pointer(variable) && find_type(variable, &type) && find_type(&type, pointee);
}

uint64_t size_of_pointee(Dwarf_Die *variable, Origin origin) {
   Dwarf_Die pointee;
   return find_pointee(variable, &pointee) ? size_of_type(&pointee, origin) : 0;
}

bool is_destructor(Dwarf_Die *function) {
   const char *name = dwarf_diename(function);
   return name && name[0] == '~';
}

/* The entry of an inlined call, or of a clone, may leave parameters out. */
static Dwarf_Die with_all_parameters(Dwarf_Die *function) {
   Dwarf_Attribute attribute;
   Dwarf_Die origin;
   return dwarf_formref_die(dwarf_attr(function, DW_AT_abstract_origin, &attribute), &origin)
             ? origin
             : *function;
}

static bool is_object_parameter(Dwarf_Die *die) {
   return dwarf_tag(die) == DW_TAG_formal_parameter &&
          dwarf_hasattr_integrate(die, DW_AT_artificial) && is_pointer(die);
}

/* Only a template's parameters come before `this`, but a clone lists its own in any order. */
bool find_object_parameter(Dwarf_Die *function, Dwarf_Die *parameter) {
   enum { FARTHEST = 8 };
   int status = dwarf_child(function, parameter);
   for (int i = 0; status == 0 && i < FARTHEST; i++, status = dwarf_siblingof(parameter, parameter))
      if (is_object_parameter(parameter))
         return true;
   return false;
}

static bool is_constant_string(Dwarf_Die *parameter) {
   Dwarf_Attribute attribute;
   Dwarf_Die type, pointee;
   return find_type(parameter, &type) &&
          dwarf_formref_die(dwarf_attr(&type, DW_AT_type, &attribute), &pointee) &&
          dwarf_tag(&pointee) == DW_TAG_const_type && find_type(&type, &pointee) &&
          number_of(&pointee, DW_AT_encoding) == DW_ATE_signed_char;
}

/* A clean-up for an array of characters would take a pointer to the whole array. */
bool may_clean_up(Dwarf_Die *function) {
   if (is_destructor(function))
      return true;
   Dwarf_Die whole = with_all_parameters(function), child, only;
   int count = 0;
   for (int status = dwarf_child(&whole, &child); status == 0 && count < 2;
        status = dwarf_siblingof(&child, &child))
      if (dwarf_tag(&child) == DW_TAG_formal_parameter)
         only = child, count++;
   return count == 1 && is_pointer(&only) && !is_object_parameter(&only) &&
          !is_constant_string(&only);
}

/* The optimiser may drop parameters, so each must be a string or a number. */
bool takes_string(Dwarf_Die *function) {
   Dwarf_Die whole = with_all_parameters(function), child, type;
   bool has_string = false;
   for (int status = dwarf_child(&whole, &child); status == 0;
        status = dwarf_siblingof(&child, &child)) {
      if (dwarf_tag(&child) != DW_TAG_formal_parameter)
         continue;
      if (is_pointer(&child) && is_constant_string(&child))
         has_string = true;
      else if (!has_string || !find_type(&child, &type) || dwarf_tag(&type) != DW_TAG_base_type)
         return false;
   }
   return has_string && !(find_type(function, &type) && is_class(&type));
}

bool may_construct(Dwarf_Die *function) {
   Dwarf_Die whole = with_all_parameters(function), found;
   return find_type(function, &found) ? is_class(&found) : find_object_parameter(&whole, &found);
}

static uint64_t size_of_class(Dwarf_Die *type, Origin origin) {
   uint64_t size = size_of_type(type, origin);
   return !is_class(type) ? 0 : size ? size : SIZE_OF_DECLARED_CLASS;
}

bool find_class_of(Dwarf_Die *function, Dwarf_Die *class) {
   Dwarf_Die whole = with_all_parameters(function), self;
   return find_object_parameter(&whole, &self) && find_pointee(&self, class);
}

static uint64_t size_of_object(Dwarf_Die *function, Origin origin) {
   Dwarf_Die class;
   return find_class_of(function, &class) ? size_of_class(&class, origin) : 0;
}

uint64_t size_of_result(Dwarf_Die *function, Origin origin) {
   Dwarf_Die type;
   return find_type(function, &type) ? size_of_class(&type, origin) : 0;
}

static Signature read_signature(Dwarf_Die *call, Origin origin) {
   bool is_cxx = origin.flags & FUNCTION_IN_CXX;
   return (Signature){.is_destructor = is_destructor(call),
                      .may_clean_up = origin.flags & FUNCTION_BY_CLANG && may_clean_up(call),
                      .object_size = is_cxx ? size_of_object(call, origin) : 0,
                      .result_size = is_cxx ? size_of_result(call, origin) : 0};
}

Signature signature_of_inlined(Dwarf_Die *call, Origin origin) {
   enum { REMEMBERED = 4093 };
   static struct Known {
      const void *function;
      uint32_t flags;
      Signature signature;
   } latest[REMEMBERED];
   const void *function = with_all_parameters(call).addr;
   struct Known *known = &latest[(uintptr_t)function % REMEMBERED];
   if (known->function != function || known->flags != origin.flags)
      *known = (struct Known){function, origin.flags, read_signature(call, origin)};
   return known->signature;
}
