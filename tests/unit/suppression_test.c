/* The decoder, the parser and Memcheck's frames. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "report/memcheck_frames.h"

#define ENTRY(kind, lines) "{\nname\n" kind "\n" lines "}\n"
#define BYTES(literal) literal, sizeof(literal) - 1

static char seen[4096];

static void add_word(const char *word) {
   size_t used = strlen(seen);
   snprintf(seen + used, sizeof seen - used, "%s ", word);
}

static void list_frames(const Suppression *entry, void *context) {
   (void)context;
   for (unsigned index = 0; index < entry->frame_count; index++)
      add_word(entry->frames[index]);
   add_word(";");
}

static void list_entry(const Suppression *entry, void *context) {
   char head[200];
   snprintf(head, sizeof head, "%s@%u %s[%s]%x", entry->name, entry->line,
            suppression_kind_name(entry->kind), entry->detail, entry->leak_kinds);
   add_word(head);
   list_frames(entry, context);
}

static void list_counterparts(const Suppression *entry, void *context) {
   for_each_counterpart(entry, list_frames, context);
}

static Malformation parse(const char *bytes, size_t size, SuppressionVisitor visit) {
   char *text = malloc(decoded_room(size));
   seen[0] = '\0';
   size_t length = text_decode((const uint8_t *)bytes, size, text);
   Malformation fault = parse_suppressions(text, length, "FdBadClose", visit, NULL);
   free(text);
   return fault;
}

static void expect_entries(const char *bytes, size_t size, const char *entries) {
   assert_null(parse(bytes, size, list_entry).cause);
   assert_string_equal(seen, entries);
}

static void expect_text(const char *bytes, size_t size, const char *wanted) {
   char text[100];
   assert_int_equal(text_decode((const uint8_t *)bytes, size, text), strlen(wanted));
   assert_string_equal(text, wanted);
}

static void decodes_each_encoding(void **state) {
   (void)state;
   expect_text(BYTES(""), "");
   expect_text(BYTES("\xEF\xBB\xBF#\r\n\xEF\xBB\xBF{\r}\x1A"), "#\n{\n}");
   expect_text(BYTES("#\xE9\n"), "#\xE9\n");
   expect_text(BYTES("\xFF\xFE#\0\xE9\0\r\0\n\0\x3D\xD8\x00\xDE"), "#é\n\xF0\x9F\x98\x80");
   expect_text(BYTES("\xFE\xFF\0#\x20\xAC\xD8\x3D\0!"), "#€\xEF\xBF\xBD!");
   expect_text(BYTES("#\0\xE9\0"), "#é");
   expect_text(BYTES("\0#\0\xE9"), "#é");
   expect_text(BYTES("\xFF\xFE\0\0#\0\0\0"), "#");
   expect_text(BYTES("\0\0\xFE\xFF\0\0\0#"), "#");
}

static void reads_entries(void **state) {
   (void)state;
   expect_entries(
      BYTES("# c\n\n { \n\xC2\xA0 a b\t\n # c\n DRD,Memcheck:Addr16\n ...\n src:a.c:3\n}"),
      "a b@4 Addr16[]f ... src:a.c:3 ; ");
   expect_entries(BYTES(ENTRY("Memcheck:Param", "write(buf)\nobj:*\n")),
                  "name@2 Param[write(buf)]f obj:* ; ");
   expect_entries(BYTES(ENTRY("Taintcheck:Leak", "match-leak-kinds: definite, possible\nfun:f\n")),
                  "name@2 Leak[]a fun:f ; ");
   expect_entries(BYTES(ENTRY("Memcheck:Leak", "match-leak-kinds:none\nfun:f\n")),
                  "name@2 Leak[]0 fun:f ; ");
   expect_entries(BYTES(ENTRY("Memcheck:Leak", "src:a.c\n")), "name@2 Leak[]f src:a.c ; ");
   expect_entries(BYTES(ENTRY("CoreError:FdBadClose", "fun:f\n")),
                  "name@2 CoreError[FdBadClose]f fun:f ; ");
}

static void skips_what_means_nothing_here(void **state) {
   (void)state;
   expect_entries(BYTES(ENTRY("Memcheck:FishyValue", "malloc(size)\nfun:f\n")),
                  "name@2 FishyValue[malloc(size)]f fun:f ; ");
   expect_entries(
      BYTES(ENTRY("Memcheck:FishyValue", "") ENTRY("Memcheck:Value8", "no frame\nfun:f\n")), "");
   expect_entries(BYTES(ENTRY("Memcheck:Value4", "fun:f\n") ENTRY("Memcheck:Free", "fun:f\n")),
                  "name@7 Free[]f fun:f ; ");
   expect_entries(BYTES(ENTRY("Memcheck:Cond", "no frame\n") ENTRY("Memcheck:Value0", "fun:f\n")),
                  "name@7 Cond[]f fun:f ; ");
   expect_entries(BYTES(ENTRY("NotMemcheck:Addr4", "anything\n")), "");
   expect_entries(BYTES(ENTRY("CoreError:FdBadUse", "fun:f\n")), "");
}

static void expect_fault(const char *bytes, size_t size, unsigned line, const char *cause) {
   Malformation fault = parse(bytes, size, list_entry);
   assert_true(fault.cause && strstr(fault.cause, cause));
   assert_int_equal(fault.line, line);
}

static void names_the_line_and_the_cause(void **state) {
   (void)state;
   expect_fault(BYTES("\n==12== {\n"), 2, "expected '{'");
   expect_fault(BYTES("{\n}\n"), 2, "no name");
   expect_fault(BYTES("{\nname\n}\n"), 3, "no Tool:Kind");
   expect_fault(BYTES("{\nMemcheck:Addr4\nfun:f\n}\n"), 3, "must be Tool:Kind");
   expect_fault(BYTES("\n{\nname\nMemcheck:Addr4\nfun:f\n"), 2, "no closing");
   expect_fault(BYTES("{\nname\nDRD:Race\n{\n"), 4, "the one before");
   expect_fault(BYTES(ENTRY("Memcheck:Addr3", "fun:f\n")), 3, "this kind");
   expect_fault(BYTES(ENTRY("Memcheck:Param", "fun:f\n")), 4, "parameter");
   expect_fault(BYTES(ENTRY("Memcheck:Leak", "match-leak-kinds: lost\n")), 4, "leak kinds");
   expect_fault(BYTES(ENTRY("Memcheck:Free", "main\n")), 4, "a frame starts");
   expect_fault(BYTES(ENTRY("Memcheck:Free", "...\n")), 5, "at least one");
   expect_fault(BYTES("# a\n# \0\n"), 2, "NUL");

   static char long_line[MAX_LINE_LENGTH + 1];
   memset(long_line, '#', sizeof long_line);
   expect_entries(long_line, sizeof long_line, "");
   long_line[0] = 'x';
   expect_fault(long_line, sizeof long_line, 1, "longer");
}

static void expect_counterparts(const char *frames, const char *wanted) {
   char file[200];
   int size = snprintf(file, sizeof file, ENTRY("Memcheck:Addr1", "%s"), frames);
   assert_null(parse(file, size, list_counterparts).cause);
   assert_string_equal(seen, wanted);
}

static void finds_our_frames_for_memchecks(void **state) {
   (void)state;
   expect_counterparts("fun:index\nfun:f\n", "fun:strchr fun:f ; ");
   expect_counterparts("...\nfun:memcpy@@GLIBC_2.14\n", "... fun:memcpy ; ... fun:memmove ; ");
   expect_counterparts("fun:__strlen_avx2\n", "fun:strlen ; ");
   expect_counterparts("fun:free\nfun:realloc\nfun:f\n", "fun:realloc fun:f ; ");
   expect_counterparts("fun:free\nfun:f\n", "");
   expect_counterparts("fun:f\nfun:index\n", "");
   expect_counterparts("fun:__GI_*\n", "");
   expect_counterparts("obj:*/valgrind/*\n", "obj:*/vgpreload_taintcheck-* ; ");
   expect_counterparts("obj:*/libc.so*\n", "");
}

static void expect_xml(const char *bytes, const char *wanted) {
   XmlFilter filter = {0};
   char clean[100];
   size_t length = 0;
   for (; *bytes; bytes++)
      length += xml_filter(&filter, (uint8_t)*bytes, clean + length);
   clean[length] = '\0';
   assert_string_equal(clean, wanted);
}

static void replaces_what_xml_forbids(void **state) {
   (void)state;
   expect_xml("a\té€\xF0\x9F\x98\x80\n", "a\té€\xF0\x9F\x98\x80\n");
   expect_xml("\x01<\xE9<\x80<", "\uFFFD<\uFFFD<\uFFFD<");
   expect_xml("\xE0\x80\x80|\xED\xA0\x80|\xEF\xBF\xBF|\xF4\x90\x80\x80",
              "\uFFFD|\uFFFD|\uFFFD|\uFFFD");
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(decodes_each_encoding),
      cmocka_unit_test(reads_entries),
      cmocka_unit_test(skips_what_means_nothing_here),
      cmocka_unit_test(names_the_line_and_the_cause),
      cmocka_unit_test(finds_our_frames_for_memchecks),
      cmocka_unit_test(replaces_what_xml_forbids),
   };
   return cmocka_run_group_tests(tests, NULL, NULL);
}
