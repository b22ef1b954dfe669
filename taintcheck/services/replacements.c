/* Replaces the functions of musl or of a static C library, by matching their names with the
   preload's symbols. */
#include "services/replacements.h"

#include "areas/heap/heap.h"
#include "base/give_up.h"
#include "base/options.h"
#include "core/redirection.h"
#include "core/translation.h"
#include "kernel/suite_link.h"
#include "objects/dwarf/variables.h"
#include "objects/libc_code.h"
#include "objects/loader.h"
#include "objects/symbol_table.h"
#include "report/output.h"
#include "report/text.h"
#include "services/folded_allocators.h"
#include "services/libc_rules.h"
#include "services/operators.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_tooliface.h"
#include "pub_tool_vki.h"

#define PRELOAD_NAME "vgpreload_taintcheck-amd64-linux.so"

typedef struct Replacement {
   struct Replacement *next;
   UWord original;
   Addr entry;
   Bool is_wrapper;
} Replacement;

/* One of the preload's entries, with the name of the function that it stands for. */
typedef struct {
   const HChar *name;
   Addr address;
   Bool is_wrapper, is_allocator;
} Entry;

static VgHashTable *replacements;
static Object *libc, *preload, *core_preload;
static SymbolTable libc_symbols, preload_symbols;

/* An entry's symbol is `_vgr` or `_vgw`, five digits, `ZU_`, an object's name, `_`, and the
   function. */
static Bool read_entry(const Elf64_Sym *symbol, Entry *entry) {
   enum { OBJECT_AT = sizeof "_vgr00000ZU_" - 1 };
   const HChar *text = symbol_table_name(&preload_symbols, symbol);
   if (!text_after(text, "_vg") || VG_(strlen)(text) <= OBJECT_AT)
      return False;
   const HChar *allocator = text_after(text + OBJECT_AT, "VgSoSynsomalloc_"),
               *in_libc = text_after(text + OBJECT_AT, "libcZdsoZa_");
   const HChar *string = in_libc ? in_libc : text_after(text + OBJECT_AT, "NONE_taintcheck_");
   *entry = (Entry){allocator ? allocator : string, preload->bias + symbol->st_value,
                    text[3] == 'w', allocator != NULL};
   return allocator || (string && text_after(text, "_vgr00000"));
}

/* glibc has a variant of a string function for each kind of processor: __strlen_avx2. */
static Bool is_variant_of(const HChar *symbol, const HChar *function) {
   static const HChar *const kinds[] = {"_sse", "_ssse", "_avx", "_evex", "_erms", "_generic"};
   const HChar *bare = text_after(symbol, "__");
   const HChar *rest =
      bare ? text_after(bare, text_after(function, "__") ? function + 2 : function) : NULL;
   for (UInt index = 0; rest && index < sizeof kinds / sizeof *kinds; index++)
      if (text_after(rest, kinds[index]))
         return True;
   return False;
}

/* As Memcheck does, we replace any malloc unless --soname-synonyms names the one that is meant. */
static Bool replaces_allocator(void) {
   if (is_allocator_spared(libc))
      return False;
   return !libc->has_own_malloc || !VG_(clo_soname_synonyms) ||
          !VG_(strstr)(VG_(clo_soname_synonyms), "somalloc=") ||
          VG_(strstr)(VG_(clo_soname_synonyms), "somalloc=NONE");
}

static Addr preload_function(const HChar *name) {
   return address_of_symbol(image_of(preload), &preload_symbols, name);
}

static Bool is_folded_with(const Elf64_Sym *symbol, const HChar *name) {
   for (const Elf64_Sym *twin = NULL; symbol && (twin = next_twin(&libc_symbols, symbol, twin));)
      if (VG_(strcmp)(symbol_table_name(&libc_symbols, twin), name) == 0)
         return True;
   return False;
}

/* 0 if the symbol is not to be replaced by that entry. */
static Addr replacement_for(const Elf64_Sym *symbol, const HChar *name, const Entry *entry) {
   Bool is_named = VG_(strcmp)(name, entry->name) == 0,
        is_memcpy = VG_(strstr)(entry->name, "memcpy") && !VG_(strchr)(entry->name, 'w');
   /* glibc's memcpy and memmove share their variants, so those cannot be replaced as memcpy. We
      replace the ifunc resolver of memcpy with one that picks our entry, unless the linker has
      merged it with memmove's. */
   if (ELF64_ST_TYPE(symbol->st_info) == STT_GNU_IFUNC)
      return is_named && VG_(strcmp)(name, "memcpy") == 0 && !is_folded_with(symbol, "memmove")
                ? preload_function("choose_memcpy")
                : 0;
   if (entry->is_allocator)
      return is_named && replaces_allocator() ? entry->address : 0;
   /* A strlen that the program defines itself is not replaced, nor are musl's functions that need a
      locale. */
   if ((libc->is_static && !is_runtime_code(libc->bias + symbol->st_value)) ||
       (libc->libc == LIBC_MUSL && VG_(strstr)(name, "case")))
      return 0;
   return is_named || (!is_memcpy && is_variant_of(name, entry->name)) ? entry->address : 0;
}

