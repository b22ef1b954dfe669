/* The sentences that several formats share. Each is printable, and the caller's to free. */
#pragma once

#include "suite/merge/findings.h"
#include "suite/merge/results.h"

#include <stdio.h>

/* "src/list.c:41"; or the object, for a frame with no source. The frame may be NULL. */
char *location_of(const Frame *frame);
/* "list_next (src/list.c:41)", with a short name unless `is_whole`. */
char *frame_text(const Frame *frame, bool is_whole);
/* "use after free: Invalid read of size 8 in list_next" */
char *message_of(const Site *site);
/* "Met 70 times in 35 processes" */
char *count_of(const Finding *finding);
/* "1 finding in 46 checked processes; 2 could not be checked" */
char *verdict(void);
/* How many of a remark's subjects its heading names. */
enum { MOST_NAMED = 3 };
/* "Not checked: tests/a, tests/b (3 processes)" */
char *heading_of(const Remark *remark);

/* The entries for a suppression file. */
void put_suppressions(FILE *out, const Finding *finding);
