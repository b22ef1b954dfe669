/* A run with no finding has one case that passes, because some readers refuse an empty suite. A
   program that could not be checked is a skipped case. */
#include "suite/output/junit.h"

#include "suite/base/memory.h"
#include "suite/base/strings.h"
#include "suite/merge/project.h"
#include "suite/output/folder.h"
#include "suite/output/text_report.h"
#include "suite/output/wording.h"

static void put_attribute(FILE *out, const char *name, const char *value) {
   fprintf(out, " %s=\"", name);
   put_markup(out, value);
   putc('"', out);
}

static void open_case(FILE *out, const char *name) {
   fputs("    <testcase classname=\"taintcheck\"", out);
   put_attribute(out, "name", name);
}

static void close_case(FILE *out, const char *outcome, const char *message) {
   fprintf(out, "><%s", outcome);
   put_attribute(out, "message", message);
   fputs("/></testcase>\n", out);
}

static void put_finding(FILE *out, const Finding *finding) {
   const Site *site = main_site(finding);
   OWNED char *location = location_of(site->place), *message = message_of(site),
              *text = whole_text_of(finding);
   /* GitLab shows only one of the cases that share a name. */
   OWNED char *name =
      format("%s: %s [%s]", location, site->scene.rule->title, finding->fingerprint);
   open_case(out, name);
   if (site->place && site->place->source) {
      put_attribute(out, "file", site->place->source->shown_path);
      fprintf(out, " line=\"%u\"", site->place->line);
   }
   fputs(">\n      <failure", out);
   put_attribute(out, "type", site->scene.rule->id);
   put_attribute(out, "message", message);
   putc('>', out);
   put_markup(out, text);
   fputs("</failure>\n    </testcase>\n", out);
}

void write_junit(FILE *out) {
   size_t failures = results.findings.count, skipped = 0;
   FOR_EACH_ITEM(const Remark, remark, results.remarks)
      skipped += remark->kind == REMARK_UNCHECKED;
   bool is_error = !failures && (!results.checked || results.interruption);
   OWNED char *totals = format("name=\"taintcheck\" tests=\"%zu\" failures=\"%zu\" errors=\"%d\"",
                               (failures ? failures : 1) + skipped, failures, is_error);
   fprintf(out,
           "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- " SIGNATURE ". -->\n"
           "<testsuites %s>\n  <testsuite %s skipped=\"%zu\">\n",
           totals, totals, skipped);
   FOR_EACH_ITEM(const Finding, finding, results.findings)
      put_finding(out, finding);
   OWNED char *words = verdict();
   if (!failures)
      open_case(out, "memory faults");
   if (is_error)
      close_case(out, "error", words);
   else if (!failures)
      fputs("/>\n", out);
   FOR_EACH_ITEM(const Remark, remark, results.remarks) {
      if (remark->kind != REMARK_UNCHECKED)
         continue;
      OWNED char *heading = heading_of(remark);
      open_case(out, heading);
      close_case(out, "skipped", remark->text);
   }
   fputs("  </testsuite>\n</testsuites>\n", out);
}
