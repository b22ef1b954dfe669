/* Tells the project's own frames from those of libraries, and finds their source. */
#pragma once

#include "suite/merge/report.h"

typedef struct Source {
   char *path;       /* absolute */
   char *shown_path; /* from the current folder, unless it lies far from there */
   bool exists;
   bool is_in_project; /* inside the repository, or the current folder */
   bool is_of_system;  /* of the compiler, the system or a package manager */
   bool has_been_read;
   List lines;
} Source;

/* Sets the `source` of each frame that names a file. */
void find_sources(Report *report);
/* The printable text of a line, or NULL if it cannot be read. The first is number 1. */
const char *source_line(const Source *source, unsigned number);

bool are_same_place(const Frame *one, const Frame *other);
/* Whether it is one of the functions that the tool has replaced. */
bool is_of_tool(const Frame *frame);
bool is_own_frame(const Frame *frame);
/* The place of the innermost of the project's own frames, or -1. */
int index_of_own_frame(const Part *part);
/* That frame; failing that, the innermost that is not the tool's or the system's; or NULL. */
const Frame *best_frame(const Part *part);

/* A path for people, from the current folder if it is near. The caller frees it. */
char *shown_path(const char *path);
