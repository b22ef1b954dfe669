/* The parser of the layout helper's table accepts a sound one, and nothing else. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "objects/dwarf/table.h"

enum { MAIN = 1, ROW = 6, SOURCE = 10, STRINGS_SIZE = 14 };

typedef struct {
   TableHeader header;
   char strings[16];
   TableFunction functions[2];
   TableRange ranges[3];
   TableVariable variables[1];
   TableScope scopes[1];
   TableNote notes[1];
   TableGlobal globals[2], thread_locals[1];
   TableDynamicArray dynamic_arrays[2];
   TableContainer containers[2];
   TableType types[2];
   TableMember members[2];
   TableFile files[1];
   TableLine lines[2];
   TableInline inlines[2];
} Sample;

static const Sample sound = {
   .header = {TABLE_MAGIC,
              DWARF_WHOLE,
              {STRINGS_SIZE, 2, 3, 1, 1, 1, 2, 1, 2, 2, 2, 2, 1, 2, 2},
              0},
   .strings = "\0main\0row\0a.c",
   .functions = {{0x1100, MAIN, 0, 0, 1, 0, 0, 0, 1, 0, ROLE_OTHER},
                 {0x1200, 0, 0, 1, 0, 0, 0, 0, 0, 2, ROLE_INDEXES}},
   .ranges = {{0x1000, 0x10, 0}, {0x1100, 0x100, 0}, {0x1200, 0x20, 1}},
   .variables = {{.scope_start = 0x1100,
                  .scope_end = 0x1200,
                  .declaration = {ROW, MAIN, SOURCE, 3},
                  .offset = -64,
                  .size = 40,
                  .base = FROM_CFA,
                  .type = 1,
                  .scope_count = 1}},
   .scopes = {{0x1100, 0x1200}},
   .notes = {{0x1100, 8, NOTE_POINTER, 3, FROM_CFA, 0, 0, MAIN}},
   .globals = {{0x4000, {ROW, 0, SOURCE, 1}, 1, 0, 0}, {0x4040, {ROW, MAIN, SOURCE, 2}, 0, 0, 0}},
   .thread_locals = {{0, {ROW, 0, SOURCE, 9}, 0, 0, 0}},
   .dynamic_arrays = {{0x1100, 0x1200, {ROW, MAIN, SOURCE, 4}},
                      {0x1100, 0x1180, {ROW, MAIN, SOURCE, 7}}},
   .containers = {{ROW, CONTAINER_ARRAY, 12, 4, 3, {0}},
                  {ROW, CONTAINER_STRING, 32, 1, 16, {[FIELD_LENGTH] = 8, [FIELD_INSIDE] = 16}}},
   .types = {{TYPE_STRUCT, ROW, 16, 0, 0, 2}, {TYPE_POINTER, 0, 8, 1, 0, 0}},
   .members = {{ROW, 0, 2}, {MAIN, 8, 0}},
   .files = {{0, SOURCE}},
   .lines = {{0x1100, 1, 3, 8}, {0x1108, 1, 4, 8}},
   .inlines = {{0x1100, 8, MAIN, 1, 3, 2}, {0x1100, 4, MAIN, 0, 3, 3}},
};

static Table parsed(void) {
   Table table;
   assert_true(table_parse(&sound, sizeof sound, &table));
   return table;
}

static void finds_a_function_in_each_of_its_ranges(void **state) {
   (void)state;
   Table table = parsed();
   assert_null(table_function_at(&table, 0xfff));
   assert_ptr_equal(table_function_at(&table, 0x100f), &sound.functions[0]);
   assert_null(table_function_at(&table, 0x1010));
   assert_ptr_equal(table_function_at(&table, 0x11ff), &sound.functions[0]);
   assert_ptr_equal(table_function_at(&table, 0x1200), &sound.functions[1]);
   assert_null(table_function_at(&table, UINT64_MAX));
}

static void finds_a_global_by_its_start_alone(void **state) {
   (void)state;
   Table table = parsed();
   assert_int_equal(table_global_at(&table, 0x4040)->line, 2);
   assert_null(table_global_at(&table, 0x4041));
   assert_null(table_global_at(&table, 0));
   assert_int_equal(table_thread_local_at(&table, 0)->declaration.line, 9);
}

static void finds_a_global_by_the_size_of_its_type(void **state) {
   (void)state;
   Table table = parsed();
   assert_ptr_equal(table_global_around(&table, 0x400f), &sound.globals[0]);
   assert_null(table_global_around(&table, 0x4010));
   assert_null(table_global_around(&table, 0x4040));
}

static void finds_the_nearest_dynamic_array_in_scope(void **state) {
   (void)state;
   Table table = parsed();
   assert_int_equal(table_dynamic_array_at(&table, 0x1110, 4)->line, 4);
   assert_int_equal(table_dynamic_array_at(&table, 0x1110, 7)->line, 7);
   assert_int_equal(table_dynamic_array_at(&table, 0x1180, 7)->line, 4);
   assert_null(table_dynamic_array_at(&table, 0x1200, 4));
}

static void refuses_every_other_size(void **state) {
   (void)state;
   Sample twice[2] = {sound, sound};
   Table table;
   for (size_t size = 0; size <= sizeof twice; size++)
      assert_int_equal(table_parse(twice, size, &table), size == sizeof sound);
}

static void assert_refused(const Sample *sample) {
   Table table = {0};
   assert_false(table_parse(sample, sizeof *sample, &table));
   assert_int_equal(table.counts[PART_STRINGS], 0);
}

#define REFUSES(field, value)                                                                      \
   do {                                                                                            \
      Sample sample = sound;                                                                       \
      sample.field = (value);                                                                      \
      assert_refused(&sample);                                                                     \
   } while (0)

static void refuses_a_container_that_cannot_be_read(void **state) {
   (void)state;
   REFUSES(functions[1].container, 3);
   REFUSES(functions[1].role, ROLE_COUNT);
   REFUSES(containers[0].name, STRINGS_SIZE);
   REFUSES(containers[0].kind, CONTAINER_KIND_COUNT);
   REFUSES(containers[0].element_size, 0);
   REFUSES(containers[1].size, LARGEST_CONTAINER + 1);
   REFUSES(containers[1].offsets[FIELD_LENGTH], 25);
   REFUSES(containers[1].length, 17);
   REFUSES(containers[1].length, 0);
}

static void refuses_a_bad_header_or_string(void **state) {
   (void)state;
   REFUSES(header.magic, TABLE_MAGIC + 1);
   REFUSES(header.state, DWARF_STATE_COUNT);
   REFUSES(header.counts[PART_LINES], UINT32_MAX);
   REFUSES(strings[0], 'x');
   REFUSES(strings[STRINGS_SIZE - 1], 'x');
   REFUSES(functions[0].name, STRINGS_SIZE);
   REFUSES(variables[0].declaration.name, STRINGS_SIZE);
   REFUSES(globals[1].declaration.function, STRINGS_SIZE);
   REFUSES(thread_locals[0].declaration.file, STRINGS_SIZE);
   REFUSES(dynamic_arrays[1].declaration.name, STRINGS_SIZE);
   REFUSES(files[0].folder, STRINGS_SIZE);
   REFUSES(inlines[0].name, STRINGS_SIZE);
}

static void refuses_a_bad_index(void **state) {
   (void)state;
   REFUSES(functions[1].variable_count, 1);
   REFUSES(functions[0].inlined_count, 100);
   REFUSES(variables[0].scope_count, 2);
   REFUSES(functions[0].note_count, 2);
   REFUSES(notes[0].kind, NOTE_KIND_COUNT);
   REFUSES(notes[0].detail, STRINGS_SIZE);
   REFUSES(scopes[0].end, 0x1100);
   REFUSES(functions[0].first_variable, UINT32_MAX);
   REFUSES(ranges[2].function, 2);
   REFUSES(variables[0].base, FROM_ELSEWHERE);
   REFUSES(lines[1].file, 2);
   REFUSES(inlines[1].file, 2);
   REFUSES(inlines[1].level, 0);
   REFUSES(inlines[1].level, MAX_INLINE_LEVEL + 1);
}

static void refuses_a_bad_extent_or_order(void **state) {
   (void)state;
   REFUSES(ranges[1].size, 0x101);
   REFUSES(ranges[2].start, UINT64_MAX - 4);
   REFUSES(variables[0].size, 0);
   REFUSES(variables[0].offset, INT32_MAX - 8);
   REFUSES(variables[0].scope_end, 0x1100);
   REFUSES(globals[1].start, 0x3fff);
   REFUSES(lines[0].size, 9);
   REFUSES(lines[1].size, 0);
   REFUSES(inlines[1].start, 0x10ff);
   REFUSES(inlines[1].size, 0);
}

static void refuses_unsound_types(void **state) {
   (void)state;
   REFUSES(variables[0].type, 3);
   REFUSES(globals[1].type, 3);
   REFUSES(types[0].kind, TYPE_KIND_COUNT);
   REFUSES(types[0].name, STRINGS_SIZE);
   REFUSES(types[0].size, 1U << 31);
   REFUSES(types[0].first_member, 1);
   REFUSES(types[0].member_count, UINT32_MAX);
   REFUSES(types[1].target, 3);
   REFUSES(members[1].name, STRINGS_SIZE);
   REFUSES(members[1].offset, 1U << 31);
   REFUSES(members[1].type, 3);
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(finds_a_function_in_each_of_its_ranges),
      cmocka_unit_test(finds_a_global_by_its_start_alone),
      cmocka_unit_test(finds_a_global_by_the_size_of_its_type),
      cmocka_unit_test(refuses_unsound_types),
      cmocka_unit_test(finds_the_nearest_dynamic_array_in_scope),
      cmocka_unit_test(refuses_every_other_size),
      cmocka_unit_test(refuses_a_bad_header_or_string),
      cmocka_unit_test(refuses_a_bad_index),
      cmocka_unit_test(refuses_a_container_that_cannot_be_read),
      cmocka_unit_test(refuses_a_bad_extent_or_order),
   };
   return cmocka_run_group_tests(tests, NULL, NULL);
}
