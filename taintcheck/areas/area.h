/* Questions about an area of any kind, passed to the module that owns it. */
#pragma once

#include "report/facts.h"

/* What the owner of one kind of area provides. Any of these may be NULL. */
typedef struct {
   void (*start)(void);
   /* Completes facts that hold a mark of this kind, live or dead, and a live one's range. */
   void (*describe)(AreaFacts *facts);
   /* The live area at an address, or one of kind AREA_NONE. */
   AreaFacts (*find)(Addr addr);
   /* Binds a guess at its first access; see site.h. NULL for a kind that never guesses. */
   void (*bind)(Mark mark, Addr first_access);
   /* Adds what it knows to the scene of an illegal access through `pointer`. */
   void (*survey)(Pointer pointer, Scene *scene);
   /* The thread is about to exit, and the process to go on. */
   void (*end_thread)(ThreadId tid);
} AreaClass;

/* `table` has an entry for each kind. */
void areas_start(const AreaClass *const table[AREA_KIND_COUNT]);

void areas_end_thread(ThreadId tid);

/* These two take a live mark. Binding may show it to be no mark at all. */
Bool is_open_guess(Mark mark);
void bind_if_guess(Mark mark, Addr first_access);

/* kind is AREA_NONE if `mark` was never an area's. */
AreaFacts describe_mark(Mark mark);

/* The innermost live area that holds `addr`. */
AreaFacts describe_address(Addr addr);

/* Fills in both sides of an access through `pointer`. */
void survey_scene(Pointer pointer, Scene *scene);