static Bool has_public_namesake(const HChar *name) {
   for (const Elf64_Sym *symbol = libc_symbols.symbols;
        symbol < libc_symbols.symbols + libc_symbols.count; symbol++)
      if (is_defined_function(symbol) && !is_private_to_file(&libc_symbols, symbol) &&
          VG_(strcmp)(symbol_table_name(&libc_symbols, symbol), name) == 0)
         return True;
   return False;
}

/* Whether the symbol is a `static` function that only happens to have a library function's name,
   such as `index`. Being local is not proof: linkers make the C library's functions local too, and
   mold does so with all. */
static Bool only_shares_its_name(const Elf64_Sym *symbol) {
   const HChar *name = symbol_table_name(&libc_symbols, symbol);
   if (ELF64_ST_BIND(symbol->st_info) != STB_LOCAL || text_after(name, "_Z"))
      return False;
   Bool is_private = is_private_to_file(&libc_symbols, symbol);
   if (is_runtime_code(libc->bias + symbol->st_value))
      return is_private && has_public_namesake(name);
   return is_private || !libc->has_own_malloc;
}

static void pair_functions(void) {
   Entry *entries =
      VG_(malloc)("taintcheck.replacements", (preload_symbols.count + 1) * sizeof *entries);
   UInt count = 0;
   for (SizeT index = 0; index < preload_symbols.count; index++)
      count += read_entry(&preload_symbols.symbols[index], &entries[count]);
   replacements = VG_(HT_construct)("taintcheck.replacements");
   /* musl allocates for itself with __libc_malloc and its kin, which run as written. But once the
      linker has folded that into malloc, its blocks are ours, and __libc_free must be ours too. */
   Bool shares_heap = libc->libc == LIBC_MUSL &&
                      is_folded_with(symbol_named(&libc_symbols, "__libc_malloc"), "malloc");
   for (const Elf64_Sym *symbol = libc_symbols.symbols;
        symbol < libc_symbols.symbols + libc_symbols.count; symbol++) {
      const HChar *name = symbol_table_name(&libc_symbols, symbol);
      Addr original = libc->bias + symbol->st_value;
      if (!is_defined_function(symbol))
         continue;
      const HChar *public_name = shares_heap ? text_after(name, "__libc_") : NULL;
      name = public_name ? public_name : name;
      for (const Entry *entry = entries; entry < entries + count; entry++) {
         Addr chosen =
            name[0] == entry->name[0] || name[0] == '_' ? replacement_for(symbol, name, entry) : 0;
         if (chosen && !VG_(HT_lookup)(replacements, original) && !only_shares_its_name(symbol)) {
            Replacement *replacement = VG_(perm_malloc)(sizeof *replacement, sizeof(Addr));
            *replacement = (Replacement){NULL, original, chosen, entry->is_wrapper};
            VG_(HT_add_node)(replacements, replacement);
         }
      }
   }
   VG_(free)(entries);
}

/* Resolves one of the preload's imports. A static program that never uses errno may lack
   __errno_location, and the preload then uses its own stand-in. */
static Addr resolve_in_program(const HChar *name) {
   Addr found = address_of_symbol(image_of(libc), &libc_symbols, name);
   const Elf64_Sym *error =
      found || VG_(strcmp)(name, "__errno_location") ? NULL : symbol_named(&libc_symbols, "errno");
   if (!error)
      return found;
   *(Long *)preload_function("errno_offset") =
      (Long)(error->st_value - VG_ROUNDUP(libc->tls_size, libc->tls_alignment));
   return preload_function("errno_by_offset");
}

/* Frees `libc_symbols`. */
static void replace_in_libc(void) {
   preload_symbols = symbols_of(image_of(preload));
   if (libc->is_static) {
      link_object(core_preload, resolve_in_program);
      link_object(preload, resolve_in_program);
   }
   pair_functions();
   free_symbol_table(&libc_symbols);
   free_symbol_table(&preload_symbols);
}

