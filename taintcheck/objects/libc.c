/* Goes by the symbols with which each library starts a program. */
#include "objects/libc.h"

#include "objects/symbol_table.h"

Bool is_shared_musl(const Image *image) {
   return exported_variable(image, "__dls3") && exported_variable(image, "__libc_start_main");
}

/* The C library is the last on the linker's command line, and the start-up code is the first that
   is taken from it. */
static Range code_of_libc(const Image *image, const SymbolTable *table) {
   static const HChar *const first_names[] = {"__libc_start_main", "__libc_start_call_main",
                                              "__init_libc"};
   Addr start = ~0UL, main = address_of_symbol(image, table, "main");
   for (UInt index = 0; index < sizeof first_names / sizeof *first_names; index++) {
      Addr found = address_of_symbol(image, table, first_names[index]);
      start = found ? VG_MIN(start, found) : start;
   }
   const Elf64_Phdr *segment = image_segment_at(image, start);
   if (!segment || main > start)
      return (Range){0, 0};
   return (Range){start, image->object.bias + segment->p_vaddr + segment->p_memsz - start};
}

void find_static_libc(Image *image) {
   Object *object = &image->object;
   SymbolTable table = symbols_of(image);
   if (address_of_symbol(image, &table, "__libc_start_main")) {
      object->libc =
         address_of_symbol(image, &table, "__init_libc") ? LIBC_MUSL : LIBC_STATIC_GLIBC;
      object->libc_code = code_of_libc(image, &table);
      Addr allocator = address_of_symbol(image, &table, "malloc");
      object->has_own_malloc = allocator && allocator < object->libc_code.start;
   }
   free_symbol_table(&table);
}
