/* Writes the whole page as markup, so it reads without its script too. The script only filters, and
   nothing of the project's ever goes into it. */
#include "suite/output/page.h"

#include "suite/base/memory.h"
#include "suite/base/strings.h"
#include "suite/merge/causes.h"
#include "suite/merge/project.h"
#include "suite/output/folder.h"
#include "suite/output/picture.h"
#include "suite/output/text_report.h"
#include "suite/output/wording.h"

enum { LINES_ROUND = 3, MOST_OPEN = 20, MOST_EXCERPTS = 3 };

static const char head[] =
   "<!DOCTYPE html>\n<!-- " SIGNATURE ". -->\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
   "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
   "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
   "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
   "<title>taintcheck results</title>\n<style>\n"
   ":root { color-scheme: light dark; --red: #d22d2d; --line: #8884; --shade: #8881 }\n"
   "body { font: 15px/1.45 system-ui, sans-serif; max-width: 62rem; margin: 1.5rem auto;\n"
   "   padding: 0 1rem; overflow-wrap: anywhere }\n"
   "h1 { font-size: 1.35rem } h3 { font-size: .95rem; margin: 1rem 0 .3rem }\n"
   "h3 span, .count, #shown, .number { opacity: .7; font-weight: normal }\n"
   "input { font: inherit; padding: .4rem .6rem; width: min(26rem, 80%); margin-right: .7rem }\n"
   ".finding { border: 1px solid var(--line); border-radius: 6px; margin: 1rem 0;\n"
   "   padding: .6rem 1rem }\n"
   "summary { cursor: pointer } details details { margin: .8rem 0 .3rem }\n"
   "code, pre { font: 13px/1.5 ui-monospace, monospace; tab-size: 4 }\n"
   "summary code { font-weight: bold } .count { white-space: nowrap }\n"
   "pre { background: var(--shade); margin: 0; padding: .5rem; overflow-x: auto }\n"
   "pre.wrapped { white-space: pre-wrap } .number { user-select: none }\n"
   "mark { background: #d22d2d30; color: inherit; display: inline-block; min-width: 100% }\n"
   "svg { display: block; width: 100%; max-width: 720px; margin-top: .8rem; overflow: visible }\n"
   "text { fill: currentColor; font-size: 13px }\n"
   ".own { fill: #3b82c4 } .neighbour { fill: #d9a128 } .access { fill: var(--red) }\n"
   ".dead { fill: #8884; stroke: #888; stroke-dasharray: 4 3 } .beam { fill: #d22d2d28 }\n"
   "</style></head><body>\n";

static const char filter[] =
   "<input id=\"filter\" type=\"search\" aria-label=\"Filter the findings\"\n"
   "   placeholder=\"Filter by file, function, kind or test\"><span id=\"shown\" role=\"status\">"
   "</span>\n";

static const char script[] =
   "<script>\n"
   "const filter = document.getElementById('filter');\n"
   "const findings = Array.from(document.querySelectorAll('.finding'), element =>\n"
   "   ({element, text: element.querySelector('.whole').textContent.toLowerCase()}));\n"
   "function applyFilter() {\n"
   "   const phrase = filter.value.toLowerCase().trim();\n"
   "   const isPhrase = findings.some(({text}) => text.includes(phrase));\n"
   "   const words = isPhrase ? [phrase] : phrase.split(/\\s+/);\n"
   "   for (const {element, text} of findings)\n"
   "      element.hidden = !words.every(word => text.includes(word));\n"
   "   const count = findings.filter(({element}) => !element.hidden).length;\n"
   "   document.getElementById('shown').textContent = `${count} of ${findings.length} shown`;\n"
   "}\n"
   "filter.addEventListener('input', applyFilter);\n"
   "applyFilter();\n"
   "</script>\n";

