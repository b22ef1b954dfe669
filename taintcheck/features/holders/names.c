/* Names the member or element at an address in a variable. Types are read only at this point, into
   a second table, where the variable is found again by its declaration. */
#include "features/holders/names.h"

#include "areas/stack/stack.h"
#include "features/members/paths.h"
#include "objects/dwarf/container_names.h"
#include "objects/dwarf/loading.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"

static Object *object_declaring(const AreaFacts *variable, Addr addr) {
   Activation activation;
   if (variable->kind == AREA_LOCAL)
      return find_activation(addr, &activation) ? object_at(activation.ip) : NULL;
   Object *object = next_object(NULL);
   while (object && object->path != variable->object)
      object = next_object(object);
   return object;
}

static Bool is_declaration_of(const Table *table, const TableDeclaration *found, UInt type,
                              const AreaFacts *variable) {
   return found->line == variable->declaration.line &&
          table_type(table, type)->size == variable->range.size &&
          VG_(strcmp)(table->strings + found->name, variable->declaration.name) == 0;
}

static UInt type_of_variable(const Table *table, const AreaFacts *variable) {
   for (UInt index = 0; variable->kind == AREA_LOCAL && index < table->counts[PART_VARIABLES];
        index++)
      if (is_declaration_of(table, &table->variables[index].declaration,
                            table->variables[index].type, variable))
         return table->variables[index].type;
   Bool is_global = variable->kind == AREA_GLOBAL;
   const TableGlobal *globals = is_global ? table->globals : table->thread_locals;
   for (UInt index = 0; variable->kind != AREA_LOCAL &&
                        index < table->counts[is_global ? PART_GLOBALS : PART_THREAD_LOCALS];
        index++)
      if (is_declaration_of(table, &globals[index].declaration, globals[index].type, variable))
         return globals[index].type;
   return 0;
}

/* GCC calls a lambda's capture of `name` "__name". */
static const HChar *name_of_member(const Table *table, const TableType *holder,
                                   const TableMember *member) {
   const HChar *name = table->strings + member->name;
   return !holder->name && VG_(strncmp)(name, "__", 2) == 0 ? name + 2 : name;
}

/* Where an address lies in the innermost part of a variable that holds it. */
typedef struct {
   const Table *table;
   const TableType *type; /* NULL if the variable's is not known */
   SizeT offset;
} Innermost;

/* A standard container is told from a struct that only holds one by its name. */
static Bool is_container_of_size(const Table *table, const TableType *type, SizeT size) {
   const HChar *name = VG_(strchr)(table->strings + type->name, ' ');
   return type->kind == TYPE_STRUCT && (type->size == size || !type->size) && name &&
          is_name_of_container(name + 1);
}

/* With a `container_size`, the path ends at the first container of that size. */
static Innermost append_path(const Table *table, UInt type_number, SizeT offset,
                             SizeT container_size, HChar *text, SizeT room) {
   enum { DEEPEST = 32 };
   const TableType *type = table_type(table, type_number);
   for (UInt depth = 0; depth < DEEPEST; depth++) {
      if (container_size && !offset && is_container_of_size(table, type, container_size))
         break;
      SizeT used = VG_(strlen)(text);
      const TableType *element = type->kind == TYPE_ARRAY ? table_type(table, type->target) : NULL;
      const TableMember *member =
         type->kind == TYPE_STRUCT ? member_at(table, type, (Long)offset) : NULL;
      if (element && element->size) {
         VG_(snprintf)(text + used, (Int)(room - used), "[%lu]", offset / element->size);
         offset %= element->size;
         type = element;
      } else if (member) {
         /* The one member of a std::array needs no name before its index. */
         if (member->name && !(container_size && is_container_of_size(table, type, type->size)))
            VG_(snprintf)
         (text + used, (Int)(room - used), ".%s", name_of_member(table, type, member));
         offset -= member->offset;
         type = table_type(table, member->type);
      } else {
         break;
      }
   }
   return (Innermost){table, type, offset};
}

static Innermost name_innermost(const AreaFacts *variable, Addr addr, SizeT container_size,
                                HChar *text, SizeT room) {
   SizeT offset = addr - variable->range.start;
   VG_(snprintf)(text, (Int)room, "%s", variable->declaration.name);
   Object *object = object_declaring(variable, addr);
   if (!object)
      return (Innermost){NULL, NULL, offset};
   const Table *table = table_with_types(object);
   return append_path(table, type_of_variable(table, variable), offset, container_size, text, room);
}

void name_place_in_variable(const AreaFacts *variable, Addr addr, HChar *text, SizeT room) {
   SizeT offset = name_innermost(variable, addr, 0, text, room).offset, used = VG_(strlen)(text);
   if (offset)
      VG_(snprintf)(text + used, (Int)(room - used), " + %lu", offset);
}

Bool name_member_or_padding(const AreaFacts *variable, Addr addr, HChar *text, SizeT room) {
   Innermost part = name_innermost(variable, addr, 0, text, room);
   const TableMember *before = NULL;
   for (UInt index = 0;
        part.type && part.type->kind == TYPE_STRUCT && index < part.type->member_count; index++) {
      const TableMember *member = &part.table->members[part.type->first_member + index];
      if (member->offset <= part.offset)
         before = member;
   }
   /* A bit-field has no type, so there is no telling where it ends. */
   if (!before || !before->type || !before->name)
      return False;
   SizeT used = VG_(strlen)(text);
   VG_(snprintf)
   (text + used, (Int)(room - used), ".%s", name_of_member(part.table, part.type, before));
   return True;
}

Bool name_container_in_variable(const AreaFacts *variable, Range container, HChar *text,
                                SizeT room) {
   Innermost part = name_innermost(variable, container.start, container.size, text, room);
   return container.size == variable->range.size ||
          (part.type && !part.offset &&
           is_container_of_size(part.table, part.type, container.size));
}
