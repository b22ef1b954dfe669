/* A libFuzzer target: every entry that the parser accepts is one that the core's reader takes, on
   no more lines than it had. */
#include <stdlib.h>
#include <string.h>

#include "report/memcheck_frames.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds) {
   if (!holds)
      abort();
}

static void check_line(const char *line) {
   require(*line && *line != '#' && !strpbrk(line, "\r\n") && strlen(line) <= MAX_LINE_LENGTH);
   require(strcmp(line, "}") != 0);
}

static void check_frames(const Suppression *entry, void *context) {
   bool names_a_frame = false;
   (void)context;
   for (unsigned index = 0; index < entry->frame_count; index++) {
      const char *frame = entry->frames[index];
      bool is_named =
         text_after(frame, "fun:") || text_after(frame, "obj:") || text_after(frame, "src:");
      check_line(frame);
      require(is_named || strcmp(frame, "...") == 0);
      names_a_frame |= is_named;
   }
   require(names_a_frame);
}

static void check_entry(const Suppression *entry, void *context) {
   unsigned *lines_used = context;
   require(entry->line >= *lines_used + 2 && entry->leak_kinds <= ALL_LEAK_KINDS);
   *lines_used = entry->line + entry->frame_count + 2;
   check_line(entry->name);
   if (entry->kind == SUPPRESS_PARAM)
      check_line(entry->detail);
   check_frames(entry, NULL);
   for_each_counterpart(entry, check_frames, NULL);
}

/* What the XML filter lets out, it lets through again unchanged. */
static void check_xml_filter(const uint8_t *data, size_t size) {
   XmlFilter first = {0};
   XmlFilter second = {0};
   for (size_t index = 0; index < size; index++) {
      char once[MOST_XML_BYTES];
      char twice[2 * MOST_XML_BYTES];
      size_t length = xml_filter(&first, data[index], once);
      size_t again = 0;
      for (size_t at = 0; at < length; at++)
         again += xml_filter(&second, (uint8_t)once[at], twice + again);
      require(again == length && memcmp(once, twice, length) == 0);
   }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
   char *text = malloc(decoded_room(size));
   if (!text)
      return 0;
   unsigned lines_used = 0;
   size_t length = text_decode(data, size, text);
   Malformation fault = parse_suppressions(text, length, "FdBadClose", check_entry, &lines_used);
   require(!fault.cause || (fault.line > lines_used && strlen(fault.text) <= length));
   free(text);
   check_xml_filter(data, size);
   return 0;
}
