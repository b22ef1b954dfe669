/* Walks the RELA and RELR tables of an object, as they lie in the program's memory. */
#include "objects/relocations.h"

#include "objects/image.h"

static Range if_readable(const Image *image, Range table) {
   return table.size && image_can_read(image, table.start, table.size) ? table : (Range){0, 0};
}

static void visit_table(const Image *image, Range table, WordVisitor *visit, void *context) {
   table = if_readable(image, table);
   const Elf64_Rela *rows = (const Elf64_Rela *)table.start;
   for (const Elf64_Rela *row = rows; row < rows + table.size / sizeof *rows; row++) {
      UInt type = ELF64_R_TYPE(row->r_info);
      if (type == R_X86_64_RELATIVE || type == R_X86_64_64 || type == R_X86_64_GLOB_DAT)
         visit(image->object.bias + row->r_offset, context);
   }
}

/* An even entry is a word's address. An odd one has a bit for each of the next 63 words. */
static void visit_packed_table(const Image *image, WordVisitor *visit, void *context) {
   Range table = if_readable(image, image->packed_relocations);
   const ULong *entries = (const ULong *)table.start;
   Addr next = 0;
   for (const ULong *entry = entries; entry < entries + table.size / sizeof *entries; entry++) {
      Bool is_bitmap = *entry & 1;
      Addr word = is_bitmap ? next : image->object.bias + *entry;
      next = word + (is_bitmap ? 63 : 1) * sizeof(Addr);
      for (ULong bits = is_bitmap ? *entry >> 1 : 1; bits; bits >>= 1, word += sizeof(Addr))
         if (bits & 1)
            visit(word, context);
   }
}

void visit_relocated_words(Object *object, WordVisitor *visit, void *context) {
   const Image *image = image_of(object);
   visit_table(image, image->relative_relocations, visit, context);
   visit_table(image, image->relocations, visit, context);
   visit_packed_table(image, visit, context);
}

void visit_copied_variables(Object *program, void (*visit)(Range copy, void *context),
                            void *context) {
   const Image *image = image_of(program);
   Range table = if_readable(image, image->relocations);
   const Elf64_Rela *rows = (const Elf64_Rela *)table.start;
   for (const Elf64_Rela *row = rows; row < rows + table.size / sizeof *rows; row++) {
      Addr symbol = image->dynamic_symbols + ELF64_R_SYM(row->r_info) * sizeof(Elf64_Sym);
      if (ELF64_R_TYPE(row->r_info) != R_X86_64_COPY ||
          !image_can_read(image, symbol, sizeof(Elf64_Sym)))
         continue;
      Range copy = {program->bias + row->r_offset, ((const Elf64_Sym *)symbol)->st_size};
      if (image_segment_at(image, copy.start) && copy.size <= program->end - copy.start)
         visit(copy, context);
   }
}
