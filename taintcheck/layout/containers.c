/* Finds out how a container keeps its bounds. The names of the members say which library's class it
   is, since only the implementation may use such names, and DWARF says where each lies. A class
   whose members are not all found, or are not plain pointers and numbers, stays unchecked. */
#include "layout/containers.h"

#include <dwarf.h>
#include <err.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "layout/class_members.h"
#include "layout/class_names.h"
#include "layout/scope.h"
#include "layout/signatures.h"
#include "layout/types.h"
#include "objects/dwarf/container_names.h"

typedef struct {
   const char *class_name;
   ContainerKind kind;
   /* As for find_member. Alternatives are for different releases. */
   const char *paths[FIELD_COUNT];
} Recipe;

/* clang-format off */
static const Recipe recipes[] = {
   /* libstdc++ */
   {"vector", CONTAINER_VECTOR,
    {[FIELD_START] = "_M_start", [FIELD_END] = "_M_finish", [FIELD_LIMIT] = "_M_end_of_storage"}},
   {"basic_string", CONTAINER_STRING,
    {[FIELD_START] = "_M_p", [FIELD_LENGTH] = "_M_string_length",
     [FIELD_CAPACITY] = "_M_allocated_capacity", [FIELD_INSIDE] = "_M_local_buf"}},
   {"deque", CONTAINER_DEQUE,
    {[FIELD_START] = "_M_start._M_cur", [FIELD_END] = "_M_finish._M_cur",
     [FIELD_LIMIT] = "_M_start._M_last", [FIELD_FIRST_NODE] = "_M_start._M_node",
     [FIELD_LAST_NODE] = "_M_finish._M_node"}},
   {"span", CONTAINER_VIEW, {[FIELD_START] = "_M_ptr", [FIELD_LENGTH] = "_M_extent_value"}},
   {"basic_string_view", CONTAINER_VIEW, {[FIELD_START] = "_M_str", [FIELD_LENGTH] = "_M_len"}},
   /* libc++ */
   {"vector", CONTAINER_VECTOR,
    {[FIELD_START] = "__begin_", [FIELD_END] = "__end_",
     [FIELD_LIMIT] = "__cap_|__end_cap_.__value_"}},
   {"basic_string", CONTAINER_PACKED_STRING,
    {[FIELD_START] = "__l.__data_", [FIELD_LENGTH] = "__l.__size_", [FIELD_CAPACITY] = "__l.__cap_",
     [FIELD_INSIDE] = "__s.__data_", [FIELD_SHORT_LENGTH] = "__s.__size_"}},
   {"deque", CONTAINER_COUNTED_DEQUE,
    {[FIELD_FIRST_NODE] = "__map_.__begin_", [FIELD_LAST_NODE] = "__map_.__end_",
     [FIELD_SKIPPED] = "__start_", [FIELD_LENGTH] = "__size_.__value_|__size_"}},
   {"span", CONTAINER_VIEW, {[FIELD_START] = "__data_|__data", [FIELD_LENGTH] = "__size_|__size"}},
   {"basic_string_view", CONTAINER_VIEW,
    {[FIELD_START] = "__data_|__data", [FIELD_LENGTH] = "__size_|__size"}},
   /* Both */
   {"array", CONTAINER_ARRAY, {[FIELD_INSIDE] = "_M_elems|__elems_"}},
   {"span", CONTAINER_FIXED_VIEW, {[FIELD_START] = "_M_ptr|__data_|__data"}},
};
/* clang-format on */

static const Recipe *const recipes_end = recipes + sizeof recipes / sizeof *recipes;

static bool has_type_of_field(FieldName field, ClassMember *member, Origin origin) {
   int tag = dwarf_tag(&member->type);
   if (field == FIELD_INSIDE)
      return tag == DW_TAG_array_type;
   if (field <= FIELD_LAST_NODE)
      return tag == DW_TAG_pointer_type;
   return tag == DW_TAG_base_type &&
          size_of_type(&member->type, origin) == (field == FIELD_SHORT_LENGTH ? 1 : 8);
}

/* Clang leaves out the size of a class that is defined in a library, such as std::string. */
static void read_elements(ClassMember *members, const Recipe *recipe, Origin origin,
                          TableContainer *record) {
   FieldName holder = recipe->paths[FIELD_INSIDE]  ? FIELD_INSIDE
                      : recipe->paths[FIELD_START] ? FIELD_START
                                                   : FIELD_FIRST_NODE;
   Dwarf_Die element;
   if (!find_type(&members[holder].type, &element) ||
       (holder == FIELD_FIRST_NODE && !find_type(&element, &element)))
      return;
   record->element_size = size_of_type(&element, origin);
   if (holder == FIELD_INSIDE && record->element_size)
      record->length = size_of_type(&members[holder].type, origin) / record->element_size;
}

