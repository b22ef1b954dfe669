/* Prints findings. Each starts with `file:line:`, which editors and terminals make into a link, and
   all its other lines are indented. */
#include "suite/output/text_report.h"

#include "suite/base/memory.h"
#include "suite/base/settings.h"
#include "suite/base/strings.h"
#include "suite/merge/project.h"
#include "suite/output/folder.h"
#include "suite/output/terminal.h"
#include "suite/output/wording.h"

#include <string.h>

/* How much the brief form shows. */
enum { MOST_FINDINGS = 20, MOST_OWN_FRAMES = 4, MOST_SITES = 4, MOST_REMARKS = 10, MOST_LINES = 3 };

typedef struct {
   FILE *out;
   bool is_whole;
   const char *bold, *red, *green, *faint, *plain;
} Style;

static Style plain_style(FILE *out, bool is_whole) {
   return (Style){out, is_whole, "", "", "", "", ""};
}

static void put_frame(const Style *style, const Part *part, size_t index, size_t folded) {
   const Frame *frame = part->frames.items[index];
   OWNED char *text = frame_text(frame, style->is_whole);
   fprintf(style->out, "       %s%s ", is_own_frame(frame) ? "" : style->faint,
           index == folded ? "at" : "by");
   if (style->is_whole && frame->address)
      fprintf(style->out, "%s: ", frame->address);
   fputs(text, style->out);
   if (folded)
      fprintf(style->out, " and %s inside it", counted(folded, "frame", "frames"));
   fprintf(style->out, "%s\n", style->plain);
}

/* Shows the first of the project's frames, and returns where it has stopped. Of a run of library
   frames it shows the outermost, which is the function that the project called. */
static size_t put_own_frames(const Style *style, const Part *part) {
   size_t next = 0, shown = 0;
   for (size_t index = 0; index < part->frames.count && shown < MOST_OWN_FRAMES; index++) {
      if (!is_own_frame(part->frames.items[index]))
         continue;
      if (index > next)
         put_frame(style, part, index - 1, index - 1 - next);
      put_frame(style, part, index, 0);
      next = index + 1;
      shown++;
   }
   return next;
}

/* A stack with no frame of the project's is shown from its top. */
static void put_folded_stack(const Style *style, const Part *part) {
   size_t count = part->frames.count, index = put_own_frames(style, part);
   if (index == 0)
      for (; index < count && index < MOST_OWN_FRAMES; index++)
         put_frame(style, part, index, 0);
   if (index < count)
      fprintf(style->out, "       %s... %s%s\n", style->faint,
              counted(count - index, "more frame", "more frames"), style->plain);
}

/* The brief form has had the headline already. It leaves out the marks, and all but the first of
   the places that hold a stale pointer. */
static void put_report(const Style *style, const Report *report) {
   size_t holders = 0;
   FOR_EACH_ITEM(const Part, part, report->parts) {
      holders += holders || text_after(part->text, "The stale pointer ");
      if (!style->is_whole && (holders > 1 || text_after(part->text, "The pointer has ")))
         continue;
      if (*part->text && (style->is_whole || part != headline_of(report)))
         fprintf(style->out, "    %s\n", part->text);
      if (!style->is_whole)
         put_folded_stack(style, part);
      for (size_t index = 0; style->is_whole && index < part->frames.count; index++)
         put_frame(style, part, index, 0);
   }
   if (report->is_cut_off)
      fputs("    The rest of this report was cut off\n", style->out);
}

static void put_first_line(const Style *style, const Site *site) {
   OWNED char *location = location_of(site->place), *message = message_of(site);
   size_t title = strlen(site->scene.rule->title);
   fprintf(style->out, "%s%s: %s%.*s%s%s%s%s\n", style->bold, location, style->red, (int)title,
           message, style->plain, style->bold, message + title, style->plain);
}

static void put_source_line(const Style *style, const Frame *place) {
   const char *line = place ? source_line(place->source, place->line) : NULL;
   if (line)
      fprintf(style->out, "%s%6u |%s %s\n", style->faint, place->line, style->plain, line);
}

