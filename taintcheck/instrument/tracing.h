/* Makes the trace for one path, block by block. */
#pragma once

#include "backend/trace.h"

/* Chooses the path as it is translated. */
typedef struct {
   /* Before each attempt. */
   void (*begin)(Addr head);
   /* The block that should follow the latest, or 0. */
   Addr (*successor)(Ending ending);
   /* The path has led back to its head. Whether it mostly does. */
   Bool (*mostly_loops)(void);
} Guide;

/* Whether the run may have traces at this time. It may drop all heads. */
Bool may_make_traces(void);

/* Gives the head a trace, or else marks it as unfit. */
void make_trace(Head *head, const Guide *guide);

/* For translate.c. `block` has been instrumented; it is NULL if no trace can hold it. */
void take_part_of_trace(const TranslationJob *job, const IRSB *block, CodeAhead ahead);
