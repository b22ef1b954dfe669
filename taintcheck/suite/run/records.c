/* Parses each process's XML as it arrives, and decides at its end whether it was checked. The
   summary does not depend on the files, so a test that deletes them or fills the disk loses no
   report. */
#include "suite/run/records.h"

#include "suite/base/memory.h"
#include "suite/base/strings.h"
#include "suite/output/folder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct Record {
   const char *program, *reproduction;
   Reader *reader;
   char *file_name;
   StringStream unsaved_xml, log;
   bool is_unchecked, is_first;
};

static void save(const char *name, const char *text) {
   static bool has_failed;
   if (append_to_xml_file(name, text) || has_failed)
      return;
   has_failed = true;
   OWNED char *note = format("the XML of some processes could not be kept for --merge (%s). "
                             "These results have all of it",
                             strerror(errno));
   add_remark(REMARK_NOTE, "", note);
}

void open_records(void) { save(REMARKS_FILE, "<" REMARKS_TAG ">\n"); }
void close_records(void) { save(REMARKS_FILE, "</" REMARKS_TAG ">\n"); }

void record_remark(RemarkKind kind, const char *subject, const char *text) {
   add_remark(kind, subject, text);
   StringStream element;
   FILE *out = open_string(&element);
   fprintf(out, "<%s>", remark_tags[kind]);
   put_element(out, "subject", subject);
   put_element(out, "text", text);
   fprintf(out, "</%s>\n", remark_tags[kind]);
   OWNED char *xml = close_string(&element);
   save(REMARKS_FILE, xml);
}

Record *new_record(const char *program, const char *reproduction) {
   static unsigned long count;
   Record *record = zeroed(sizeof *record);
   record->program = program;
   record->reproduction = reproduction;
   record->reader = new_reader();
   record->file_name = format("%lu.xml", ++count);
   open_string(&record->unsaved_xml);
   open_string(&record->log);
   return record;
}

static void save_xml(Record *record) {
   OWNED char *xml = close_string(&record->unsaved_xml);
   open_string(&record->unsaved_xml);
   if (*xml)
      save(record->file_name, xml);
}

/* A line that closes an element at the top comes as a message of its own. */
void record_xml(Record *record, const char *text) {
   fputs(text, record->unsaved_xml.stream);
   size_t length = strlen(text);
   feed_reader(record->reader, text, length);
   if (text_equals(text, "</args>\n"))
      record_xml(record, record->reproduction);
   if (text_equals(text, "</error>\n"))
      save_xml(record);
}

void record_log(Record *record, const char *text) { fputs(text, record->log.stream); }

void mark_unchecked(Record *record, bool is_first) {
   record->is_unchecked = true;
   record->is_first = is_first;
}

ReaderState state_of_record(const Record *record) { return state_of(record->reader); }

/* Drops the "==PID== " of each line, the word "Note: " and the empty lines, so that processes with
   the same trouble have the same text. */
static char *plain_log(char *log) {
   StringStream plain;
   FILE *out = open_string(&plain);
   for (const char *separator = ""; log;) {
      const char *line = strsep(&log, "\n");
      int prefix = 0;
      sscanf(line, "%*2[-=*]%*u%*2[-=*]%n", &prefix);
      line += prefix + (prefix && line[prefix] == ' ');
      if (!line[strspn(line, " ")])
         continue;
      fprintf(out, "%s%s", separator, text_after(line, "Note: ") ? line + strlen("Note: ") : line);
      separator = "\n";
   }
   return close_string(&plain);
}

/* The core starts its last words with its name, or with the tool's. */
static bool tells_of_giving_up(const char *log) {
   static const char *const names[] = {"valgrind: ", "Valgrind: ", "Taintcheck: ", "vex: "};
   for (size_t index = 0; index < COUNT_OF(names); index++) {
      const char *found = strstr(log, names[index]);
      if (found && (found == log || found[-1] == '\n'))
         return true;
   }
   return false;
}

void end_record(Record *record) {
   ReaderState state = end_reader(record->reader);
   OWNED char *raw_log = close_string(&record->log), *log = plain_log(raw_log);
   /* After any SIGSEGV the core guesses at a stack that is too small, but a report knows better. */
   char *guess = state.reports ? strstr(log, " If you believe this happened") : NULL;
   if (guess)
      guess[guess > log ? -1 : 0] = '\0';
   bool has_given_up = !state.has_finished && tells_of_giving_up(log);
   bool is_checked = state.has_run && !record->is_unchecked && !has_given_up;
   results.checked += is_checked;
   results.unfinished += is_checked && !state.is_closed;
   if (has_given_up || (record->is_unchecked && record->is_first))
      record_remark(REMARK_UNCHECKED, record->program, *log ? log : "the tool could not start it");
   else if (*log)
      record_remark(REMARK_NOTE, record->program, log);
   if (is_checked || state.reports)
      save_xml(record);
   free(close_string(&record->unsaved_xml));
   free(record->file_name);
   free(record);
}
