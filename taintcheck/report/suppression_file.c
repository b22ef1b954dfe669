/* Parses a suppression file. It accepts every file that Memcheck does, unless an entry lacks its
   closing brace and runs into the next. An entry is
      {
      name
      Tool,Tool:Kind
      one more line, for some kinds
      frames, one to a line
      }                                                                                         */
#include "report/suppression_file.h"

#include "report/leak_kind.h"
#include "report/text.h"

#include "pub_tool_basics.h"

/* Memcheck's kinds of error that this tool never reports. */
#define SKIPPED_KINDS                                                                              \
   "Value1,Value2,Value4,Value16,Value32,CoreMem,ReallocZero,BadAlign,BadSize,"                    \
   "UnsafeZeroSize"
#define NO_BREAK_SPACE "\xC2\xA0"

typedef struct {
   char *next, *end;
   const char *line; /* NULL at the end, or after a syntax error */
   unsigned line_number;
   unsigned opened_at;
   Malformation fault;
} Reader;

const char *suppression_kind_name(SuppressionKind kind) {
   static const char *const names[] = {
      "Addr1",  "Addr2",   "Addr4",      "Addr8",        "Addr16",        "Addr32",   "Free",
      "Param",  "Overlap", "Jump",       "Mempool",      "User",          "Unmarked", "Leak",
      "Value8", "Cond",    "FishyValue", "SizeMismatch", "AlignMismatch", "CoreError"};
   return names[kind];
}

static void fail(Reader *reader, const char *cause) {
   if (!reader->fault.cause)
      reader->fault = (Malformation){cause, reader->line_number, reader->line ? reader->line : ""};
   reader->line = NULL;
}

