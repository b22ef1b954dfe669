/* A simple allocator may have `void free(void *p) {}`. A linker that folds identical code (--icf)
   gives that the address of every other empty function, and a replacement would free whatever those
   are given. So such an allocator is left to run as written. A function that does the allocator's
   work is another matter: whatever shares its address does the same work. */
#include "services/folded_allocators.h"

#include "analysis/idioms.h"
#include "report/output.h"
#include "report/text.h"
#include "services/operator_names.h"

#include "pub_tool_mallocfree.h"

typedef struct SparedFile {
   const struct SparedFile *next;
   ULong device, inode;
} SparedFile;

static const SparedFile *spared_files;

/* Those of preload/allocator.c. */
static Bool is_replaced(const HChar *name) {
   static const HChar *const names[] = {
      "malloc",         "calloc",   "realloc", "reallocarray", "memalign",   "aligned_alloc",
      "posix_memalign", "valloc",   "pvalloc", "free",         "free_sized", "free_aligned_sized",
      "dallocx",        "sdallocx", "sallocx", "mallinfo",     "mallinfo2",  "malloc_usable_size"};
   for (UInt index = 0; index < sizeof names / sizeof *names; index++)
      if (text_equals(name, names[index]))
         return True;
   return operator_named(name) != NULL;
}

void inspect_allocator(Object *object, const SymbolTable *table) {
   for (const Elf64_Sym *symbol = table->symbols;
        symbol < table->symbols + table->count && !is_allocator_spared(object); symbol++) {
      const HChar *name = symbol_table_name(table, symbol);
      if (!is_defined_function(symbol) || is_private_to_file(table, symbol) || !is_replaced(name) ||
          !is_stub(object->bias + symbol->st_value, symbol->st_size))
         continue;
      const Elf64_Sym *twin = next_twin(table, symbol, NULL);
      while (twin && is_replaced(symbol_table_name(table, twin)))
         twin = next_twin(table, symbol, twin);
      if (!twin)
         continue;
      SparedFile *file = VG_(perm_malloc)(sizeof *file, sizeof(Addr));
      *file = (SparedFile){spared_files, object->device, object->inode};
      spared_files = file;
      print_note(True,
                 "in %s, %s has the same address as %s, so its allocator cannot be replaced.\n"
                 "The blocks that it makes are not checked. Link it without --icf to check them.",
                 object->path, name, symbol_table_name(table, twin));
   }
}

Bool is_allocator_spared(const Object *object) {
   for (const SparedFile *file = spared_files; object && file; file = file->next)
      if (file->device == object->device && file->inode == object->inode)
         return True;
   return False;
}
