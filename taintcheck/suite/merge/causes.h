/* What makes two reports one fault. Reports that share any of these keys are. */
#pragma once

#include "suite/merge/scene.h"

/* The frame that a report is shown at; NULL if it has none. */
const Frame *place_of(const Report *report, const Scene *scene);

/* Each string is the holder's to free. */
typedef struct {
   char *site;      /* reports with the same one differ only in their callers */
   List everywhere; /* these hold between processes */
   List offered;    /* to the later reports of its process */
   List sought;     /* among those that its process's earlier reports have offered */
} CauseKeys;

CauseKeys keys_of(const Report *report, const Scene *scene, const Frame *place);
void free_keys(CauseKeys *keys);
