/* Groups reports into sites, and joins the sites that share a cause in a union-find forest. */
#include "suite/merge/findings.h"

#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/settings.h"
#include "suite/base/strings.h"
#include "suite/merge/causes.h"
#include "suite/merge/project.h"
#include "suite/merge/suppression.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static List sites;
static Map site_by_key, site_by_cause;
static size_t root_count;

static Site *root_of(Site *site) {
   while (site->joined_to) {
      if (site->joined_to->joined_to)
         site->joined_to = site->joined_to->joined_to;
      site = site->joined_to;
   }
   return site;
}

static void join(Site *one, Site *other) {
   one = root_of(one);
   other = root_of(other);
   if (one != other) {
      other->joined_to = one;
      root_count--;
   }
}

/* Takes the report over if it is the site's first. */
static Site *site_for(const char *key, Report *report, const Scene *scene, const Frame *place) {
   Site **site = (Site **)map_place(&site_by_key, key);
   if (!*site) {
      *site = zeroed(sizeof **site);
      **site = (Site){.key = copy(key), .report = report, .scene = *scene, .place = place};
      list_add(&sites, *site);
      root_count++;
   }
   return *site;
}

/* Returns whether the report follows from an earlier one of its process. */
static bool join_to_causes(History *history, Site *site, const CauseKeys *keys) {
   bool is_consequence = false;
   FOR_EACH_ITEM(const char, key, keys->sought) {
      Site *cause = map_get(&history->site_by_offer, key);
      if (cause)
         join(cause, site);
      is_consequence |= cause != NULL;
   }
   FOR_EACH_ITEM(const char, key, keys->offered)
      *map_place(&history->site_by_offer, key) = site;
   FOR_EACH_ITEM(const char, key, keys->everywhere) {
      Site **first = (Site **)map_place(&site_by_cause, key);
      if (!*first)
         *first = site;
      join(*first, site);
      is_consequence |= !map_add(&history->causes_met, key);
   }
   return is_consequence;
}

static void add_to_site(History *history, Report *report) {
   Scene scene = scene_of(report);
   const Frame *place = place_of(report, &scene);
   CauseKeys keys = keys_of(report, &scene, place);
   Site *site = site_for(keys.site, report, &scene, place);
   site->times++;
   site->times_as_cause += !join_to_causes(history, site, &keys);
   free_keys(&keys);
   if (map_add(&history->own_sites, site->key))
      list_add(&site->processes, history->process);
   if (report->unique)
      *map_place(&history->site_by_unique, report->unique) = site;

   OWNED char *suppression = suppression_for(report, &scene);
   if (suppression && map_add(&site->known_suppressions, suppression))
      list_add(&site->suppressions, copy(suppression));
   if (site->report != report)
      free_report(report);
}

/* A report that was cut off may lack the lines that tell its fault. So it waits for all the whole
   ones, and makes a finding only if it fits none of them. */
typedef struct {
   Report *report;
   Process *process;
} Fragment;

static List fragments;

void add_report(History *history, Report *report) {
   find_sources(report);
   history->has_reports = true;
   if (!report->is_cut_off) {
      add_to_site(history, report);
      return;
   }
   Fragment *fragment = zeroed(sizeof *fragment);
   *fragment = (Fragment){report, history->process};
   list_add(&fragments, fragment);
}

static bool fits(const Report *fragment, const Site *site) {
   List frames = headline_of(fragment)->frames, known = headline_of(site->report)->frames;
   int own = index_of_own_frame(headline_of(fragment));
   if (!text_equals(fragment->kind, site->report->kind))
      return false;
   if (own >= 0)
      return site->place && are_same_place(frames.items[own], site->place);
   for (size_t index = 0; index < frames.count; index++)
      if (index == known.count || !are_same_place(frames.items[index], known.items[index]))
         return false;
   return true;
}

static void add_fragment(const Fragment *fragment) {
   FOR_EACH_ITEM(Site, site, sites) {
      if (fits(fragment->report, site)) {
         site->times++;
         list_add(&site->processes, fragment->process);
         return;
      }
   }
   History history = {.process = fragment->process, .has_reports = true};
   add_to_site(&history, fragment->report);
   end_history(&history);
}

/* The longest comes first, so that the shorter can fit it. */
static int compare_fragments(const void *first, const void *second) {
   const Report *one = (*(Fragment *const *)first)->report,
                *other = (*(Fragment *const *)second)->report;
   return one->parts.count != other->parts.count
             ? (int)(other->parts.count - one->parts.count)
             : (int)(headline_of(other)->frames.count - headline_of(one)->frames.count);
}

void count_repeats(History *history, const char *unique, unsigned long times) {
   Site **site = (Site **)map_place(&history->site_by_unique, unique);
   if (*site && times)
      (*site)->times += times - 1;
   *site = NULL;
}

