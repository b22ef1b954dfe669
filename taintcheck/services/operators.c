/* Decides which operators new and delete are replaced. A program's own operators must run, and so
   must the library's, which forward to them. They get their memory from malloc in the end, so it is
   still checked. An allocator library that brings both malloc and the operators is replaced
   whole. */
#include "services/operators.h"

#include "amd64/instruction.h"
#include "amd64/opcodes.h"
#include "core/redirection.h"
#include "objects/code.h"
#include "objects/dwarf/variables.h"
#include "objects/elf_file.h"
#include "objects/image.h"
#include "objects/object.h"
#include "objects/symbol_table.h"
#include "services/replacements.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_libcbase.h"

static Bool has_foreign_operators;
static Bool must_run_operators;

static Bool starts_with(const HChar *text, const HChar *prefix) {
   return VG_(strncmp)(text, prefix, VG_(strlen)(prefix)) == 0;
}

static Bool defines_operators(Object *object) {
   static const HChar *const names[] = {"_Znwm",  "_Znam",   "_ZdlPv",
                                        "_ZdaPv", "_ZdlPvm", "_ZnwmSt11align_val_t"};
   for (UInt index = 0; index < sizeof names / sizeof *names; index++)
      if (object_exports(object, names[index]))
         return True;
   return False;
}

static Bool goes_to(const Image *image, const SymbolTable *table, const Elf64_Sym *function,
                    const HChar *name) {
   Addr start = image->object.bias + function->st_value,
        target = address_of_symbol(image, table, name);
   for (Sweep sweep = sweep_over(start, start + function->st_size);
        target && next_instruction(&sweep);) {
      UInt opcode = sweep.instruction.opcode;
      if ((opcode == OP_CALL || opcode == OP_JUMP || opcode == OP_JUMP_SHORT) &&
          target_of(&sweep.instruction, sweep.ip) == target)
         return True;
   }
   return False;
}

/* The library's `new` asks for the new-handler or passes on to the plain one, and its `delete` is a
   single jump. */
static Bool is_as_in_library(Image *image, const SymbolTable *table, const Elf64_Sym *function,
                             const HChar *name) {
   enum { LONGEST_JUMP = 12 };
   static const HChar *const callees[] = {"_ZSt15get_new_handlerv", "_Znwm", "_Znam",
                                          "_ZnwmSt11align_val_t", "_ZnamSt11align_val_t"};
   if (function_info_at(&image->object, image->object.bias + function->st_value))
      return False;
   if (starts_with(name, "_Zd"))
      return function->st_size <= LONGEST_JUMP;
   for (UInt index = 0; index < sizeof callees / sizeof *callees; index++)
      if (goes_to(image, table, function, callees[index]))
         return True;
   return False;
}

/* Placement forms take other parameters, and are not replaced. */
static Bool is_replaceable_operator(const HChar *name) {
   const HChar *rest = starts_with(name, "_Znwm") || starts_with(name, "_Znam") ? name + 5
                       : starts_with(name, "_ZdlPv") || starts_with(name, "_ZdaPv")
                          ? name + 6 + (name[6] == 'm')
                          : NULL;
   return rest && !VG_(strchr)(rest, '.') &&
          (!*rest || starts_with(rest, "St11align_val_t") || starts_with(rest, "RKSt9nothrow_t"));
}

static Bool has_only_library_operators(Object *program) {
   SymbolTable table = symbols_of(image_of(program));
   Bool are_all = True;
   for (const Elf64_Sym *symbol = table.symbols; are_all && symbol < table.symbols + table.count;
        symbol++) {
      const HChar *name = symbol_table_name(&table, symbol);
      if (symbol->st_shndx != SHN_UNDEF && is_replaceable_operator(name))
         are_all = is_as_in_library(image_of(program), &table, symbol, name);
   }
   free_symbol_table(&table);
   return are_all;
}

void inspect_static_operators(Object *program) {
   has_foreign_operators = !has_only_library_operators(program);
   must_run_operators = has_foreign_operators && !program->has_own_malloc;
}

static void inspect(Object *object) {
   if (object->is_runtime || object->is_static || starts_with(object->soname, "libstdc++") ||
       starts_with(object->soname, "libc++") || !defines_operators(object))
      return;
   has_foreign_operators = True;
   must_run_operators |= !object_exports(object, "malloc");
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
