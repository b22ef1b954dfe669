/* The syntax of a suppression file. Needs neither the core nor a C library. */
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
   /* A malformed entry of these four kinds is skipped, since files in use may have such entries. */
   SUPPRESS_VALUE8,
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
   bool skips_resizing; /* it stands for a realloc that only allocates or only frees */
   unsigned frame_count;
   const char *frames[MAX_FRAMES]; /* whole lines, such as "fun:main" */
} Suppression;

typedef void (*SuppressionVisitor)(const Suppression *suppression, void *context);

typedef struct {
   const char *cause; /* NULL for a well-formed file */
   unsigned line;
   const char *text; /* of that line, or "" */
} Malformation;

/* Visits each entry that can match an error here, up to the first fault. `text` comes from
   text_decode, and is cut up in place. `core_kinds` lists the kinds of core error, with commas. */
Malformation parse_suppressions(char *text, size_t length, const char *core_kinds,
                                SuppressionVisitor visit, void *context);
