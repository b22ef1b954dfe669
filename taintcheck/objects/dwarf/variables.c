/* Answers questions about functions and variables from the layout helper's table. */
#include "objects/dwarf/variables.h"

#include "amd64/patterns.h"
#include "objects/dwarf/loading.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"

/* Asking for the runtime's table would run the helper, and it holds no variables. */
static const Table *table_of(Object *object) {
   static const Table empty;
   return object->is_runtime ? &empty : debug_info_of(object)->table;
}

static const HChar *string_or(const Table *table, UInt offset, const HChar *fallback) {
   return offset ? table->strings + offset : fallback;
}

static Bool describe(const Table *table, const TableDeclaration *found, Declaration *declaration) {
   if (!found)
      return False;
   *declaration = (Declaration){
      .name = string_or(table, found->name, "(unnamed)"),
      .function = string_or(table, found->function, NULL),
      .file = string_or(table, found->file, NULL),
      .line = found->line,
   };
   return True;
}

static Variable make_variable(const Table *table, const TableVariable *record, Addr bias) {
   static const VariableBase bases[] = {
      [FROM_CFA] = BASE_CFA, [FROM_RBP] = BASE_RBP, [FROM_RSP] = BASE_RSP};
   Variable variable = {
      .base = bases[record->base],
      .offset = record->offset,
      .size = record->size,
      .type = record->type,
      .scope_start = record->scope_start + bias,
      .scope_end = record->scope_end + bias,
      .is_parameter = (record->flags & VARIABLE_IS_PARAMETER) != 0,
      .is_in_inner_scope = (record->flags & VARIABLE_IN_INNER_SCOPE) != 0,
      .is_string = (record->flags & VARIABLE_IS_STRING) != 0,
      .is_array = (record->flags & VARIABLE_IS_ARRAY) != 0,
      .holds_pointers = (record->flags & VARIABLE_HOLDS_POINTERS) != 0,
      .is_listed = (record->flags & VARIABLE_IS_LISTED) != 0,
      .may_outlive_block = (record->flags & VARIABLE_MAY_OUTLIVE_BLOCK) != 0,
      .scopes = table->scopes + record->first_scope,
      .scope_count = record->scope_count,
      .bias = bias,
      .is_volatile = record->is_volatile != 0,
      .result_excess = record->result_excess,
      .object_excess = record->object_excess,
   };
   describe(table, &record->declaration, &variable.declaration);
   return variable;
}

/* Whether `push %rbp; mov %rsp,%rbp` comes early. It may follow endbr64, a profiler's call or the
   realignment of the stack. */
static Bool sets_frame_pointer(Addr entry) {
   enum { REACH = 32 };
   for (Addr code = entry; code < entry + REACH; code++)
      if (starts_frame_pointer_setup(code))
         return True;
   return False;
}

static Compilation compilation_of(UInt flags, Addr entry) {
   Bool lost_frame_pointer = (flags & FUNCTION_KEEPS_FRAME_POINTER) && !sets_frame_pointer(entry);
   Compiler compiler = flags & FUNCTION_BY_GCC           ? COMPILER_GCC
                       : flags & FUNCTION_BY_EARLY_CLANG ? COMPILER_EARLY_CLANG
                       : flags & FUNCTION_BY_CLANG       ? COMPILER_CLANG
                       : flags & FUNCTION_IN_DEBUG_RUST  ? COMPILER_DEBUG_RUST
                                                         : COMPILER_OTHER;
   Bool is_optimised =
      (flags & FUNCTION_OPTIMISED) || lost_frame_pointer || compiler == COMPILER_OTHER;
   UInt traits = traits_of(compiler, is_optimised);
   if (flags & FUNCTION_KEEPS_TAILS)
      traits &= ~MERGES_TAILS;
   /* The layout helper makes notes only for what it knows to be optimised C or C++. */
   if (flags & FUNCTION_IS_FOLDED || !(flags & FUNCTION_OPTIMISED) ||
       !(flags & (FUNCTION_IN_C | FUNCTION_IN_CXX)))
      traits &= ~KEEPS_CALLS_IN_SCOPE;
   return (Compilation){
      .traits = traits,
      .is_cxx = (flags & FUNCTION_IN_CXX) != 0,
      .is_optimised = is_optimised,
      .is_c = (flags & FUNCTION_IN_C) != 0,
      .is_protected = (flags & FUNCTION_PROTECTED) != 0,
      .may_mix_strings = (flags & FUNCTION_PROTECTED_WEAKLY) != 0,
   };
}

static Bool has_early_ends(const FunctionInfo *function) {
   for (UInt i = 0; i < function->variable_count + function->vague_count; i++)
      if (function->variables[i].scope_count && !function->variables[i].may_outlive_block &&
          (i < function->variable_count || function_has(function, LISTS_OWN_MEMORY)))
         return True;
   for (UInt i = 0; i < function->note_count; i++)
      if (function->notes[i].kind == NOTE_OBJECT)
         return True;
   return False;
}

