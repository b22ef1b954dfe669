/* The part of a report that says where an address lies. */
#pragma once

#include "report/facts.h"

/* The `ending` of a scene's `there` points to this if the program has declared the address
   inaccessible. */
extern const HChar hole_remark[];

void print_scene(Addr addr, const Scene *scene);
/* The same without the line about marks. */
void print_whereabouts(Addr addr, const Scene *scene);

/* Prints "`subject` N bytes inside a block of size ...", with its stacks. */
void print_area(const HChar *subject, Addr addr, const AreaFacts *area, Bool is_another);

/* A mark as people see it: its entry and generation, such as "21.3". */
typedef struct {
   HChar text[24];
} MarkName;
MarkName name_of_mark(Mark mark);
