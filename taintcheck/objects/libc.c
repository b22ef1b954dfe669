/* Recognises a C library by the symbols with which it starts a program. */
#include "objects/libc.h"

#include "objects/symbol_table.h"

Bool is_shared_musl(const Image *image) {
   return exported_variable(image, "__dls3") && exported_variable(image, "__libc_start_main");
}

void find_static_libc(Image *image) {
   SymbolTable table = symbols_of(image);
   if (symbol_named(&table, "__libc_start_main"))
      image->object.libc = symbol_named(&table, "__init_libc") ? LIBC_MUSL : LIBC_STATIC_GLIBC;
   free_symbol_table(&table);
}
