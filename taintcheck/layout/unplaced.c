/* Lists a function's variables that may be in its frame though DWARF does not say where. */
#include "layout/unplaced.h"

#include <dwarf.h>

static bool may_need_memory(Shape shape) { return shape.is_array || shape.size > sizeof(void *); }

/* Clang lets two variables of one block share memory. GCC keeps those of a function's outermost
   block apart. */
void add_unplaced(const Scope *scope, Shape shape) {
   bool is_apart = scope->function->origin.flags & FUNCTION_BY_GCC && !scope->is_inner;
   if (may_need_memory(shape))
      *(Unplaced *)array_add(&scope->function->unplaced, sizeof(Unplaced)) =
         (Unplaced){shape.size, is_apart ? scope->start : 0, is_apart ? scope->end : 0};
}

enum { DEEPEST_BLOCK = 32 };

static bool find_origin(Dwarf_Die *die, Dwarf_Die *origin) {
   Dwarf_Attribute attribute;
   return dwarf_formref_die(dwarf_attr(die, DW_AT_abstract_origin, &attribute), origin) != NULL;
}

/* NOLINTBEGIN(misc-no-recursion) */
static bool has_instance(Dwarf_Die *block, const Dwarf_Die *variable, unsigned depth) {
   Dwarf_Die child, origin;
   for (int status = dwarf_child(block, &child); status == 0;
        status = dwarf_siblingof(&child, &child))
      if (dwarf_tag(&child) == DW_TAG_lexical_block
             ? depth < DEEPEST_BLOCK && has_instance(&child, variable, depth + 1)
             : find_origin(&child, &origin) && origin.addr == variable->addr)
         return true;
   return false;
}

/* `block` is the function that has been inlined, or one of its blocks. */
static void add_omitted(Dwarf_Die *block, Dwarf_Die *call, const Scope *scope, unsigned depth) {
   Dwarf_Die child;
   for (int status = dwarf_child(block, &child); status == 0;
        status = dwarf_siblingof(&child, &child)) {
      if (dwarf_tag(&child) == DW_TAG_lexical_block && depth < DEEPEST_BLOCK)
         add_omitted(&child, call, scope, depth + 1);
      if (dwarf_tag(&child) != DW_TAG_variable || dwarf_hasattr(&child, DW_AT_location))
         continue;
      Shape shape = shape_of(&child, scope->function->origin);
      if (may_need_memory(shape) && !has_instance(call, &child, 0))
         add_unplaced(scope, shape);
   }
}
/* NOLINTEND(misc-no-recursion) */

void note_omitted_variables(Dwarf_Die *call, const Scope *scope) {
   Dwarf_Die function;
   if (scope->function->origin.flags & FUNCTION_BY_CLANG &&
       scope->function->origin.flags & FUNCTION_OPTIMISED && find_origin(call, &function))
      add_omitted(&function, call, scope, 0);
}
