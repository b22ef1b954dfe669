/* Walks the entries of a unit, skipping those that can hold no code and no variable. */
#include "layout/walk.h"

#include <dwarf.h>
#include <stdlib.h>

#include "layout/containers.h"
#include "layout/line_header.h"
#include "layout/notes.h"
#include "layout/parts.h"
#include "layout/results.h"
#include "layout/signatures.h"
#include "layout/unplaced.h"
#include "layout/variables.h"

/* Returns false, and leaves the scope as it was, if the entry has no code. */
static bool enter_code(Dwarf_Die *die, Scope *scope) {
   uint64_t start = UINT64_MAX, end = 0;
   for (CodeRange range = {0}; next_code_range(die, &range);) {
      start = range.start < start ? range.start : start;
      end = range.end > end ? range.end : end;
   }
   if (end == 0)
      return false;
   scope->block = die;
   scope->start = start;
   scope->end = end;
   return true;
}

static uint32_t signature_flags(Dwarf_Die *die, Origin origin) {
   bool is_cxx = origin.flags & FUNCTION_IN_CXX;
   return (origin.flags & FUNCTION_BY_CLANG && may_clean_up(die) ? FUNCTION_MAY_CLEAN_UP : 0) |
          (is_cxx && is_destructor(die) ? FUNCTION_IS_DESTRUCTOR : 0) |
          (is_cxx && may_construct(die) ? FUNCTION_MAY_CONSTRUCT : 0) |
          (takes_string(die) ? FUNCTION_TAKES_STRING : 0);
}

static void add_function(Dwarf_Die *die, const Function *function, uint32_t first_note) {
   uint32_t index = output_part(PART_FUNCTIONS)->count;
   TableFunction record = {
      .name = name_of(die),
      .flags = function->origin.flags | signature_flags(die, function->origin),
      .first_variable = output_part(PART_VARIABLES)->count,
      .variable_count = function->variables.count,
      .first_inlined = output_part(PART_SCOPES)->count,
      .inlined_count = function->inlined.count,
      .first_note = first_note,
      .note_count = output_part(PART_NOTES)->count - first_note,
   };
   if ((record.flags & (FUNCTION_IN_CXX | FUNCTION_OPTIMISED)) == FUNCTION_IN_CXX)
      note_if_method_of_container(die, function->origin, &record);
   const TableScope *inlined = function->inlined.items;
   for (size_t i = 0; i < function->inlined.count; i++)
      *(TableScope *)output_add(PART_SCOPES) = inlined[i];
   /* Compilers list the range with the entry first, wherever the cold part lies. */
   for (CodeRange range = {0}; next_code_range(die, &range);) {
      record.entry = record.entry ? record.entry : range.start;
      *(TableRange *)output_add(PART_RANGES) =
         (TableRange){range.start, range.end - range.start, index};
   }
   *(TableFunction *)output_add(PART_FUNCTIONS) = record;
   const TableVariable *variables = function->variables.items;
   for (size_t i = 0; i < function->variables.count; i++)
      *(TableVariable *)output_add(PART_VARIABLES) = variables[i];
}

static void add_inlined_call(Dwarf_Die *call, unsigned level) {
   Dwarf_Word line = number_of(call, DW_AT_call_line);
   uint32_t name = name_of(call);
   TableInline record = {
      .name = name ? name : output_string("UnknownInlinedFun"),
      .file = file_number(line_header_of(call->cu), number_of(call, DW_AT_call_file)),
      .line = line <= MAX_LINE_NUMBER ? line : 0,
      .level = level,
   };
   for (CodeRange range = {0}; next_code_range(call, &range);) {
      record.start = range.start;
      record.size = range.end - range.start;
      *(TableInline *)output_add(PART_INLINES) = record;
   }
}

/* C++ compilers define methods outside their class, unless it is local to a function. */
static bool types_may_hold_code(const Scope *scope) {
   return scope->declarer || !(scope->unit->origin.flags & (FUNCTION_BY_GCC | FUNCTION_BY_CLANG));
}

/* NOLINTBEGIN(misc-no-recursion): entries nest, and the depth is bounded. */
static void walk_children(Dwarf_Die *parent, Scope scope);