void end_history(History *history) {
   map_clear(&history->site_by_offer);
   map_clear(&history->causes_met);
   map_clear(&history->site_by_unique);
   map_clear(&history->own_sites);
   if (!history->has_reports)
      free_process(history->process);
}

size_t finding_count(void) { return root_count; }

static int compare_places(const Site *one, const Site *other) {
   const Source *first = one->place ? one->place->source : NULL;
   const Source *second = other->place ? other->place->source : NULL;
   int order = first && second ? strcmp(first->path, second->path) : !first - !second;
   if (!order && first)
      order = (one->place->line > other->place->line) - (one->place->line < other->place->line);
   return order ? order : strcmp(one->key, other->key);
}

/* The site that stands for a finding is the one that was most often first. It must not depend on
   the order in which parallel tests ran. */
static int compare_sites(const void *first, const void *second) {
   const Site *one = *(Site *const *)first, *other = *(Site *const *)second;
   if (one->report->is_cut_off != other->report->is_cut_off)
      return one->report->is_cut_off ? 1 : -1;
   if (one->times_as_cause != other->times_as_cause)
      return one->times_as_cause > other->times_as_cause ? -1 : 1;
   return compare_places(one, other);
}

static int compare_findings(const void *one, const void *other) {
   return compare_places(main_site(*(Finding *const *)one), main_site(*(Finding *const *)other));
}

static bool can_run_alone(const Process *process) {
   FOR_EACH_ITEM(const char, path, process->needed_files)
      if (access(path, F_OK) != 0)
         return false;
   return process->command;
}

static bool is_shorter(const char *command, const char *best) {
   return !best || strlen(command) < strlen(best) ||
          (strlen(command) == strlen(best) && strcmp(command, best) < 0);
}

/* A test may have deleted the program or its input. Then only the whole suite shows the fault. */
static const char *command_for(const Finding *finding) {
   const char *best = NULL, *whole_suite = NULL;
   for (size_t index = 0; index < finding->sites.count && !best; index++) {
      FOR_EACH_ITEM(const Process, process, ((Site *)finding->sites.items[index])->processes) {
         if (process->command && is_shorter(process->command, best) && can_run_alone(process))
            best = process->command;
         if (process->suite_command)
            whole_suite = process->suite_command;
      }
   }
   return best ? best : whole_suite;
}

static size_t count_processes(const Finding *finding) {
   Map seen = {0};
   size_t count = 0;
   FOR_EACH_ITEM(const Site, site, finding->sites) {
      FOR_EACH_ITEM(const Process, process, site->processes) {
         OWNED char *name = format("%p", (const void *)process);
         count += map_add(&seen, name);
      }
   }
   map_clear(&seen);
   return count;
}

/* Hashes the rule, the file, the function and the line's text with FNV-1a. Findings that agree in
   all of those are numbered. */
static void set_fingerprint(Finding *finding, Map *taken) {
   const Site *site = main_site(finding);
   const Frame *place = site->place ? site->place : &(Frame){0};
   const char *path = place->source ? place->source->path : place->object ? place->object : "";
   const char *inner_path = path_within(settings.root, path);
   const char *line = source_line(place->source, place->line);
   OWNED char *text =
      format("%s|%s|%s|%s", site->scene.rule->id, inner_path ? inner_path : last_name(path),
             place->function ? place->function : "", line ? line : "");
   uint64_t hash = 0xCBF29CE484222325;
   for (const char *next = text; *next; next++)
      if (*next != ' ' && *next != '\t')
         hash = (hash ^ (unsigned char)*next) * 0x100000001B3;
   unsigned number = 0;
   do
      snprintf(finding->fingerprint, sizeof finding->fingerprint, "%016lx:%u", hash, ++number);
   while (!map_add(taken, finding->fingerprint));
}

List make_findings(void) {
   List findings = {0};
   Map by_root = {0}, fingerprints = {0};
   list_sort(fragments, compare_fragments);
   FOR_EACH_ITEM(const Fragment, fragment, fragments)
      add_fragment(fragment);
   FOR_EACH_ITEM(Site, site, sites) {
      Finding **finding = (Finding **)map_place(&by_root, root_of(site)->key);
      if (!*finding)
         list_add(&findings, *finding = zeroed(sizeof **finding));
      list_add(&(*finding)->sites, site);
      (*finding)->times += site->times;
   }
   FOR_EACH_ITEM(Finding, finding, findings) {
      list_sort(finding->sites, compare_sites);
      finding->process_count = count_processes(finding);
      finding->command = command_for(finding);
   }
   list_sort(findings, compare_findings);
   FOR_EACH_ITEM(Finding, finding, findings)
      set_fingerprint(finding, &fingerprints);
   map_clear(&by_root);
   map_clear(&fingerprints);
   return findings;
}