static void note_unchecked(const Object *program) {
   heap_is_unchecked = True;
   print_note(
      True,
      "%s is statically linked, and %s, so its allocator and string functions cannot be replaced.\n"
      "Heap blocks, locals and globals are not checked. %s",
      program->path, program->has_symtab ? "has no C library that is known" : "has no symbols",
      program->has_symtab ? "Link it with glibc or musl to check them."
                          : "Keep its symbols, or link it dynamically, to check them.");
   if (options.is_in_suite)
      send_to_suite(MESSAGE_UNCHECKED, "", 0);
}

static Object *load_from_tool_folder(const HChar *name) {
   HChar path[VKI_PATH_MAX];
   VG_(snprintf)(path, sizeof path, "%s/%s", VG_(libdir), name);
   Object *object = load_object(path);
   if (!object)
      give_up("cannot load %s into the program. Install taintcheck again.", path);
   return object;
}

/* The C library may have DWARF too. If its start-up code does, DWARF shows a function to be the
   program's only if one of the two is optimised and the other is not. */
static const FunctionInfo *start_up_code;

static Bool is_known_as_own(Addr ip) {
   const FunctionInfo *function = function_info_at(libc, ip);
   return function && (!start_up_code || start_up_code->compilation.is_optimised !=
                                            function->compilation.is_optimised);
}

static Bool has_own_malloc(void) {
   Bool has_any = False;
   for (const Elf64_Sym *symbol = libc_symbols.symbols;
        symbol < libc_symbols.symbols + libc_symbols.count; symbol++) {
      if (!is_defined_function(symbol) ||
          VG_(strcmp)(symbol_table_name(&libc_symbols, symbol), "malloc") != 0)
         continue;
      if (is_runtime_code(libc->bias + symbol->st_value))
         return False;
      has_any |= !is_private_to_file(&libc_symbols, symbol);
   }
   return has_any;
}

static void inspect_static_program(void) {
   start_up_code =
      function_info_at(libc, address_of_symbol(image_of(libc), &libc_symbols, "__libc_start_main"));
   find_libc_code(image_of(libc), &libc_symbols, is_known_as_own);
   libc->has_own_malloc = has_own_malloc();
   if (libc->has_own_malloc)
      inspect_allocator(libc, &libc_symbols);
   inspect_static_operators(libc, &libc_symbols);
   adopt_rules_of_static_libc(libc, &libc_symbols);
}

static void before_first_instruction(ThreadId tid) {
   Object *program = main_object();
   (void)tid;
   if (!program || !program->is_static || preload || heap_is_unchecked)
      return;
   if (!program->libc) {
      note_unchecked(program);
      return;
   }
   libc = program;
   libc_symbols = symbols_of(image_of(libc));
   inspect_static_program();
   /* The core's own preload is needed too, to follow the ifuncs of a library that the program
      opens. */
   core_preload = load_from_tool_folder("vgpreload_core-amd64-linux.so");
   preload = load_from_tool_folder(PRELOAD_NAME);
   replace_in_libc();
}

/* A shared musl is also the dynamic linker, so its code has been translated before the preload is
   loaded, and must be translated again. */
static void note_object(Object *object) {
   if (object->libc && !object->is_static && !libc)
      libc = object;
   if (libc && !libc->is_static && !preload &&
       VG_(strcmp)(VG_(basename)(object->path), PRELOAD_NAME) == 0) {
      preload = object;
      libc_symbols = symbols_of(image_of(libc));
      replace_in_libc();
      discard_all_translations();
   }
}

void replacements_init(void) {
   objects_on_load(note_object);
   VG_(track_pre_thread_first_insn)(before_first_instruction);
}

Bool is_preload_unknown_to_program(Addr ip) {
   return preload && libc->is_static && object_at(ip) == preload;
}

static Bool is_operator(Addr function) {
   const HChar *name = NULL;
   return VG_(get_fnname_no_cxx_demangle)(VG_(current_DiEpoch)(), function, &name, NULL) &&
          (text_after(name, "_Zn") || text_after(name, "_Zd"));
}

Addr on_redirection(Addr original, Addr replacement, Bool *is_wrapper) {
   const Replacement *own = replacements ? VG_(HT_lookup)(replacements, original) : NULL;
   if (own) {
      replacement = own->entry;
      *is_wrapper = own->is_wrapper;
   }
   if (replacement == original)
      return original;
   /* Outside the C library the preload replaces only allocator functions, so this must be one. */
   if (!own && is_allocator_spared(object_at(original)) && is_runtime_code(replacement))
      return original;
   return may_replace_operator(original) || !is_operator(replacement) ? replacement : original;
}