static void walk_function(Dwarf_Die *die, Scope scope) {
   Unit *unit = scope.unit;
   /* A nested function reaches its parent's variables through one pointer, the static chain. */
   if (scope.function && !dwarf_hasattr(die, DW_AT_declaration) &&
       (dwarf_hasattr(die, DW_AT_static_link) || (scope.function->origin.flags & FUNCTION_IN_C)))
      scope.function->origin.flags |= FUNCTION_HAS_OTHER_BASE;
   scope.declarer = die;
   scope.function = NULL;
   scope.is_inner = scope.is_inlined = scope.is_in_destructor = false;
   if (!unit->wanted.variables || !enter_code(die, &scope)) {
      walk_children(die, scope);
      return;
   }
   unit->has_types = unit->has_types || dwarf_hasattr_integrate(die, DW_AT_type);
   Function function = {.origin = origin_of_function(die, unit->origin),
                        .frame_base = frame_base_of(die)};
   scope.function = &function;
   walk_children(die, scope);
   drop_parts(&function);
   uint32_t first_note = output_part(PART_NOTES)->count;
   add_notes(die, &function);
   note_unplaced(&function.variables, &function.unplaced, &function.objects);
   free(function.objects.items);
   add_function(die, &function, first_note);
   free(function.calls.items);
   free(function.candidates.items);
   free(function.unplaced.items);
   free(function.variables.items);
   free(function.parts.items);
   free(function.inlined.items);
}

static void walk_block(Dwarf_Die *die, Scope scope) {
   scope.is_inner = true;
   if (scope.function && dwarf_haschildren(die) > 0)
      enter_code(die, &scope);
   walk_children(die, scope);
}

static void walk_inlined_call(Dwarf_Die *die, Scope scope) {
   /* Only the offsets from a discarded function's address remain, and they may reach real code. */
   if (scope.unit->wanted.inlines && (scope.function || !scope.unit->wanted.variables))
      add_inlined_call(die, scope.depth);
   if (scope.function && !scope.is_inlined &&
       !(scope.function->origin.flags & (FUNCTION_OPTIMISED | FUNCTION_IN_C)))
      for (CodeRange range = {0}; next_code_range(die, &range);)
         *(TableScope *)array_add(&scope.function->inlined, sizeof(TableScope)) =
            (TableScope){range.start, range.end};
   remember_inlined_call(die, &scope);
   if (scope.function && scope.unit->wanted.variables)
      note_omitted_variables(die, &scope);
   scope.declarer = die;
   scope.is_inlined = true;
   walk_block(die, scope);
}

static void walk_entry(Dwarf_Die *die, const Scope *scope) {
   switch (dwarf_tag(die)) {
   case DW_TAG_subprogram:
      note_result(die, scope->unit->origin);
      walk_function(die, *scope);
      break;
   case DW_TAG_subroutine_type:
      note_result(die, scope->unit->origin);
      break;
   case DW_TAG_inlined_subroutine:
      walk_inlined_call(die, *scope);
      break;
   case DW_TAG_lexical_block:
   case DW_TAG_try_block:
   case DW_TAG_catch_block:
      walk_block(die, *scope);
      break;
   case DW_TAG_variable:
   case DW_TAG_formal_parameter:
   case DW_TAG_common_block:
      if (scope->unit->wanted.variables)
         read_variable(die, scope);
      break;
   case DW_TAG_class_type:
   case DW_TAG_structure_type:
   case DW_TAG_union_type:
   case DW_TAG_enumeration_type:
      if (types_may_hold_code(scope))
         walk_children(die, *scope);
      break;
   case DW_TAG_namespace:
   case DW_TAG_module:
   case DW_TAG_GNU_formal_parameter_pack:
      walk_children(die, *scope);
      break;
   case DW_TAG_invalid:
      output_note_damage();
      break;
   default:
      break;
   }
}

static void walk_children(Dwarf_Die *parent, Scope scope) {
   if (++scope.depth > MAX_INLINE_LEVEL)
      return;
   Dwarf_Die child;
   int status = dwarf_child(parent, &child);
   for (; status == 0; status = dwarf_siblingof(&child, &child))
      walk_entry(&child, &scope);
   if (status < 0)
      output_note_damage();
}
/* NOLINTEND(misc-no-recursion) */

/* rustc does not say whether it has optimised. In a debug build about 1 in 30 of its locals moves,
   and in any other most do. */
static bool is_debug_build_of_rust(const Unit *unit) {
   enum { FIXED_FOR_EACH_MOVING = 5 };
   return unit->origin.language == DW_LANG_Rust &&
          unit->fixed_locals > FIXED_FOR_EACH_MOVING * (unit->moving_locals + 1);
}

void walk_unit(Dwarf_Die *root, Wanted wanted) {
   Array *functions = output_part(PART_FUNCTIONS), *ranges = output_part(PART_RANGES);
   size_t function_count = functions->count, range_count = ranges->count;
   Unit unit = {.wanted = wanted, .origin = origin_of_unit(root)};
   walk_children(root, (Scope){.unit = &unit});
   for (size_t i = function_count; is_debug_build_of_rust(&unit) && i < functions->count; i++)
      ((TableFunction *)functions->items)[i].flags |= FUNCTION_IN_DEBUG_RUST;
   /* Such functions would seem to have no locals. */
   if (!unit.has_types) {
      functions->count = function_count;
      ranges->count = range_count;
   }
}
