/* A libFuzzer target: whatever table the parser accepts can be used with no further check. */
#include <stdlib.h>
#include <string.h>

#include "objects/dwarf/table.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static volatile size_t sink;

static void use_string(const Table *table, uint32_t offset) {
   sink = strlen(table->strings + offset);
}

static void use_declaration(const Table *table, const TableDeclaration *declaration) {
   if (!declaration)
      abort();
   use_string(table, declaration->name);
   use_string(table, declaration->function);
   use_string(table, declaration->file);
}

static void use_file(const Table *table, uint32_t number) {
   if (number == 0)
      return;
   use_string(table, table->files[number - 1].folder);
   use_string(table, table->files[number - 1].name);
}

static void use_range(const Table *table, const TableRange *range) {
   const TableFunction *function = table_function_at(table, range->start + range->size - 1);
   if (function != &table->functions[range->function])
      abort();
   use_string(table, function->name);
   for (uint32_t i = 0; i < function->variable_count; i++)
      use_declaration(table, &table->variables[function->first_variable + i].declaration);
}

static void use_table(const Table *table) {
   for (uint32_t i = 0; i < table->counts[PART_RANGES]; i++)
      use_range(table, &table->ranges[i]);
   for (uint32_t i = 0; i < table->counts[PART_GLOBALS]; i++)
      use_declaration(table, table_global_at(table, table->globals[i].start));
   for (uint32_t i = 0; i < table->counts[PART_THREAD_LOCALS]; i++)
      use_declaration(table,
                      &table_thread_local_at(table, table->thread_locals[i].start)->declaration);
   for (uint32_t i = 0; i < table->counts[PART_DYNAMIC_ARRAYS]; i++)
      use_declaration(table, table_dynamic_array_at(table, table->dynamic_arrays[i].start, i));
   for (uint32_t i = 0; i < table->counts[PART_LINES]; i++)
      use_file(table, table->lines[i].file);
   for (uint32_t i = 0; i < table->counts[PART_INLINES]; i++) {
      use_string(table, table->inlines[i].name);
      use_file(table, table->inlines[i].file);
   }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
   void *aligned = malloc(size ? size : 1);
   if (!aligned)
      return 0;
   memcpy(aligned, data, size);
   Table table;
   if (table_parse(aligned, size, &table))
      use_table(&table);
   free(aligned);
   return 0;
}
