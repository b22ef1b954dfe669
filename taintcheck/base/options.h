/* The tool's command-line flags. One table in options.c parses them and prints --help. */
#pragma once

#include "pub_tool_basics.h"

typedef enum { FAST_PATHS_NONE, FAST_PATHS_IR, FAST_PATHS_ALL } FastPaths;
typedef enum { TRACES_NEVER, TRACES_IF_HOT, TRACES_ALWAYS } SecondTier;
typedef enum { UNSET_NOTHING, UNSET_POINTERS, UNSET_VALUES } UnsetChecks;
typedef enum { LEAKS_OFF, LEAKS_SUMMARY, LEAKS_FULL } LeakDetail;

typedef struct {
   Int check_stack;
   Int check_globals;
   Int check_scopes;
   Int check_mappings;
   Int check_unset; /* an UnsetChecks */
   Int partial_loads_ok;
   Int show_mismatched_frees;
   Int malloc_fill, free_fill; /* a byte, or -1 */
   Int fast_paths;             /* a FastPaths */
   Int verify_passes;
   Int second_tier; /* a SecondTier */
   Int leak_check;  /* a LeakDetail */
   Int xml_says_memcheck;
   Bool is_in_suite; /* `taintcheck --suite` has started this program, and takes its reports */
} Options;

extern Options options;

/* Every value is checked with the validity shadow, or else pointers alone are, with marks. */
static inline Bool checks_values(void) { return options.check_unset == UNSET_VALUES; }
static inline Bool marks_unset_pointers(void) { return options.check_unset == UNSET_POINTERS; }

enum {
   FLAG_IS_FOR_DEBUGGING = 1,
   FLAG_IS_DYNAMIC = 2, /* it may change while the program runs, when a bad value is not fatal */
   /* Generated code depends on it, so the cache keeps apart the translations for each of its
      values. It must have a `value`, and cannot be dynamic. */
   FLAG_CHANGES_CODE = 4,
};

typedef struct Flag {
   const HChar *name;
   const HChar *values; /* as --help shows them; a choice takes its place in this list */
   void (*parse)(const struct Flag *flag, const HChar *argument, const HChar *text);
   Int *value;
   const HChar *help; /* NULL keeps the flag out of --help */
   UInt traits;
} Flag;

/* The place of `text` among the flag's values, or -1 after a message. */
Int choice_of(const Flag *flag, const HChar *argument, const HChar *text);
/* Stores the place of `text` among the flag's values. */
void parse_choice(const Flag *flag, const HChar *argument, const HChar *text);

/* A hash of the values of all flags that have FLAG_CHANGES_CODE. */
ULong hash_of_flags_that_change_code(void);

void options_register(void);
/* A feature that is off by default keeps its flags to itself. Call this from pre_clo_init. */
void options_add(const Flag *table, UInt count);
