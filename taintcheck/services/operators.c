/* Decides which operators new and delete are replaced. A program's own operators must run, and so
   must the library's, which forward to them. They get their memory from malloc in the end, so it is
   still checked. An allocator library that brings both malloc and the operators is replaced
   whole. */
#include "services/operators.h"

#include "analysis/idioms.h"
#include "core/redirection.h"
#include "objects/dwarf/variables.h"
#include "objects/elf_file.h"
#include "objects/image.h"
#include "objects/object.h"
#include "objects/symbol_table.h"
#include "services/folded_allocators.h"
#include "services/folded_operators.h"
#include "services/operator_names.h"
#include "services/replacements.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_libcbase.h"

static Bool has_foreign_operators;
static Bool must_run_operators;

static Bool starts_with(const HChar *text, const HChar *prefix) {
   return VG_(strncmp)(text, prefix, VG_(strlen)(prefix)) == 0;
}

/* The library's `new` asks for the new-handler or passes on to the plain one, and its `delete` is a
   single jump. */
static Bool is_as_in_library(Image *image, const SymbolTable *table, const Elf64_Sym *function,
                             const HChar *name) {
   enum { LONGEST_JUMP = 12 };
   static const HChar *const callees[] = {"_ZSt15get_new_handlerv", "_Znwm", "_Znam",
                                          "_ZnwmSt11align_val_t", "_ZnamSt11align_val_t"};
   Addr start = image->object.bias + function->st_value;
   if (function_info_at(&image->object, start))
      return False;
   if (starts_with(name, "_Zd"))
      return function->st_size <= LONGEST_JUMP;
   for (UInt index = 0; index < sizeof callees / sizeof *callees; index++) {
      Addr callee = address_of_symbol(image, table, callees[index]);
      if (callee && goes_to(start, function->st_size, callee))
         return True;
   }
   return False;
}

static Bool is_operator(const SymbolTable *table, const Elf64_Sym *symbol) {
   return is_defined_function(symbol) && operator_named(symbol_table_name(table, symbol));
}

void inspect_static_operators(Object *program, const SymbolTable *table) {
   for (const Elf64_Sym *symbol = table->symbols; symbol < table->symbols + table->count; symbol++)
      if (is_operator(table, symbol) &&
          !is_as_in_library(image_of(program), table, symbol, symbol_table_name(table, symbol)))
         has_foreign_operators = True;
   must_run_operators = has_foreign_operators && !program->has_own_malloc;
   find_folded_operators(program, table);
}

/* A program exports only what some library asks for, so this goes through all of its symbols. */
static Bool defines_operators(Object *object) {
   Bool found = False;
   if (object->is_main || !image_of(object)->gnu_hash) {
      SymbolTable table = symbols_of(image_of(object));
      for (SizeT index = 0; index < table.count && !found; index++)
         found = is_operator(&table, &table.symbols[index]);
      free_symbol_table(&table);
   } else {
      for (const Operator *next = replaced_operators; next->name && !found; next++)
         found = object_exports(object, next->name);
   }
   return found;
}

static void read_symbols_for(Object *object, void (*reader)(Object *, const SymbolTable *)) {
   SymbolTable table = symbols_of(image_of(object));
   reader(object, &table);
   free_symbol_table(&table);
}

static void inspect(Object *object) {
   if (object->is_runtime || object->is_static)
      return;
   Bool has_malloc = object_exports(object, "malloc");
   if (has_malloc)
      read_symbols_for(object, inspect_allocator);
   if (!defines_operators(object))
      return;
   if (starts_with(object->soname, "libstdc++") || starts_with(object->soname, "libc++")) {
      read_symbols_for(object, find_folded_operators);
   } else {
      has_foreign_operators = True;
      must_run_operators |= !has_malloc || is_allocator_spared(object);
   }
}

void operators_init(void) { objects_on_load(inspect); }

Bool operators_are_standard(void) { return !has_foreign_operators; }

Bool may_replace_operator(Addr original) {
   if (LIKELY(!must_run_operators))
      return True;
   /* An allocator library's operators would use a heap that our free knows nothing of. */
   Object *object = object_at(original);
   return object && !object->is_static && object_exports(object, "malloc");
}

static Bool has_unadopted_blocks;

void note_failed_new(Addr ip) { has_unadopted_blocks |= is_preload_unknown_to_program(ip); }
Bool may_have_unadopted_blocks(void) { return has_unadopted_blocks; }
