/* Parses Valgrind's XML with expat. Elements that it does not know are skipped, so a later protocol
   reads as well. */
#include "suite/merge/reader.h"

#include "suite/base/memory.h"
#include "suite/base/strings.h"
#include "suite/merge/findings.h"
#include "suite/merge/results.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

#define ROOT_TAG "valgrindoutput"

struct Reader {
   XML_Parser parser;
   XML_Index bytes_fed;
   ReaderState state;
   History history;
   List open_tags;
   char *text; /* of the innermost element so far */
   size_t text_length, text_room;
   Report *report; /* that is being read, or NULL */
   Frame *frame;
   List arguments; /* the program and its own */
   unsigned long repeats;
   char *subject;
};

/* Whether the element `levels` above the innermost has that tag. */
static bool is_in(const Reader *reader, size_t levels, const char *tag) {
   const List *tags = &reader->open_tags;
   return levels < tags->count && text_equals(tags->items[tags->count - 1 - levels], tag);
}

static void set(char **field, const char *text) {
   free(*field);
   *field = printable(text);
}

static Part *add_part(Report *report, const char *text) {
   Part *part = zeroed(sizeof *part);
   part->text = printable(text + strspn(text, " \n"));
   list_add(&report->parts, part);
   return part;
}

static Part *last_part(const Report *report) {
   return report->parts.count ? report->parts.items[report->parts.count - 1] : NULL;
}

/* XML that the suite did not write has no more than the program's arguments. */
static void make_command(Reader *reader) {
   Process *process = reader->history.process;
   if (process->command || process->suite_command || !reader->arguments.count)
      return;
   StringStream command;
   FILE *out = open_string(&command);
   fputs("taintcheck", out);
   FOR_EACH_ITEM(const char, word, reader->arguments) {
      putc(' ', out);
      put_shell_word(out, word);
   }
   process->command = close_string(&command);
}

static void end_report(Reader *reader, bool is_cut_off) {
   Report *report = reader->report;
   /* A frame's line comes last, and a frame that stops short of it would mislead. */
   if (report && reader->frame && !reader->frame->line) {
      list_remove(&last_part(report)->frames, reader->frame);
      free_frame(reader->frame);
   }
   reader->report = NULL;
   reader->frame = NULL;
   if (report && report->kind) {
      if (!report->parts.count)
         add_part(report, report->kind);
      report->is_cut_off = is_cut_off;
      reader->state.has_run = true;
      reader->state.reports++;
      make_command(reader);
      add_report(&reader->history, report);
   } else if (report) {
      free_report(report);
   }
}

static void start_element(void *context, const char *tag, const char **attributes) {
   (void)attributes;
   Reader *reader = context;
   if (!reader->open_tags.count) {
      reader->state.is_known = text_equals(tag, ROOT_TAG) || text_equals(tag, REMARKS_TAG);
      if (!reader->state.is_known)
         XML_StopParser(reader->parser, XML_FALSE);
   }
   list_add(&reader->open_tags, copy(tag));
   reader->text_length = 0;
   /* Damage may have put anything inside a frame, which must stay the last of its report. */
   Report *report = reader->frame ? NULL : reader->report;
   if (text_equals(tag, "error")) {
      end_report(reader, true);
      reader->report = zeroed(sizeof *reader->report);
   } else if (report && text_equals(tag, "stack")) {
      if (!last_part(report) || last_part(report)->frames.count)
         add_part(report, "");
   } else if (report && text_equals(tag, "frame") && last_part(report)) {
      list_add(&last_part(report)->frames, reader->frame = zeroed(sizeof *reader->frame));
   }
}

static void end_in_frame(Reader *reader, const char *tag, const char *text) {
   Frame *frame = reader->frame;
   if (text_equals(tag, "ip"))
      set(&frame->address, text);
   else if (text_equals(tag, "obj"))
      set(&frame->object, text);
   else if (text_equals(tag, "fn"))
      set(&frame->function, text);
   else if (text_equals(tag, "dir"))
      set(&frame->folder, text);
   else if (text_equals(tag, "file"))
      set(&frame->file, text);
   else if (text_equals(tag, "line"))
      frame->line = strtoul(text, NULL, 10);
   else if (text_equals(tag, "frame"))
      reader->frame = NULL;
}

static void end_in_report(Reader *reader, const char *tag, const char *text) {
   Report *report = reader->report;
   if (text_equals(tag, "error")) {
      end_report(reader, false);
   } else if (text_equals(tag, "kind")) {
      set(&report->kind, text);
   } else if (text_equals(tag, "unique")) {
      set(&report->unique, text);
   } else if (text_equals(tag, "what") || text_equals(tag, "auxwhat") || text_equals(tag, "text")) {
      add_part(report, text);
   } else if (text_equals(tag, "skind")) {
      set(&report->suppression_kind, text);
   } else if (text_equals(tag, "skaux")) {
      set(&report->suppression_extra, text);
   } else if (is_in(reader, 1, "sframe")) {
      OWNED char *line = format("%s:%s", tag, text);
      list_add(&report->suppression_frames, printable(line));
   }
}