static void put_excerpt(FILE *out, const char *title, const Frame *frame) {
   if (!frame || !source_line(frame->source, frame->line))
      return;
   OWNED char *place = frame->function ? frame_text(frame, false) : location_of(frame);
   fprintf(out, "<h3>%s ", title);
   put_element(out, "span", place);
   fputs("</h3>\n<pre>", out);
   for (unsigned number = frame->line > LINES_ROUND ? frame->line - LINES_ROUND : 1;
        number <= frame->line + LINES_ROUND && source_line(frame->source, number); number++) {
      bool is_marked = number == frame->line;
      fprintf(out, "%s<span class=\"number\">%5u  </span>", is_marked ? "<mark>" : "", number);
      put_markup(out, source_line(frame->source, number));
      fputs(is_marked ? "</mark>\n" : "\n", out);
   }
   fputs("</pre>\n", out);
}

/* The innermost frame may be only a wrapper of malloc or free, and then a caller tells more. */
static void put_excerpt_and_caller(FILE *out, const char *title, const Part *stack,
                                   const Frame *caller) {
   put_excerpt(out, title, best_frame(stack));
   OWNED char *second_title = format("%s through", title);
   if (caller != best_frame(stack))
      put_excerpt(out, second_title, caller);
}

static void put_excerpts(FILE *out, const Finding *finding) {
   const Site *site = main_site(finding);
   const Scene *scene = &site->scene;
   put_excerpt(out,
               scene->is_leak       ? "Allocated"
               : scene->access_size ? "Accessed"
                                    : "Found",
               site->place);
   if (scene->release)
      put_excerpt_and_caller(out, "Freed", scene->release,
                             line_that_freed(scene->release, headline_of(site->report)));
   if (scene->allocation)
      put_excerpt_and_caller(out, "Allocated", scene->allocation, maker_of(scene->allocation));
   Frame declaration = declaration_of(site->report, scene);
   put_excerpt(out, "Declared", &declaration);
   if (scene->origin && !declaration.source)
      put_excerpt(out, "The value was created", best_frame(scene->origin));
   for (size_t index = 1; index < finding->sites.count && index <= MOST_EXCERPTS; index++) {
      const Site *other = finding->sites.items[index];
      if (other->place && site->place &&
          (other->place->source != site->place->source || other->place->line != site->place->line))
         put_excerpt(out, "Also found", other->place);
   }
}

static void put_block(FILE *out, const char *class, const char *text) {
   fprintf(out, "<pre class=\"%s\">", class);
   put_markup(out, text);
   fputs("</pre>\n", out);
}

static void put_finding(FILE *out, const Finding *finding, bool is_open) {
   const Site *site = main_site(finding);
   OWNED char *location = location_of(site->place), *message = message_of(site),
              *count = count_of(finding), *whole = whole_text_of(finding);
   fprintf(out, "<details class=\"finding\"%s><summary>", is_open ? " open" : "");
   put_element(out, "code", location);
   putc(' ', out);
   put_markup(out, message);
   fprintf(out, " <span class=\"count\">%s</span></summary>\n<p>%s</p>\n", count,
           site->scene.rule->explanation);
   put_picture(out, &site->scene);
   put_excerpts(out, finding);
   if (finding->command) {
      fputs("<h3>To reproduce</h3>\n", out);
      put_block(out, "wrapped", finding->command);
   }
   fputs("<details><summary>The whole report</summary>", out);
   put_block(out, "whole", whole);
   fputs("</details></details>\n", out);
}

void write_page(FILE *out) {
   OWNED char *words = verdict();
   fprintf(out, "%s<h1>taintcheck: %s</h1>\n%s", head, words, filter);
   FOR_EACH_ITEM(const Finding, finding, results.findings)
      put_finding(out, finding, results.findings.count <= MOST_OPEN);
   FOR_EACH_ITEM(const Remark, remark, results.remarks) {
      OWNED char *heading = heading_of(remark);
      put_element(out, "h3", heading);
      put_block(out, "wrapped", remark->text);
   }
   fprintf(out, "%s</body></html>\n", script);
}
