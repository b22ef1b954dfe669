/* Sorts variables into locals, globals, thread-locals and variable-length arrays. */
#include "layout/variables.h"

#include <dwarf.h>
#include <string.h>

#include "layout/line_header.h"
#include "layout/notes.h"
#include "layout/sections.h"
#include "layout/signatures.h"
#include "layout/type_graph.h"
#include "layout/types.h"
#include "layout/unplaced.h"

static TableDeclaration declaration_of(Dwarf_Die *variable, const Scope *scope) {
   TableDeclaration declaration = {
      .name = name_of(variable),
      .function = name_of(scope->declarer),
      .line = number_of(variable, DW_AT_decl_line),
   };
   /* The number counts in the files of the unit that holds the attribute. */
   Dwarf_Attribute file;
   Dwarf_Word index = 0;
   if (dwarf_attr_integrate(variable, DW_AT_decl_file, &file) &&
       dwarf_formudata(&file, &index) == 0)
      declaration.file = file_base_name(line_header_of(file.cu), index);
   return declaration;
}

/* Members are checked only in unoptimised code, which may use any unit's globals. */
static uint32_t type_if_wanted(Dwarf_Die *variable, const Scope *scope) {
   bool is_optimised = scope->function && (scope->function->origin.flags & FUNCTION_OPTIMISED);
   return scope->unit->wanted.types && (!is_optimised || scope->unit->wanted.all_types)
             ? type_of(variable, scope->unit->origin)
             : 0;
}

static void add_global(TablePart part, Dwarf_Die *variable, const Scope *scope, Place place) {
   TableGlobal global = {place.offset, declaration_of(variable, scope),
                         type_if_wanted(variable, scope),
                         shape_of(variable, scope->unit->origin).is_array, words_of(variable)};
   *(TableGlobal *)output_add(part) = global;
}

/* In split DWARF, GCC gives a thread-local's address where its offset belongs. */
static void add_thread_local(Dwarf_Die *variable, const Scope *scope, Place place) {
   uint8_t type = 0;
   dwarf_cu_info(variable->cu, NULL, &type, NULL, NULL, NULL, NULL, NULL);
   if (type == DW_UT_split_compile && (scope->unit->origin.flags & FUNCTION_BY_GCC) &&
       (uint64_t)place.offset >= tls_start())
      place.offset = (int64_t)(place.offset - tls_start());
   add_global(PART_THREAD_LOCALS, variable, scope, place);
}

static void add_dynamic_array(Dwarf_Die *variable, const Scope *scope) {
   TableDeclaration declaration = declaration_of(variable, scope);
   for (CodeRange range = {0}; next_code_range(scope->block, &range);)
      *(TableDynamicArray *)output_add(PART_DYNAMIC_ARRAYS) =
         (TableDynamicArray){range.start, range.end, declaration};
}

static bool is_unoptimised(const Scope *scope) {
   return !(scope->function->origin.flags & FUNCTION_OPTIMISED);
}

/* In unoptimised code an inlined function's variable lives on, since it may be its caller's
   result. */
static bool needs_its_block(const Scope *scope) {
   return !(is_unoptimised(scope) && scope->is_inlined) && scope->is_inner &&
          dwarf_tag(scope->block) != DW_TAG_subprogram;
}

static bool may_outlive_block(Dwarf_Die *variable, const Scope *scope, Shape shape) {
   if (!scope->is_inlined)
      return false;
   uint64_t result = size_of_result(scope->declarer, scope->function->origin);
   return dwarf_tag(variable) == DW_TAG_formal_parameter || result == shape.size ||
          (result == SIZE_OF_DECLARED_CLASS && !shape.is_array);
}

static void list_block(const Scope *scope) {
   Function *function = scope->function;
   if (function->listed_block == scope->block->addr)
      return;
   function->listed_block = scope->block->addr;
   function->first_scope = output_part(PART_SCOPES)->count;
   for (CodeRange range = {0}; next_code_range(scope->block, &range);)
      *(TableScope *)output_add(PART_SCOPES) = (TableScope){range.start, range.end};
   function->scope_count = output_part(PART_SCOPES)->count - function->first_scope;
}

static void add_local(Dwarf_Die *variable, const Scope *scope, Place place, Shape shape,
                      uint8_t flags) {
   bool is_parameter = dwarf_tag(variable) == DW_TAG_formal_parameter;
   if (place.base == FROM_ELSEWHERE) {
      /* A parameter at a register's address was passed by reference. */
      if (!is_parameter || place.offset != 0)
         scope->function->origin.flags |= FUNCTION_HAS_OTHER_BASE;
      return;
   }
   if (place.offset + (int64_t)shape.size > INT32_MAX)
      return;
   bool has_block = needs_its_block(scope);
   if (has_block)
      list_block(scope);
   if (has_block && may_outlive_block(variable, scope, shape))
      flags |= VARIABLE_MAY_OUTLIVE_BLOCK;
   if (!is_parameter && is_unoptimised(scope) && holds_pointers(variable))
      flags |= VARIABLE_HOLDS_POINTERS;
   *(TableVariable *)array_add(&scope->function->variables, sizeof(TableVariable)) =
      (TableVariable){
         .scope_start = scope->start,
         .scope_end = scope->end,
         .declaration = declaration_of(variable, scope),
         .offset = (int32_t)place.offset,
         .size = shape.size,
         .base = place.base,
         .is_volatile = is_volatile(variable),
         .type = type_if_wanted(variable, scope),
         .first_scope = has_block ? scope->function->first_scope : 0,
         .scope_count = has_block ? scope->function->scope_count : 0,
         .flags = flags | (shape.is_array ? VARIABLE_IS_ARRAY : 0) |
                  (is_parameter ? VARIABLE_IS_PARAMETER : 0) |
                  (scope->is_inner ? VARIABLE_IN_INNER_SCOPE : 0) |
                  (shape.is_string ? VARIABLE_IS_STRING : 0),
      };
}

