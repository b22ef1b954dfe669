/* Puts findings, frames and totals into words. */
#include "suite/output/wording.h"

#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/strings.h"
#include "suite/merge/project.h"
#include "suite/output/names.h"

#include <stdlib.h>
#include <string.h>

char *location_of(const Frame *frame) {
   if (frame && frame->source)
      return format("%s:%u", frame->source->shown_path, frame->line);
   OWNED char *object = frame && frame->object ? shown_path(frame->object) : copy("unknown place");
   return printable(object);
}

char *frame_text(const Frame *frame, bool is_whole) {
   const char *function = frame->function ? frame->function : "???";
   OWNED char *name = is_whole ? copy(function) : short_name(function);
   if (frame->source && (is_whole || is_own_frame(frame))) {
      OWNED char *location = location_of(frame);
      return format("%s (%s)", name, location);
   }
   if (frame->file)
      return format("%s (%s:%u)", name, last_name(frame->file), frame->line);
   if (!frame->object || is_of_tool(frame))
      return copy(name);
   return format("%s (in %s)", name, is_whole ? frame->object : last_name(frame->object));
}

char *message_of(const Site *site) {
   const char *headline = headline_of(site->report)->text;
   /* The number of a loss record means nothing outside its process. */
   const char *record = strstr(headline, " in loss record");
   int length = (int)(record ? (size_t)(record - headline) : strlen(headline));
   if (!site->place || !site->place->function)
      return format("%s: %.*s", site->scene.rule->title, length, headline);
   OWNED char *function = short_name(site->place->function);
   return format("%s in %s: %.*s", site->scene.rule->title, function, length, headline);
}

char *count_of(const Finding *finding) {
   return format("Met %s in %s", counted(finding->times, "time", "times"),
                 counted(finding->process_count, "process", "processes"));
}

char *verdict(void) {
   StringStream text;
   FILE *out = open_string(&text);
   if (results.findings.count)
      fprintf(out, "%s; ", counted(results.findings.count, "finding", "findings"));
   else if (results.checked)
      fputs("no findings; ", out);
   if (results.checked)
      fprintf(out, "%s checked", counted(results.checked, "process", "processes"));
   else
      fputs("nothing was checked", out);
   if (results.unfinished)
      fprintf(out, " (%zu cut off before the end)", results.unfinished);
   if (results.unchecked)
      fprintf(out, ", %s could not be", counted(results.unchecked, "process", "processes"));
   if (results.interruption)
      fprintf(out, "; interrupted by SIG%s", sigabbrev_np(results.interruption));
   else if (results.command_status)
      fprintf(out, "; the command failed with status %d", results.command_status);
   return close_string(&text);
}

char *heading_of(const Remark *remark) {
   static const char *const words[REMARK_KIND_COUNT] = {[REMARK_UNCHECKED] = "Not checked:",
                                                        [REMARK_UNFOLLOWED] =
                                                           "Not checked: any program started by",
                                                        [REMARK_NOTE] = "Note on"};
   if (!remark->subjects.count)
      return copy("Note");
   StringStream text;
   FILE *out = open_string(&text);
   fputs(words[remark->kind], out);
   for (size_t index = 0; index < remark->subjects.count && index < MOST_NAMED; index++)
      fprintf(out, "%s %s", index ? "," : "", (const char *)remark->subjects.items[index]);
   if (remark->subjects.count > MOST_NAMED)
      fprintf(out, " and %zu more", remark->subjects.count - MOST_NAMED);
   if (remark->count > remark->subjects.count)
      fprintf(out, " (%zu times)", remark->count);
   return close_string(&text);
}

static int compare_strings(const void *one, const void *other) {
   return strcmp(*(char *const *)one, *(char *const *)other);
}

/* They are sorted, so that the file changes only when the findings do. */
void put_suppressions(FILE *out, const Finding *finding) {
   List entries = {0};
   FOR_EACH_ITEM(const Site, site, finding->sites)
      list_add_all(&entries, site->suppressions);
   list_sort(entries, compare_strings);
   OWNED char *location = location_of(main_site(finding)->place);
   const char *previous = "";
   FOR_EACH_ITEM(const char, entry, entries) {
      if (strcmp(entry, previous) != 0)
         fprintf(out, "{\n   %s at %s\n%s}\n", main_site(finding)->scene.rule->id, location, entry);
      previous = entry;
   }
   list_clear(&entries, NULL);
}
