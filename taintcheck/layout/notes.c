/* Most functions need no notes, and that shows only at their end. So the walk just remembers the
   entries, and they are read here. */
#include "layout/notes.h"

#include <dwarf.h>

#include "layout/lines.h"
#include "layout/signatures.h"
#include "layout/types.h"

typedef struct {
   Dwarf_Die die, block, declarer;
   Signature signature;
   bool is_in_destructor, is_inlined;
} Entry;

static bool may_have_notes(const Function *function) {
   uint32_t flags = function->origin.flags;
   return flags & FUNCTION_OPTIMISED && flags & (FUNCTION_BY_GCC | FUNCTION_BY_CLANG) &&
          flags & (FUNCTION_IN_C | FUNCTION_IN_CXX);
}

void remember_inlined_call(Dwarf_Die *call, Scope *scope) {
   if (!scope->function || !may_have_notes(scope->function))
      return;
   Signature signature = signature_of_inlined(call, scope->function->origin);
   *(Entry *)array_add(&scope->function->calls, sizeof(Entry)) =
      (Entry){.die = *call,
              .signature = signature,
              .is_in_destructor = scope->is_in_destructor,
              .is_inlined = scope->is_inlined};
   scope->is_in_destructor |= signature.is_destructor;
}

void remember_variable(Dwarf_Die *variable, const Scope *scope) {
   if (may_have_notes(scope->function) && merges_tails(scope->function->origin))
      *(Entry *)array_add(&scope->function->candidates, sizeof(Entry)) =
         (Entry){.die = *variable, .block = *scope->block, .declarer = *scope->declarer};
}

static void add_note(TableNote note, uint64_t start, uint64_t end) {
   note.start = start;
   note.size = end - start;
   *(TableNote *)output_add(PART_NOTES) = note;
}

static void note_code_of(Dwarf_Die *die, TableNote note) {
   for (CodeRange range = {0}; next_code_range(die, &range);)
      add_note(note, range.start, range.end);
}

static void note_destructor(Entry *call, const Function *function) {
   Dwarf_Die self;
   Dwarf_Attribute location;
   Pointee pointee = {0};
   if (!find_object_parameter(&call->die, &self) || !dwarf_attr(&self, DW_AT_location, &location) ||
       !next_pointee(&location, function->frame_base, &pointee))
      return;
   uint64_t size = size_of_pointee(&self, function->origin);
   /* It may be only the first member of what an inlined method works on. */
   if (!size && call->is_inlined)
      return;
   CodeRange first = {0};
   if (!next_code_range(&call->die, &first))
      return;
   TableNote object = {.kind = NOTE_OBJECT,
                       .reg = pointee.reg,
                       .base = pointee.base,
                       .number = pointee.offset,
                       .detail = size};
   uint64_t start = pointee.start ? pointee.start : first.start;
   add_note(object, start, start);
   note_code_of(&call->die, (TableNote){.kind = NOTE_DESTRUCTOR});
}

static bool declares_variable_of(const Function *function, uint32_t name) {
   const TableVariable *variables = function->variables.items;
   for (size_t i = 0; i < function->variables.count; i++)
      if (variables[i].declaration.function == name && variables[i].scope_count)
         return true;
   return false;
}

/* The tool looks at a pointer only beside a block's variable of the same source function, and
   only where the pointer is in scope: a list of locations may go on after that. */
static void note_pointer(Entry *variable, const Function *function) {
   Dwarf_Attribute location;
   if (!dwarf_attr(&variable->die, DW_AT_location, &location) || !is_location_list(&location))
      return;
   uint32_t declarer = name_of(&variable->declarer);
   if (!declares_variable_of(function, declarer) || !is_pointer(&variable->die))
      return;
   for (Pointee pointee = {0}; next_pointee(&location, function->frame_base, &pointee);)
      for (CodeRange range = {0}; next_code_range(&variable->block, &range);) {
         uint64_t start = range.start > pointee.start ? range.start : pointee.start;
         uint64_t end = range.end < pointee.end ? range.end : pointee.end;
         if (start < end)
            add_note((TableNote){.kind = NOTE_POINTER,
                                 .reg = pointee.reg,
                                 .base = pointee.base,
                                 .number = pointee.offset,
                                 .detail = declarer},
                     start, end);
      }
}

/* A function's first row looks like a mark in any case. */
static bool has_marks(Dwarf_Die *die) {
   for (CodeRange range = {0}; next_code_range(die, &range);) {
      size_t count = 0;
      const Statement *statement = statements_between(range.start + 1, range.end, &count);
      for (; count; count--, statement++)
         if (statement->is_mark)
            return true;
   }
   return false;
}

static void note_statements(Dwarf_Die *die) {
   for (CodeRange range = {0}; next_code_range(die, &range);) {
      size_t count = 0;
      const Statement *statement = statements_between(range.start, range.end, &count);
      for (; count; count--, statement++)
         add_note((TableNote){.kind = NOTE_STATEMENT, .number = (int32_t)statement->line},
                  statement->address, statement->address);
   }
}

static bool has_variable_in_block(const Function *function) {
   const TableVariable *variables = function->variables.items;
   for (size_t i = 0; i < function->variables.count; i++)
      if (variables[i].scope_count && !(variables[i].flags & VARIABLE_MAY_OUTLIVE_BLOCK) &&
          (!(variables[i].flags & VARIABLE_IS_LISTED) ||
           function->origin.flags & FUNCTION_BY_CLANG))
         return true;
   return false;
}

static void note_inlined_call(Entry *call) {
   note_code_of(&call->die,
                (TableNote){.kind = call->signature.may_clean_up ? NOTE_CLEAN_UP : NOTE_INLINED,
                            .number = (int32_t)number_of(&call->die, DW_AT_call_line)});
}

/* An object that inlined code makes or works on may be a temporary in a variable's place. */
static void note_object_sizes(Entry *call, Function *function) {
   uint64_t sizes[] = {call->signature.object_size, call->signature.result_size};
   for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
      if (sizes[i])
         *(Unplaced *)array_add(&function->objects, sizeof(Unplaced)) = (Unplaced){sizes[i], 0, 0};
}

void add_notes(Dwarf_Die *die, Function *function) {
   Entry *calls = function->calls.items, *candidates = function->candidates.items;
   bool has_blocks = may_have_notes(function) && has_variable_in_block(function);
   for (size_t i = 0; i < function->calls.count; i++) {
      if (has_blocks)
         note_inlined_call(&calls[i]);
      if (calls[i].signature.is_destructor && !calls[i].is_in_destructor)
         note_destructor(&calls[i], function);
      if (function->variables.count)
         note_object_sizes(&calls[i], function);
   }
   if (!has_blocks || !merges_tails(function->origin) || !has_marks(die))
      return;
   for (size_t i = 0; i < function->candidates.count; i++)
      note_pointer(&candidates[i], function);
   note_statements(die);
}