static bool follow_recipe(Dwarf_Die *class, const Recipe *recipe, Origin origin,
                          TableContainer *record) {
   ClassMember members[FIELD_COUNT];
   for (FieldName field = 0; field < FIELD_COUNT; field++) {
      if (!recipe->paths[field])
         continue;
      if (!find_member(class, recipe->paths[field], &members[field]) ||
          !has_type_of_field(field, &members[field], origin))
         return false;
      record->offsets[field] = members[field].offset;
   }
   record->kind = recipe->kind;
   record->size = size_of_type(class, origin);
   read_elements(members, recipe, origin, record);
   Dwarf_Die iterator;
   if (recipe->kind == CONTAINER_FIXED_VIEW || recipe->kind == CONTAINER_ARRAY)
      record->length = number_in_template(class);
   else if (recipe->kind == CONTAINER_COUNTED_DEQUE && find_typedef(class, "iterator", &iterator))
      record->length = number_in_template(&iterator);
   if (recipe->kind == CONTAINER_ARRAY && record->length)
      record->element_size = record->size / record->length;
   return table_container_is_sound(record);
}

static TableContainer read_container(Dwarf_Die *class, const char *name, Origin origin) {
   char *text = short_class_name(name);
   TableContainer unknown = {.name = output_string(text)};
   free(text);
   for (const Recipe *recipe = recipes; recipe < recipes_end; recipe++) {
      TableContainer record = unknown;
      if (is_instance_of(name, recipe->class_name) && follow_recipe(class, recipe, origin, &record))
         return record;
   }
   return unknown;
}

typedef struct {
   const void *entry;
   uint32_t number;
} Known;

typedef struct {
   uint32_t full_name, number;
   bool is_declared_only;
} Class;

static void *known_tree;
static Array classes;

static int by_entry(const void *left, const void *right) {
   uintptr_t a = (uintptr_t)((const Known *)left)->entry;
   uintptr_t b = (uintptr_t)((const Known *)right)->entry;
   return (a > b) - (a < b);
}

static uint32_t number_for(Dwarf_Die *class, const char *name, Origin origin) {
   Known **found = tfind(&(Known){.entry = class->addr}, &known_tree, by_entry);
   if (found)
      return (*found)->number;
   TableContainer record = read_container(class, name, origin);
   *(TableContainer *)output_add(PART_CONTAINERS) = record;
   Known *known = allocate(1, sizeof *known);
   *known = (Known){class->addr, output_part(PART_CONTAINERS)->count};
   if (!tsearch(known, &known_tree, by_entry))
      errx(EXIT_FAILURE, "out of memory");
   *(Class *)array_add(&classes, sizeof(Class)) =
      (Class){output_string(name), known->number, dwarf_hasattr(class, DW_AT_declaration)};
   return known->number;
}

/* A class of the program's own may be called `vector` too. A definition is told by its members. */
static bool may_be_standard(Dwarf_Die *function, Dwarf_Die *class) {
   Dwarf_Attribute attribute;
   const char *symbol =
      dwarf_formstring(dwarf_attr_integrate(function, DW_AT_linkage_name, &attribute));
   if (!symbol)
      return !dwarf_hasattr(class, DW_AT_declaration);
   return strncmp(symbol, "_ZNSt", 5) == 0 || strncmp(symbol, "_ZNKSt", 6) == 0;
}

void note_if_method_of_container(Dwarf_Die *function, Origin origin, TableFunction *record) {
   Dwarf_Die class;
   const char *name = find_class_of(function, &class) ? dwarf_diename(&class) : NULL;
   const char *method = dwarf_diename(function);
   if (!name || !is_name_of_container(name) || !method || !may_be_standard(function, &class))
      return;
   record->container = number_for(&class, name, origin);
   /* A private method is called by a public one, which is watched. */
   record->role = method[0] == '_' ? ROLE_OTHER : role_of_method(method, strcspn(method, "<"));
}

/* Definitions come before the declarations of their name. */
static int by_name(const void *left, const void *right) {
   const Class *a = left, *b = right;
   if (a->full_name != b->full_name)
      return a->full_name < b->full_name ? -1 : 1;
   return a->is_declared_only - b->is_declared_only;
}

/* Two units may each have a type of their own under one name, so all definitions must agree. */
void complete_declared_containers(void) {
   TableContainer *records = output_part(PART_CONTAINERS)->items;
   Class *sorted = classes.items;
   if (classes.count)
      qsort(sorted, classes.count, sizeof *sorted, by_name);
   const TableContainer *definition = NULL;
   for (size_t i = 0; i < classes.count; i++) {
      TableContainer *record = &records[sorted[i].number - 1];
      if (i == 0 || sorted[i].full_name != sorted[i - 1].full_name)
         definition = sorted[i].is_declared_only ? NULL : record;
      else if (definition && sorted[i].is_declared_only)
         *record = *definition;
      else if (definition && memcmp(definition, record, sizeof *record) != 0)
         definition = NULL;
   }
}
