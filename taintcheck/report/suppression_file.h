/* Parses a suppression file. Needs neither the core nor a C library. */
#pragma once

#include "report/leak_kind.h"
#include "report/text.h"

typedef enum {
   SUPPRESS_ADDR1,
   SUPPRESS_ADDR2,
   SUPPRESS_ADDR4,
   SUPPRESS_ADDR8,
   SUPPRESS_ADDR16,
   SUPPRESS_ADDR32,
   SUPPRESS_FREE,
   SUPPRESS_PARAM,
   SUPPRESS_OVERLAP,
   SUPPRESS_JUMP,
   SUPPRESS_MEMPOOL,
   SUPPRESS_USER,
   SUPPRESS_UNMARKED,
   SUPPRESS_LEAK,
   /* A malformed entry of the next five kinds is skipped and not refused, since files that are in
      use may have such entries. */
   SUPPRESS_VALUE8,
   SUPPRESS_CONDITION,
   SUPPRESS_FISHY,
   SUPPRESS_SIZE_MISMATCH,
   SUPPRESS_ALIGN_MISMATCH,
   SUPPRESS_CORE_ERROR,
} SuppressionKind;

const char *suppression_kind_name(SuppressionKind kind);

/* The core's limits. */
#define MAX_FRAMES 500
#define MAX_LINE_LENGTH 50000

typedef struct {
   const char *name;
   unsigned line; /* of the name */
   SuppressionKind kind;
   const char *detail; /* a Param's or FishyValue's parameter, a core error's kind, or "" */
   unsigned leak_kinds;
   bool skips_resizing; /* it must not match a realloc that is given both a block and a size */
   unsigned frame_count;
   const char *frames[MAX_FRAMES]; /* whole lines, such as "fun:main" */
} Suppression;

typedef void (*SuppressionVisitor)(const Suppression *suppression, void *context);

typedef struct {
   const char *cause; /* NULL for a well-formed file */
   unsigned line;
   const char *text; /* of that line, or "" */
} Malformation;

/* Visits each entry that could match one of our errors, up to the first syntax error. `text` comes
   from text_decode, and is cut up in place. `core_kinds` lists the kinds of core error, separated
   by commas. */
Malformation parse_suppressions(char *text, size_t length, const char *core_kinds,
                                SuppressionVisitor visit, void *context);