static void end_in_comment(Process *process, const char *tag, const char *text) {
   if (text_equals(tag, "command"))
      set(&process->command, text);
   else if (text_equals(tag, "suite"))
      set(&process->suite_command, text);
   else if (text_equals(tag, "needs"))
      list_add(&process->needed_files, copy(text));
}

static void end_in_remark(Reader *reader, const char *tag, const char *text) {
   if (text_equals(tag, "subject"))
      set(&reader->subject, text);
   for (RemarkKind kind = 0; kind < REMARK_KIND_COUNT; kind++)
      if (text_equals(tag, "text") && is_in(reader, 1, remark_tags[kind]))
         add_remark(kind, reader->subject ? reader->subject : "", text);
}

static void end_elsewhere(Reader *reader, const char *tag, const char *text) {
   if (reader->open_tags.count == 1) {
      reader->state.is_closed = true;
   } else if (text_equals(tag, "state")) {
      reader->state.has_run = true;
      reader->state.has_finished |= text_equals(text, "FINISHED");
   } else if (is_in(reader, 1, "argv")) {
      list_add(&reader->arguments, copy(text));
   } else if (is_in(reader, 1, "usercomment")) {
      end_in_comment(reader->history.process, tag, text);
   } else if (is_in(reader, 2, REMARKS_TAG)) {
      end_in_remark(reader, tag, text);
   } else if (is_in(reader, 2, "errorcounts") && text_equals(tag, "count")) {
      reader->repeats = strtoul(text, NULL, 10);
   } else if (is_in(reader, 2, "errorcounts") && text_equals(tag, "unique")) {
      count_repeats(&reader->history, text, reader->repeats);
   }
}

static void end_element(void *context, const char *tag) {
   Reader *reader = context;
   const char *text = reader->text_length ? reader->text : "";
   if (reader->frame)
      end_in_frame(reader, tag, text);
   else if (reader->report)
      end_in_report(reader, tag, text);
   else
      end_elsewhere(reader, tag, text);
   char *innermost = reader->open_tags.items[--reader->open_tags.count];
   reader->open_tags.items[reader->open_tags.count] = NULL;
   free(innermost);
   reader->text_length = 0;
}

static void add_text(void *context, const char *text, int length) {
   Reader *reader = context;
   if (reader->text_length + length >= reader->text_room) {
      reader->text_room = 2 * (reader->text_length + length) + 1;
      reader->text = must(realloc(reader->text, reader->text_room));
   }
   memcpy(reader->text + reader->text_length, text, length);
   reader->text_length += length;
   reader->text[reader->text_length] = '\0';
}

/* The tool puts its notes about debug information in comments. */
static void read_comment(void *context, const char *text) {
   (void)context;
   const char *note = text_after(text, " Note: ");
   if (note)
      add_remark(REMARK_NOTE, "", note);
}

static void parse(Reader *reader, const char *bytes, size_t count) {
   enum { LARGEST_PIECE = 1 << 20 };
   for (size_t size = 0; count; bytes += size, count -= size) {
      size = count < LARGEST_PIECE ? count : LARGEST_PIECE;
      reader->bytes_fed += (XML_Index)size;
      if (XML_Parse(reader->parser, bytes, (int)size, XML_FALSE) != XML_STATUS_OK)
         return;
   }
}

static void start_parser(Reader *reader) {
   reader->parser = must(XML_ParserCreate("UTF-8"));
   reader->bytes_fed = 0;
   XML_SetUserData(reader->parser, reader);
   XML_SetElementHandler(reader->parser, start_element, end_element);
   XML_SetCharacterDataHandler(reader->parser, add_text);
   XML_SetCommentHandler(reader->parser, read_comment);
}

static void end_parser(Reader *reader) {
   /* A newer expat holds back the last bytes until it is told that no more will come. */
   XML_Parse(reader->parser, "", 0, XML_TRUE);
   XML_ParserFree(reader->parser);
   end_report(reader, true);
   list_clear(&reader->open_tags, free);
}

Reader *new_reader(void) {
   Reader *reader = zeroed(sizeof *reader);
   reader->history.process = zeroed(sizeof *reader->history.process);
   start_parser(reader);
   return reader;
}

size_t feed_reader(Reader *reader, const char *bytes, size_t count) {
   if (XML_GetErrorCode(reader->parser) != XML_ERROR_NONE) {
      if (count < strlen("<error>") || !text_after(bytes, "<error>"))
         return 0;
      end_parser(reader);
      start_parser(reader);
      parse(reader, "<" ROOT_TAG ">", strlen("<" ROOT_TAG ">"));
   }
   XML_Index start = reader->bytes_fed;
   parse(reader, bytes, count);
   if (XML_GetErrorCode(reader->parser) == XML_ERROR_NONE)
      return count;
   XML_Index fault = XML_GetCurrentByteIndex(reader->parser);
   return fault > start ? (size_t)(fault - start) : 0;
}

ReaderState state_of(const Reader *reader) { return reader->state; }

ReaderState end_reader(Reader *reader) {
   end_parser(reader);
   end_history(&reader->history);
   ReaderState state = reader->state;
   list_clear(&reader->arguments, free);
   free(reader->text);
   free(reader->subject);
   free(reader);
   return state;
}
