/* All that a run has shown. */
#pragma once

#include "suite/base/list.h"

typedef enum {
   REMARK_UNCHECKED,  /* a program that was chosen, but could not be checked */
   REMARK_UNFOLLOWED, /* a program whose children could not be seen */
   REMARK_NOTE,
   REMARK_KIND_COUNT,
} RemarkKind;

/* The names of their elements in the suite's own XML. */
extern const char *const remark_tags[REMARK_KIND_COUNT];

/* One text, with all the programs or files that it was said of. */
typedef struct {
   RemarkKind kind;
   char *text;
   List subjects;
   size_t count;
} Remark;

typedef struct {
   size_t checked;    /* processes */
   size_t unchecked;  /* processes */
   size_t unfinished; /* checked processes whose XML stops short */
   List remarks;
   List findings;
   int command_status; /* as a shell gives it; 0 for --merge */
   int interruption;   /* the signal that has told the suite to stop, or 0 */
} Results;

extern Results results;

/* `subject` may be empty, and `text` may have several lines. */
void add_remark(RemarkKind kind, const char *subject, const char *text);