/* An attribute or pragma can optimise one function of a unit. Unoptimised, GCC gives each variable
   one place, in memory. Clang keeps them in memory too, and for some debuggers gives no other
   sign. */
static void note_optimisation(Function *function, Dwarf_Attribute *location) {
   uint32_t *flags = &function->origin.flags;
   if (!(*flags & FUNCTION_OPTIMISED) &&
       ((*flags & FUNCTION_BY_GCC) || is_ever_in_register(location)))
      *flags |= FUNCTION_OPTIMISED;
}

/* Clang places a coroutine's state, and the variables in it, where only the pointer to it lies. */
static bool is_coroutine_state(Dwarf_Die *variable, const Function *function) {
   if (!(function->origin.flags & FUNCTION_BY_CLANG) ||
       !dwarf_hasattr_integrate(variable, DW_AT_artificial))
      return false;
   const char *name = dwarf_diename(variable);
   return name && (strcmp(name, "__coro_frame") == 0 || strcmp(name, "__promise") == 0);
}

static void note_movement(Dwarf_Die *variable, const Scope *scope, Dwarf_Attribute *location,
                          Place place) {
   bool is_list = location && is_location_list(location);
   scope->unit->fixed_locals += place.kind == PLACE_FRAME;
   if (!is_list && place.kind != PLACE_REGISTER)
      return;
   scope->unit->moving_locals++;
   note_optimisation(scope->function, location);
   if (is_list)
      remember_variable(variable, scope);
}

static void add_listed(Dwarf_Die *variable, const Scope *scope, Place place, Shape shape) {
   if (place.base != FROM_ELSEWHERE)
      add_local(variable, scope, place, shape, VARIABLE_IS_LISTED);
   else if (scope->function->origin.flags & FUNCTION_BY_CLANG)
      add_unplaced(scope, shape);
}

static void read_local(Dwarf_Die *variable, const Scope *scope, Dwarf_Attribute *location,
                       Place place) {
   Function *function = scope->function;
   bool is_list = location && is_location_list(location);
   note_movement(variable, scope, location, place);
   if (place.kind == PLACE_PART) {
      *(Place *)array_add(&function->parts, sizeof place) = place;
      if (place.depth == 0 && place.base != FROM_ELSEWHERE)
         add_local(variable, scope, place, (Shape){0}, 0);
      return;
   }
   /* Most entries of optimised code are the parameters of inlined calls, which are never arrays. */
   if (place.kind != PLACE_FRAME && dwarf_tag(variable) == DW_TAG_formal_parameter)
      return;

   Shape shape = shape_of(variable, function->origin);
   if (is_coroutine_state(variable, function))
      function->origin.flags |= FUNCTION_HAS_OTHER_BASE;
   if (shape.is_dynamic) {
      if (!dwarf_hasattr_integrate(variable, DW_AT_external))
         add_dynamic_array(variable, scope);
      return;
   }
   if (is_list)
      place = place_of(location, function->frame_base);
   if (place.kind != PLACE_FRAME) {
      if ((!location || place.kind == PLACE_UNSURE) &&
          (function->origin.flags & (FUNCTION_IN_C | FUNCTION_OPTIMISED)))
         add_unplaced(scope, shape);
      return;
   }
   if (is_list && !shape.is_array) {
      add_listed(variable, scope, place, shape);
   } else if (!shape.size && !shape.is_array && is_unoptimised(scope) &&
              !(function->origin.flags & FUNCTION_IN_C)) {
      add_local(variable, scope, place, (Shape){.size = 1}, VARIABLE_IS_UNSIZED);
   } else {
      add_local(variable, scope, place, shape, 0);
   }
}

void read_variable(Dwarf_Die *variable, const Scope *scope) {
   if (!scope->unit->has_types)
      scope->unit->has_types = dwarf_hasattr_integrate(variable, DW_AT_type);

   Dwarf_Attribute attribute;
   Dwarf_Attribute *location = dwarf_attr(variable, DW_AT_location, &attribute);
   Place place = {.kind = PLACE_NONE};
   if (location && !is_location_list(location))
      place = place_of(location, scope->function ? scope->function->frame_base : place);

   if (place.kind == PLACE_GLOBAL)
      add_global(PART_GLOBALS, variable, scope, place);
   else if (place.kind == PLACE_THREAD_LOCAL)
      add_thread_local(variable, scope, place);
   else if (scope->function)
      read_local(variable, scope, location, place);
}