static bool is_blank(char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

/* Text pasted from a web page is often indented with no-break spaces. */
static char *trim(char *start, char *end) {
   while (start < end && (is_blank(*start) || text_after(start, NO_BREAK_SPACE)))
      start += is_blank(*start) ? 1 : 2;
   while (start < end &&
          (is_blank(end[-1]) || (end - start >= 2 && text_after(end - 2, NO_BREAK_SPACE))))
      end -= is_blank(end[-1]) ? 1 : 2;
   *end = '\0';
   return start;
}

/* Moves to the next line that is neither blank nor a comment. */
static bool advance(Reader *reader) {
   reader->line = NULL;
   while (!reader->line && !reader->fault.cause && reader->next < reader->end) {
      char *start = reader->next;
      char *end = start;
      while (*end && *end != '\n')
         end++;
      bool has_nul = !*end && end < reader->end;
      reader->next = end + 1;
      reader->line_number++;
      const char *line = trim(start, end);
      if (has_nul)
         fail(reader, "a NUL byte: this is not text, or it mixes encodings");
      else if (*line != '#' && *line && end - start > MAX_LINE_LENGTH)
         fail(reader, "the line is longer than 50,000 bytes");
      else if (*line != '#' && *line)
         reader->line = line;
   }
   return reader->line;
}

/* As advance(), but false at the closing brace too. */
static bool advance_inside(Reader *reader) {
   if (!advance(reader)) {
      reader->line_number = reader->opened_at;
      fail(reader, "the entry that starts here has no closing '}'");
   } else if (text_equals(reader->line, "{")) {
      fail(reader, "an entry starts here, but the one before has no closing '}'");
   }
   return reader->line && !text_equals(reader->line, "}");
}

static size_t item_length(const char *item) {
   size_t length = 0;
   while (item[length] && item[length] != ',' && item[length] != ':')
      length++;
   return length;
}

/* The index in `list` of the first item of `items`, or -1. Both are separated by commas, and may
   end at a colon. */
static int place_in(const char *list, const char *items) {
   size_t length = item_length(items);
   for (int place = 0;; place++) {
      size_t same = 0;
      while (same < length && list[same] == items[same])
         same++;
      if (length && same == length && item_length(list) == length)
         return place;
      list += item_length(list);
      if (*list++ != ',')
         return -1;
   }
}

static void read_leak_kinds(Reader *reader, const char *items, Suppression *entry) {
   entry->leak_kinds = 0;
   do {
      while (is_blank(*items))
         items++;
      int place = place_in(LEAK_KIND_NAMES ",all,none", items);
      if (place == LEAK_KIND_COUNT)
         entry->leak_kinds = ALL_LEAK_KINDS;
      else if (place >= 0)
         entry->leak_kinds |= 1U << place & ALL_LEAK_KINDS;
      else if (*items && *items != ',')
         fail(reader, "the leak kinds are definite, indirect, possible, reachable, all and none");
      items += item_length(items);
   } while (*items++);
}

static bool is_frame(const char *line) {
   return text_after(line, "fun:") || text_after(line, "obj:") || text_after(line, "src:") ||
          text_equals(line, "...");
}

static bool is_skipped_if_malformed(const Suppression *entry) {
   return entry->kind >= SUPPRESS_VALUE8 && entry->kind < SUPPRESS_CORE_ERROR;
}

static bool refuse(Reader *reader, const Suppression *entry, const char *cause) {
   if (!is_skipped_if_malformed(entry))
      fail(reader, cause);
   return false;
}

/* False if it is malformed. */
static bool read_body(Reader *reader, Suppression *entry) {
   bool has_line = advance_inside(reader), is_sound = true;
   const char *leak_kinds = has_line ? text_after(reader->line, "match-leak-kinds:") : NULL;
   if (entry->kind == SUPPRESS_PARAM || entry->kind == SUPPRESS_FISHY) {
      if (!has_line || is_frame(reader->line))
         is_sound = refuse(reader, entry,
                           "a Param entry must name the parameter first, such as write(buf)");
      entry->detail = reader->line;
      has_line = has_line && advance_inside(reader);
   } else if (entry->kind == SUPPRESS_LEAK && leak_kinds) {
      read_leak_kinds(reader, leak_kinds, entry);
      has_line = advance_inside(reader);
   }

   bool names_a_frame = false;
   for (; has_line; has_line = advance_inside(reader)) {
      if (!is_frame(reader->line)) {
         is_sound = refuse(reader, entry, "a frame starts with fun:, obj: or src:, or is '...'");
      } else if (entry->frame_count < MAX_FRAMES) {
         names_a_frame |= !text_equals(reader->line, "...");
         entry->frames[entry->frame_count++] = reader->line;
      }
   }
   return names_a_frame
             ? is_sound
             : refuse(reader, entry, "an entry needs at least one fun:, obj: or src: frame");
}

/* False for an entry that is to be skipped. */
static bool read_kind(Reader *reader, const char *core_kinds, Suppression *entry) {
   const char *tools = reader->line;
   const char *kind = tools;
   while (*kind && *kind != ':')
      kind++;
   if (!*kind++ || is_frame(tools)) {
      fail(reader, "the line after an entry's name must be Tool:Kind, such as Memcheck:Addr4");
      return false;
   }
   bool is_one_word = !kind[item_length(kind)];
   if (place_in(tools, "CoreError") >= 0) {
      entry->kind = SUPPRESS_CORE_ERROR;
      entry->detail = kind;
      return is_one_word && place_in(core_kinds, kind) >= 0;
   }
   if (place_in(tools, "Memcheck") < 0 && place_in(tools, "Taintcheck") < 0 &&
       place_in(tools, "taintcheck") < 0)
      return false;
   /* An old name, which Memcheck still takes. */
   if (text_equals(kind, "Value0"))
      kind = suppression_kind_name(SUPPRESS_CONDITION);
   for (entry->kind = 0; entry->kind < SUPPRESS_CORE_ERROR; entry->kind++)
      if (text_equals(kind, suppression_kind_name(entry->kind)))
         return true;
   if (!is_one_word || place_in(SKIPPED_KINDS, kind) < 0)
      fail(reader, "neither Memcheck nor taintcheck has this kind of error");
   return false;
}

static bool read_entry(Reader *reader, const char *core_kinds, Suppression *entry) {
   reader->opened_at = reader->line_number;
   if (!text_equals(reader->line, "{"))
      fail(reader, "expected '{', alone on its line, to start an entry");
   if (!advance_inside(reader))
      fail(reader, "the entry has no name");
   *entry = (Suppression){.name = reader->line,
                          .line = reader->line_number,
                          .detail = "",
                          .leak_kinds = ALL_LEAK_KINDS};
   if (!advance_inside(reader)) {
      fail(reader, "the entry has no Tool:Kind line");
      return false;
   }
   if (read_kind(reader, core_kinds, entry))
      return read_body(reader, entry) && !reader->fault.cause;
   while (advance_inside(reader))
      continue;
   return false;
}

Malformation parse_suppressions(char *text, size_t length, const char *core_kinds,
                                SuppressionVisitor visit, void *context) {
   Reader reader = {.next = text, .end = text + length};
   Suppression entry;
   while (advance(&reader))
      if (read_entry(&reader, core_kinds, &entry))
         visit(&entry, context);
   return reader.fault;
}
