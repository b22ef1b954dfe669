/* Builds the SARIF with Jansson. An alert is known by its rule, its path and its fingerprint, so
   those hold nothing that differs between runs or machines. */
#include "suite/output/sarif.h"

#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/settings.h"
#include "suite/base/strings.h"
#include "suite/merge/project.h"
#include "suite/output/folder.h"
#include "suite/output/wording.h"

#include <ctype.h>
#include <jansson.h>
#include <string.h>

#define ROOT_NAME "%SRCROOT%"

/* In a SARIF message, brackets make a link. */
static json_t *message(const char *text) {
   StringStream escaped;
   FILE *out = open_string(&escaped);
   OWNED char *lines = copy(text);
   for (char *rest = lines; rest;) {
      OWNED char *line = printable(strsep(&rest, "\n"));
      for (const char *next = line; *next; next++) {
         if (*next == '[' || *next == ']')
            putc('\\', out);
         putc(*next, out);
      }
      fputs(rest ? "\n" : "", out);
   }
   OWNED char *result = close_string(&escaped);
   return must(json_pack("{ss}", "text", result));
}

static char *uri_of(const char *path) {
   StringStream uri;
   FILE *out = open_string(&uri);
   fputs(*path == '/' ? "file://" : "", out);
   for (const unsigned char *next = (const unsigned char *)path; *next; next++)
      fprintf(out, isalnum(*next) || strchr("/-._~", *next) ? "%c" : "%%%02X", *next);
   return close_string(&uri);
}

static json_t *physical_location(const Frame *frame) {
   const char *path = frame->source ? frame->source->path : frame->object;
   if (!path)
      return NULL;
   const char *inner = path_within(settings.root, path);
   OWNED char *uri = uri_of(inner ? inner : path);
   json_t *region = NULL;
   if (frame->source && frame->line) {
      const char *line = source_line(frame->source, frame->line);
      region = json_pack("{sIso*}", "startLine", (json_int_t)frame->line, "snippet",
                         line ? json_pack("{ss}", "text", line) : NULL);
   }
   return must(json_pack("{s{ssss*}so*}", "artifactLocation", "uri", uri, "uriBaseId",
                         inner ? ROOT_NAME : NULL, "region", region));
}

static json_t *location(const Frame *frame, const char *text) {
   json_t *function = frame->function ? json_pack("[{ssss}]", "fullyQualifiedName", frame->function,
                                                  "kind", "function")
                                      : NULL;
   return must(json_pack("{so*so*so*}", "physicalLocation", physical_location(frame),
                         "logicalLocations", function, "message", text ? message(text) : NULL));
}

static void add_related(json_t *related, const Frame *frame, const char *text) {
   if (!frame)
      return;
   json_t *added = location(frame, text);
   json_object_set_new(added, "id", json_integer((json_int_t)json_array_size(related) + 1));
   json_array_append_new(related, added);
}

static json_t *related_locations(const Finding *finding) {
   const Scene *scene = &main_site(finding)->scene;
   json_t *related = json_array();
   if (scene->allocation)
      add_related(related, best_frame(scene->allocation), "Allocated here");
   if (scene->release)
      add_related(related, best_frame(scene->release), "Freed here");
   if (scene->origin)
      add_related(related, best_frame(scene->origin), "The uninitialised value was created here");
   for (size_t index = 1; index < finding->sites.count; index++) {
      const Site *site = finding->sites.items[index];
      OWNED char *text = message_of(site);
      add_related(related, site->place, text);
   }
   return related;
}

/* The schema wants no two stacks alike. */
static json_t *stacks_of(const Report *report) {
   json_t *stacks = json_array();
   FOR_EACH_ITEM(const Part, part, report->parts) {
      if (!part->frames.count)
         continue;
      json_t *frames = json_array();
      FOR_EACH_ITEM(const Frame, frame, part->frames)
         json_array_append_new(frames, json_pack("{so}", "location", location(frame, NULL)));
      json_array_append_new(stacks, json_pack("{sosos{sI}}", "message", message(part->text),
                                              "frames", frames, "properties", "order",
                                              (json_int_t)json_array_size(stacks)));
   }
   return stacks;
}

/* The rule's place in `rules`, to which it is added if need be. */
static json_int_t index_of_rule(json_t *rules, const Rule *rule) {
   size_t index = 0;
   for (; index < json_array_size(rules); index++)
      if (text_equals(json_string_value(json_object_get(json_array_get(rules, index), "id")),
                      rule->id))
         return (json_int_t)index;
   json_array_append_new(
      rules, json_pack("{sssososos{ss}}", "id", rule->id, "shortDescription", message(rule->title),
                       "fullDescription", message(rule->explanation), "help",
                       message(rule->explanation), "defaultConfiguration", "level", "error"));
   return (json_int_t)index;
}

static json_t *result_of(const Finding *finding, json_t *rules) {
   const Site *site = main_site(finding);
   OWNED char *words = message_of(site), *count = count_of(finding);
   OWNED char *text =
      format("%s. %s.%s%s", words, count, finding->command ? "\nTo reproduce: " : "",
             finding->command ? finding->command : "");
   json_t *locations = json_array();
   if (site->place)
      json_array_append_new(locations, location(site->place, NULL));
   return must(json_pack("{ss sI ss so so so so s{ss} sI s{sIss*}}", "ruleId", site->scene.rule->id,
                         "ruleIndex", index_of_rule(rules, site->scene.rule), "level", "error",
                         "message", message(text), "locations", locations, "relatedLocations",
                         related_locations(finding), "stacks", stacks_of(site->report),
                         "partialFingerprints", "taintcheckFinding/v1", finding->fingerprint,
                         "occurrenceCount", (json_int_t)finding->times, "properties", "processes",
                         (json_int_t)finding->process_count, "command", finding->command));
}

static json_t *invocation(void) {
   json_t *notifications = json_array();
   FOR_EACH_ITEM(const Remark, remark, results.remarks) {
      OWNED char *heading = heading_of(remark), *text = format("%s: %s", heading, remark->text);
      json_array_append_new(notifications,
                            json_pack("{ssso}", "level",
                                      remark->kind == REMARK_NOTE ? "note" : "warning", "message",
                                      message(text)));
   }
   return must(
      json_pack("{sbsos{sIsI}}", "executionSuccessful", results.checked && !results.interruption,
                "toolExecutionNotifications", notifications, "properties", "processesChecked",
                (json_int_t)results.checked, "processesNotChecked", (json_int_t)results.unchecked));
}

void write_sarif(FILE *out) {
   json_t *rules = json_array(), *found = json_array();
   FOR_EACH_ITEM(const Finding, finding, results.findings)
      json_array_append_new(found, result_of(finding, rules));
   OWNED char *root = format("%s/", text_equals(settings.root, "/") ? "" : settings.root),
              *root_uri = uri_of(root);
   json_t *run =
      json_pack("{s{s{ssssso}} s{s{ss}} s[o] so}", "tool", "driver", "name", "taintcheck",
                "version", PACKAGE_VERSION, "rules", rules, "originalUriBaseIds", ROOT_NAME, "uri",
                root_uri, "invocations", invocation(), "results", found);
   json_t *log = must(json_pack("{ss ss s{ss} s[o]}", "$schema",
                                "https://json.schemastore.org/sarif-2.1.0.json", "version", "2.1.0",
                                "properties", "comment", SIGNATURE, "runs", run));
   json_dumpf(log, out, JSON_INDENT(1) | JSON_PRESERVE_ORDER);
   putc('\n', out);
   json_decref(log);
}