static FunctionInfo *make_function(const Table *table, const TableFunction *record, Addr bias) {
   SizeT size = sizeof(FunctionInfo) + record->variable_count * sizeof(Variable);
   FunctionInfo *function = VG_(malloc)("debuginfo.function", size);
   Variable *variables = (Variable *)(function + 1);
   Bool has_blocks = False;
   UInt count = 0, first_vague = record->variable_count;
   for (UInt i = 0; i < record->variable_count; i++) {
      const TableVariable *variable = &table->variables[record->first_variable + i];
      Bool is_vague = (variable->flags & (VARIABLE_IS_UNSIZED | VARIABLE_IS_LISTED)) != 0;
      variables[is_vague ? --first_vague : count++] = make_variable(table, variable, bias);
      has_blocks |= variable->scope_count != 0;
   }
   *function = (FunctionInfo){
      .name = string_or(table, record->name, "(unnamed)"),
      .entry = record->entry + bias,
      .compilation = compilation_of(record->flags, record->entry + bias),
      .has_other_base = (record->flags & FUNCTION_HAS_OTHER_BASE) != 0,
      .has_blocks = has_blocks,
      .variables = variables,
      .variable_count = count,
      .vague = variables + count,
      .vague_count = record->variable_count - count,
      .inlined = table->scopes + record->first_inlined,
      .inlined_count = record->inlined_count,
      .notes = table->notes + record->first_note,
      .note_count = record->note_count,
      .strings = table->strings,
      .is_destructor = (record->flags & FUNCTION_IS_DESTRUCTOR) != 0,
      .may_clean_up = (record->flags & FUNCTION_MAY_CLEAN_UP) != 0,
      .may_construct = (record->flags & FUNCTION_MAY_CONSTRUCT) != 0,
      .takes_string = (record->flags & FUNCTION_TAKES_STRING) != 0,
      .bias = bias,
   };
   function->has_early_ends = has_early_ends(function);
   return function;
}

static Bool is_in_stretches(const TableScope *stretches, UInt count, Addr address) {
   for (UInt i = 0; i < count; i++)
      if (address >= stretches[i].start && address < stretches[i].end)
         return True;
   return False;
}

Bool is_in_scope(const Variable *variable, Addr ip) {
   return ip >= variable->scope_start && ip < variable->scope_end &&
          (!variable->scope_count ||
           is_in_stretches(variable->scopes, variable->scope_count, ip - variable->bias));
}

UInt line_at(Object *object, Addr ip) {
   const TableLine *found = table_line_at(table_of(object), ip - object->bias);
   return found ? found->line : 0;
}

void find_outermost_call(Object *object, Addr ip, Declaration *declaration) {
   const Table *table = table_of(object);
   Addr address = ip - object->bias;
   const TableInline *found = NULL;
   for (const TableInline *call = table_inline_up_to(table, address);
        call && table_function_at(table, call->start) == table_function_at(table, address);
        call = call > table->inlines ? call - 1 : NULL)
      if (address - call->start < call->size && (!found || call->level < found->level))
         found = call;
   if (!found || !found->file)
      return;
   const HChar *path = table->strings + table->files[found->file - 1].name;
   const HChar *slash = VG_(strrchr)(path, '/');
   declaration->file = slash ? slash + 1 : path;
   declaration->line = found->line;
}

Bool has_inlined_call_ended(Object *object, const Variable *variable, Addr ip) {
   const Table *table = table_of(object);
   const FunctionInfo *function = function_info_at(object, ip);
   const HChar *name = variable->declaration.function;
   if (!function || !name || VG_(strcmp)(name, function->name) == 0 || !table->counts[PART_INLINES])
      return False;
   Addr address = ip - object->bias;
   for (const TableInline *call = table_inline_up_to(table, address);
        call && table_function_at(table, call->start) == table_function_at(table, address);
        call = call > table->inlines ? call - 1 : NULL)
      if (address - call->start < call->size && VG_(strcmp)(table->strings + call->name, name) == 0)
         return False;
   return True;
}

const FunctionInfo *function_info_at(Object *object, Addr ip) {
   const Table *table = table_of(object);
   const TableFunction *record = table_function_at(table, ip - object->bias);
   if (!record)
      return NULL;
   ObjectDebugInfo *info = debug_info_of(object);
   if (!info->functions)
      info->functions =
         VG_(calloc)("debuginfo.functions", table->counts[PART_FUNCTIONS], sizeof(FunctionInfo *));
   FunctionInfo **function = &info->functions[record - table->functions];
   if (!*function)
      *function = make_function(table, record, object->bias);
   return *function;
}

Bool global_declaration(Object *object, Addr addr, Declaration *declaration) {
   const Table *table = table_of(object);
   return describe(table, table_global_at(table, addr - object->bias), declaration);
}

Bool thread_local_declaration(Object *object, Addr offset, Declaration *declaration) {
   const Table *table = table_of(object);
   const TableGlobal *found = table_thread_local_at(table, offset);
   return found && describe(table, &found->declaration, declaration);
}

Bool is_global_array(Object *object, Addr addr) {
   const TableGlobal *found = table_global_up_to(table_of(object), addr - object->bias);
   return found && found->start == addr - object->bias && found->is_array;
}

Bool is_thread_local_array(Object *object, Addr offset) {
   const TableGlobal *found = table_thread_local_at(table_of(object), offset);
   return found && found->is_array;
}

GlobalWords words_of_global(Object *object, Addr addr) {
   return table_global_up_to(table_of(object), addr - object->bias)->words;
}

Addr start_of_global_up_to(Object *object, Addr addr) {
   const TableGlobal *found = table_global_up_to(table_of(object), addr - object->bias);
   return found ? found->start + object->bias : 0;
}

Bool dynamic_array_declaration(Object *object, Addr ip, Declaration *declaration) {
   const Table *table = table_of(object);
   if (!table_dynamic_array_at(table, ip - object->bias, 0))
      return False;
   UInt line = 0;
   VG_(get_linenum)(VG_(current_DiEpoch)(), ip, &line);
   return describe(table, table_dynamic_array_at(table, ip - object->bias, line), declaration);
}

FunctionCounts function_counts(Object *object) {
   const Table *table = table_of(object);
   FunctionCounts counts = {0, 0};
   for (UInt i = 0; i < table->counts[PART_FUNCTIONS]; i++) {
      if (table->functions[i].flags & FUNCTION_OPTIMISED)
         counts.optimised++;
      else
         counts.unoptimised++;
   }
   return counts;
}
