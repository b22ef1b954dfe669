/* What makes two reports one fault. Reports that share any of these keys are. */
#pragma once

#include "suite/merge/scene.h"

/* The frame that a report is shown at; NULL if it has none. */
const Frame *place_of(const Report *report, const Scene *scene);

/* The call that asked for a block, outside any xmalloc; or NULL. */
const Frame *maker_of(const Part *allocation);
/* In `drop(key); insert(table, key);` the stacks of the free and of the use part in one call of one
   function. Returns the frame of `drop(key)`, or NULL if the stacks have no such function. */
const Frame *line_that_freed(const Part *release, const Part *use);

/* Each string is the holder's to free. */
typedef struct {
   char *site;      /* reports with the same one differ only in their callers */
   List everywhere; /* these hold between processes */
   List offered;    /* to the later reports of its process */
   List sought;     /* among those that its process's earlier reports have offered */
} CauseKeys;

CauseKeys keys_of(const Report *report, const Scene *scene, const Frame *place);
void free_keys(CauseKeys *keys);
