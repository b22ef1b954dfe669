/* Makes the key of an object's file in the cache, from all that its translations depend on. */
#include "features/cache/identity.h"

#include "areas/site.h"
#include "base/hash.h"
#include "base/options.h"
#include "core/dispatch.h"
#include "objects/dwarf/loading.h"
#include "objects/libc_code.h"
#include "objects/symbol_table.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_options.h"

#include <elf.h>

/* The linker sets this to the tool's own ELF header. */
extern const Elf64_Ehdr tool_header __asm__("__executable_start");

/* The linker has put a hash of the whole tool in its notes, as the build ID. */
ULong hash_of_build(void) {
   const Elf64_Phdr *segments = (const void *)((Addr)&tool_header + tool_header.e_phoff);
   ULong hash = 0;
   for (const Elf64_Phdr *one = segments; one < segments + tool_header.e_phnum; one++)
      if (one->p_type == PT_NOTE)
         hash = hash_bytes(hash, (const void *)one->p_vaddr, one->p_filesz);
   return hash;
}

static ULong hash_of_settings(const VexArchInfo *processor) {
   const VexControl *vex = &VG_(clo_vex_control);
   const Long of_core[] = {processor->hwcaps,
                           vex->iropt_level,
                           vex->iropt_unroll_thresh,
                           vex->guest_max_insns,
                           vex->guest_chase,
                           vex->regalloc_version,
                           vex->iropt_register_updates_default};
   ULong hash = hash_of_build();
   for (UInt index = 0; index < sizeof of_core / sizeof *of_core; index++)
      hash = mix_in(hash, of_core[index]);
   return mix_in(mix_in(hash, runs_own_code), hash_of_flags_that_change_code());
}

static ULong with_symbols(ULong hash, SymbolList list) {
   for (const Symbol *symbol = list.symbols; symbol < list.symbols + list.count; symbol++)
      hash = mix_in(mix_in(mix_in(hash, symbol->start), symbol->size), symbol->section_end);
   return hash;
}

static ULong with_variables(ULong hash, const Table *table) {
   return table->strings
             ? hash_bytes(hash, table->strings, (const HChar *)table->files - table->strings)
             : hash;
}

ULong key_of(Object *object, const VexArchInfo *processor) {
   static ULong settings;
   if (!settings)
      settings = hash_of_settings(processor);
   const UWord facts[] = {object->start,     object->end,        object->code.start,
                          object->code.size, object->is_main,    object->is_runtime,
                          object->is_static, object->has_symtab, hash_of_libc_code()};
   const HChar *name = VG_(basename)(object->path);
   ULong key = hash_bytes(hash_bytes(settings, facts, sizeof facts), name, VG_(strlen)(name));
   if (object_gets_marks(object))
      key = with_variables(with_symbols(key, object_globals(object)), debug_info_of(object)->table);
   return key | 1;
}
