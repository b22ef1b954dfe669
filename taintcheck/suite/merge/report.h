/* One error of one process, as the XML gives it. */
#pragma once

#include "suite/base/list.h"

/* The strings are printable, and NULL where they are not known. */
typedef struct {
   char *address, *object, *function, *folder, *file;
   unsigned line;
   const struct Source *source; /* see merge/project.h */
} Frame;

/* A line of the report, and the stack that follows it, if any. */
typedef struct {
   char *text;
   List frames;
} Part;

typedef struct {
   char *kind;   /* such as "InvalidRead" */
   char *unique; /* its name among the counts at the end of the XML */
   List parts;   /* the first has the headline, and the stack of the error itself */
   bool is_cut_off;
   /* What the tool would write for --gen-suppressions. There is one line for each frame. */
   char *suppression_kind, *suppression_extra;
   List suppression_frames;
} Report;

/* A checked process, and how to run it again. */
typedef struct {
   char *command;       /* that runs it alone; or NULL, if its input cannot be had again */
   List needed_files;   /* which that command names */
   char *suite_command; /* that runs all of the suite; or NULL */
} Process;

static inline const Part *headline_of(const Report *report) { return report->parts.items[0]; }

void free_frame(void *item);
void free_report(Report *report);
void free_process(Process *process);
