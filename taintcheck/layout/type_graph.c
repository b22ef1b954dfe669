/* A type gets its number when it is first named and is filled in later, so cycles need no care. */
#include "layout/type_graph.h"

#include <dwarf.h>
#include <err.h>
#include <search.h>
#include <stdlib.h>

#include "layout/scope.h"
#include "layout/types.h"

enum { MAX_ALIASES = 64, MAX_NAME = 256 };

typedef struct {
   Dwarf_Die die;
   const char *alias; /* the nearest typedef, which names a struct that has no tag */
   uint32_t number;
} Known;

static void *known_tree;
static Array known_list; /* of pointers, in the order of their numbers */

static int by_entry(const void *left, const void *right) {
   uintptr_t a = (uintptr_t)((const Known *)left)->die.addr;
   uintptr_t b = (uintptr_t)((const Known *)right)->die.addr;
   return (a > b) - (a < b);
}

static bool step(Dwarf_Die *die, unsigned reference) {
   Dwarf_Attribute attribute;
   return dwarf_formref_die(dwarf_attr_integrate(die, reference, &attribute), die) != NULL;
}

/* Moves from an entry that has a type to that type's definition. */
static bool find_definition(Known *type) {
   for (int count = 0; count < MAX_ALIASES && step(&type->die, DW_AT_type); count++) {
      int tag = dwarf_tag(&type->die);
      if (tag == DW_TAG_typedef)
         type->alias = dwarf_diename(&type->die);
      else if (tag != DW_TAG_const_type && tag != DW_TAG_volatile_type &&
               tag != DW_TAG_restrict_type)
         return !dwarf_hasattr(&type->die, DW_AT_signature) || step(&type->die, DW_AT_signature);
   }
   return false;
}

static uint32_t number_for_type_of(const Dwarf_Die *owner) {
   Known wanted = {.die = *owner};
   if (!find_definition(&wanted))
      return 0;
   Known **found = tfind(&wanted, &known_tree, by_entry);
   if (found)
      return (*found)->number;
   Known *type = allocate(1, sizeof *type);
   *(Known **)array_add(&known_list, sizeof(Known *)) = type;
   *type = wanted;
   type->number = known_list.count;
   if (!tsearch(type, &known_tree, by_entry))
      errx(EXIT_FAILURE, "out of memory");
   return type->number;
}

/* A member whose place is not a constant, such as a virtual base, stays with no type. */
static void add_member(Dwarf_Die *die) {
   Dwarf_Attribute attribute;
   Dwarf_Word offset = 0;
   TableMember member = {.name = name_of(die)};
   if (dwarf_formudata(dwarf_attr(die, DW_AT_data_member_location, &attribute), &offset) == 0 &&
       offset <= INT32_MAX && !dwarf_hasattr(die, DW_AT_bit_size)) {
      member.offset = offset;
      member.type = number_for_type_of(die);
   }
   *(TableMember *)output_add(PART_MEMBERS) = member;
}

static uint32_t name_of_struct(Known *type) {
   const char *tag = dwarf_diename(&type->die);
   if (!tag)
      return output_string(type->alias);
   char name[MAX_NAME];
   (void)snprintf(name, sizeof name, "%s %s",
                  dwarf_tag(&type->die) == DW_TAG_class_type ? "class" : "struct", tag);
   return output_string(name);
}

static void read_struct(Known *type, TableType *record) {
   record->kind = TYPE_STRUCT;
   record->name = name_of_struct(type);
   record->first_member = output_part(PART_MEMBERS)->count;
   Dwarf_Die child;
   for (int end = dwarf_child(&type->die, &child); !end; end = dwarf_siblingof(&child, &child)) {
      int tag = dwarf_tag(&child);
      bool is_static = dwarf_hasattr(&child, DW_AT_declaration);
      if (tag == DW_TAG_inheritance || (tag == DW_TAG_member && !is_static))
         add_member(&child);
   }
   record->member_count = output_part(PART_MEMBERS)->count - record->first_member;
}

static TableType record_for(Known *type, Origin origin) {
   TableType record = {.kind = TYPE_OTHER, .size = size_of_type(&type->die, origin)};
   switch (dwarf_tag(&type->die)) {
   case DW_TAG_pointer_type:
   case DW_TAG_reference_type:
   case DW_TAG_rvalue_reference_type:
      record.kind = TYPE_POINTER;
      record.target = number_for_type_of(&type->die);
      break;
   case DW_TAG_array_type:
      record.kind = dwarf_hasattr(&type->die, DW_AT_GNU_vector) ? TYPE_OTHER : TYPE_ARRAY;
      record.target = number_for_type_of(&type->die);
      break;
   case DW_TAG_structure_type:
   case DW_TAG_class_type:
      read_struct(type, &record);
      break;
   default:
      break;
   }
   return record;
}

uint32_t type_of(Dwarf_Die *variable, Origin origin) {
   uint32_t number = number_for_type_of(variable);
   for (size_t next = output_part(PART_TYPES)->count; next < known_list.count; next++) {
      TableType record = record_for(((Known **)known_list.items)[next], origin);
      *(TableType *)output_add(PART_TYPES) = record;
   }
   return number;
}
