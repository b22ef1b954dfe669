/* Structured bindings are parts of one object, and so are the variables that nested functions use.
   The first part has the object's address, so its bounds would be taken for the object's. */
#include "layout/parts.h"

static bool is_first_part(const TableVariable *variable, const Function *function) {
   const Place *parts = function->parts.items;
   for (const Place *part = parts; part && part < parts + function->parts.count; part++)
      if (part->base == variable->base && part->offset == variable->offset &&
          part->depth >= variable->size)
         return true;
   return false;
}

static bool may_be_bound_together(const TableVariable *one, const TableVariable *next) {
   return !(one->flags & VARIABLE_IS_PARAMETER) && next->base == one->base &&
          ((next->flags ^ one->flags) & (VARIABLE_IS_PARAMETER | VARIABLE_IN_INNER_SCOPE)) == 0 &&
          next->scope_start == one->scope_start && next->scope_end == one->scope_end &&
          next->declaration.line - one->declaration.line <= 1;
}

/* Bit-fields can share an offset. */
static bool is_before(const TableVariable *one, const TableVariable *other) {
   return one->offset != other->offset ? one->offset < other->offset
                                       : one->declaration.line < other->declaration.line;
}

/* The nearest variable above `one` that the same declaration may have bound, or NULL. */
static TableVariable *next_binding(const TableVariable *one, const Function *function) {
   TableVariable *variables = function->variables.items, *found = NULL;
   for (TableVariable *next = variables; next < variables + function->variables.count; next++)
      if (is_before(one, next) && may_be_bound_together(one, next) &&
          (!found || is_before(next, found)))
         found = next;
   return found;
}

/* Where the object lies right at the frame base, Clang folds each part's depth into its offset, and
   only their lines tell the parts from variables of their own. */
static void clear_bindings_from(TableVariable *binding, const Function *function) {
   for (TableVariable *next = NULL; (next = next_binding(binding, function)); binding = next)
      binding->size = next->size = 0;
}

void drop_parts(Function *function) {
   TableVariable *variables = function->variables.items;
   size_t count = function->variables.count, kept = 0;
   for (size_t i = 0; i < count && function->origin.hides_wholes; i++)
      if (variables[i].offset == 0)
         clear_bindings_from(&variables[i], function);
   for (size_t i = 0; i < count; i++)
      if (variables[i].size > 0 && !is_first_part(&variables[i], function))
         variables[kept++] = variables[i];
   function->variables.count = kept;
}
