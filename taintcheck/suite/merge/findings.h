/* Merges the reports of many processes into one finding for each fault. */
#pragma once

#include "suite/merge/scene.h"

/* All reports of one kind from one line of the project. */
typedef struct Site {
   char *key;
   Report *report; /* the first of them */
   Scene scene;
   const Frame *place; /* in that report; NULL if it has no frame */
   List processes;
   unsigned long times;
   size_t times_as_cause; /* how often it did not follow from an earlier report of its process */
   List suppressions;
   Map known_suppressions;
   struct Site *joined_to; /* a site of the same finding, or NULL */
} Site;

typedef struct {
   List sites; /* the one that stands for the finding comes first */
   size_t process_count;
   unsigned long times;
   const char *command;  /* that reproduces it, or NULL */
   char fingerprint[32]; /* stays the same when lines move */
} Finding;

static inline const Site *main_site(const Finding *finding) { return finding->sites.items[0]; }

/* What one process has reported so far. It starts out zeroed, but for `process`. */
typedef struct {
   Process *process;
   bool has_reports;                  /* the findings have taken `process` over */
   Map site_by_offer, site_by_unique; /* see merge/causes.h, and Report */
   Map own_sites, causes_met;
} History;

/* Takes the report over. */
void add_report(History *history, Report *report);
/* The report of that name has happened `times` times in all. */
void count_repeats(History *history, const char *unique, unsigned long times);
void end_history(History *history);

size_t finding_count(void);
/* In the order of their places. Call once, after the last report. */
List make_findings(void);