static void put_other_sites(const Style *style, const Finding *finding) {
   size_t count = finding->sites.count;
   size_t shown = style->is_whole || count <= MOST_SITES ? count : MOST_SITES;
   for (size_t index = 1; index < shown; index++) {
      const Site *site = finding->sites.items[index];
      OWNED char *location = location_of(site->place), *message = message_of(site);
      fprintf(style->out, "%s    Also at %s, %s\n", style->is_whole ? "\n" : "", location, message);
      if (style->is_whole) {
         put_source_line(style, site->place);
         put_report(style, site->report);
      }
   }
   if (shown < count)
      fprintf(style->out, "    Also at %s\n", counted(count - shown, "more place", "more places"));
}

static void put_finding(const Style *style, const Finding *finding) {
   const Site *site = main_site(finding);
   put_first_line(style, site);
   put_source_line(style, site->place);
   put_report(style, site->report);
   put_other_sites(style, finding);
   OWNED char *count = count_of(finding);
   fprintf(style->out, "    %s.%s\n", count, finding->command ? " To reproduce:" : "");
   if (finding->command)
      fprintf(style->out, "       %s\n", finding->command);
}

char *whole_text_of(const Finding *finding) {
   StringStream text;
   Style style = plain_style(open_string(&text), true);
   put_finding(&style, finding);
   return close_string(&text);
}

static void put_remark(const Style *style, const Remark *remark) {
   OWNED char *heading = heading_of(remark), *lines = copy(remark->text);
   fprintf(style->out, "%s%s:%s", style->bold, heading, style->plain);
   char *rest = lines;
   for (size_t count = 0; rest && (style->is_whole || count < MOST_LINES); count++) {
      OWNED char *line = printable(strsep(&rest, "\n"));
      fprintf(style->out, "%s%s\n", count ? "    " : " ", line);
   }
   if (style->is_whole && remark->subjects.count > MOST_NAMED)
      FOR_EACH_ITEM(const char, subject, remark->subjects)
         fprintf(style->out, "       %s\n", subject);
}

static void put_remarks(const Style *style) {
   size_t count = 0;
   for (RemarkKind kind = 0; kind < REMARK_KIND_COUNT; kind++)
      FOR_EACH_ITEM(const Remark, remark, results.remarks)
         if (remark->kind == kind && (count++ < MOST_REMARKS || style->is_whole))
            put_remark(style, remark);
   if (count > MOST_REMARKS && !style->is_whole)
      fprintf(style->out, "report.txt has %s.\n",
              counted(count - MOST_REMARKS, "more note", "more notes"));
}

static bool lacks_lines(void) {
   FOR_EACH_ITEM(const Finding, finding, results.findings)
      if (main_site(finding)->place && !main_site(finding)->place->source)
         return true;
   return false;
}

static void put_results(const Style *style) {
   for (size_t index = 0; index < results.findings.count; index++) {
      const Finding *finding = results.findings.items[index];
      if (style->is_whole || index < MOST_FINDINGS) {
         put_finding(style, finding);
         putc('\n', style->out);
      } else {
         put_first_line(style, main_site(finding));
         put_source_line(style, main_site(finding)->place);
      }
   }
   put_remarks(style);
   if (lacks_lines())
      fputs("Build with -g to get files and lines, and findings that are merged better.\n",
            style->out);
   OWNED char *words = verdict();
   fprintf(style->out, "%s%staintcheck: %s%s\n", style->bold,
           results.findings.count || !results.checked ? style->red : style->green, words,
           style->plain);
}

void write_text_report(FILE *out) {
   Style style = plain_style(out, true);
   fputs(SIGNATURE " " PACKAGE_VERSION ".\n\n", out);
   put_results(&style);
}

void print_summary(void) {
   StringStream summary;
   FILE *out = open_string(&summary);
   Style style = terminal_has_colour()
                    ? (Style){out, false, "\033[1m", "\033[31m", "\033[32m", "\033[2m", "\033[0m"}
                    : plain_style(out, false);
   if (results.findings.count && !settings.merges)
      putc('\n', out);
   put_results(&style);
   if (!results.checked && !results.unchecked && !settings.merges)
      fputs("The command started no program under the current folder. Run it from a folder that\n"
            "holds the built tests, or name them or their interpreter with --check=PATH.\n",
            out);
   OWNED char *folder = shown_path(settings.results), *shown = printable(folder);
   fprintf(out, "Results are in %s: index.html, report.txt, report.sarif, junit.xml, new.supp\n",
           shown);
   OWNED char *text = close_string(&summary);
   fputs(text, stderr);
}
