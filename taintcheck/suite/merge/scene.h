/* What a report's lines say: the kind of fault, and the areas that it involves. */
#pragma once

#include "suite/merge/report.h"

/* A kind of fault. CI systems keep its `id`, so that must never change. */
typedef struct {
   const char *id, *title, *explanation;
} Rule;

typedef struct {
   const char *description; /* from its noun to the end of the line; NULL if there is no area */
   int name_length;         /* of the part before " of size" */
   long size;
   bool has_offset;
   long offset; /* of the access, from the area's start */
   bool is_dead;
} Area;

/* It points into the report that it was made from. */
typedef struct {
   const Rule *rule;
   unsigned long address;
   long access_size; /* 0 if it is not known */
   bool is_write, is_leak;
   bool is_in_container; /* beyond its elements, but within `own` */
   bool is_wild;         /* the pointer is garbage: it is not null, and belongs to no area */
   Area own, neighbour;  /* the pointer's area, and the one that it lands in */
   const Part *allocation, *release, *origin; /* each has a stack, or is NULL */
   const char *unset_variable;                /* the line that names it, or NULL */
} Scene;

Scene scene_of(const Report *report);

/* Where the pointer's variable is declared. Its `source` is NULL if that is not known. */
Frame declaration_of(const Report *report, const Scene *scene);
