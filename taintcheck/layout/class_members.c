/* Searches the entries of a class. A name in the class itself wins over one further down. */
#include "layout/class_members.h"

#include <dwarf.h>
#include <string.h>

#include "layout/scope.h"
#include "layout/signatures.h"

enum { DEEPEST = 8 };

typedef struct {
   const char *name;
   size_t length;
   int tag;
   unsigned visits_left; /* broken DWARF can make the search exponential */
} Search;

#define FOR_EACH_CHILD(child, parent)                                                              \
   for (int end = dwarf_child(parent, &(child)); !end; end = dwarf_siblingof(&(child), &(child)))

static ClassMember member_of(Dwarf_Die *die, Dwarf_Die type, uint64_t base) {
   uint64_t offset = number_of(die, DW_AT_data_member_location);
   uint64_t unit = number_of(&type, DW_AT_byte_size);
   if (dwarf_hasattr(die, DW_AT_data_bit_offset) && unit)
      offset = number_of(die, DW_AT_data_bit_offset) / 8 / unit * unit;
   return (ClassMember){base + offset, type};
}

static bool is_part_of_object(Dwarf_Die *die) {
   int tag = dwarf_tag(die);
   return (tag == DW_TAG_member && !dwarf_hasattr(die, DW_AT_declaration)) ||
          (tag == DW_TAG_inheritance && !dwarf_hasattr(die, DW_AT_virtuality));
}

/* NOLINTNEXTLINE(misc-no-recursion): classes nest, and the depth is bounded. */
static bool search_in(ClassMember holder, Search *search, int depth, ClassMember *found) {
   Dwarf_Die child, type;
   if (depth > DEEPEST || !is_class(&holder.type) || !search->visits_left)
      return false;
   search->visits_left--;
   FOR_EACH_CHILD(child, &holder.type) {
      const char *name = dwarf_tag(&child) == search->tag ? dwarf_diename(&child) : NULL;
      if (name && strncmp(name, search->name, search->length) == 0 && !name[search->length] &&
          !dwarf_hasattr(&child, DW_AT_declaration) && find_type(&child, &type)) {
         *found = member_of(&child, type, holder.offset);
         return true;
      }
   }
   FOR_EACH_CHILD(child, &holder.type)
   if (is_part_of_object(&child) &&
       (search->tag == DW_TAG_member || dwarf_tag(&child) == DW_TAG_inheritance) &&
       find_type(&child, &type) &&
       search_in(member_of(&child, type, holder.offset), search, depth + 1, found))
      return true;
   return false;
}

static bool step_to(const char *name, size_t length, int tag, ClassMember *place) {
   enum { MOST_VISITS = 256 };
   return search_in(*place, &(Search){name, length, tag, MOST_VISITS}, 0, place);
}

bool find_member(Dwarf_Die *class, const char *path, ClassMember *found) {
   *found = (ClassMember){0, *class};
   for (bool is_found = true;;) {
      size_t length = strcspn(path, ".|");
      is_found = is_found && step_to(path, length, DW_TAG_member, found);
      if (!path[length] || (path[length] == '|' && is_found))
         return is_found && found->offset <= INT32_MAX;
      if (path[length] == '|') {
         *found = (ClassMember){0, *class};
         is_found = true;
      }
      path += length + 1;
   }
}

bool find_typedef(Dwarf_Die *class, const char *name, Dwarf_Die *type) {
   ClassMember found = {0, *class};
   bool is_found = step_to(name, strlen(name), DW_TAG_typedef, &found);
   *type = found.type;
   return is_found;
}

uint32_t number_in_template(Dwarf_Die *class) {
   Dwarf_Die child;
   Dwarf_Word number = 0;
   FOR_EACH_CHILD(child, class)
   if (dwarf_tag(&child) == DW_TAG_template_value_parameter)
      number = number_of(&child, DW_AT_const_value);
   return number <= INT32_MAX ? number : 0;
}
