/* A block of the program can have several translations. The core knows only the first, which is the
   one that jumps lead to. The others lie in its table under keys that are no address, so it
   discards them along with the first. Generated code goes to one with find_version. */
#pragma once

#include "pub_tool_basics.h"

typedef enum {
   FIRST_VERSION,
   CAREFUL_VERSION, /* follows unset bits; see instrument/careful.h */
   PART_OF_TRACE,   /* has no code of its own, and is not put in the table */
} BlockVersion;

/* The version that the core's present request to translate is for. */
extern BlockVersion version_being_made;

/* The code of all versions, in the whole run. */
extern ULong bytes_of_blocks_added;

/* The code of that version of the block at `ip`. If it returns NULL, generated code must go back to
   the core with RIP at `ip`; it then carries on in that version. */
const UChar *find_version(Addr ip, BlockVersion version);

/* NULL if the core has not translated the block. */
UChar *find_first_version(Addr ip);

/* Has the core ask for that block as a PART_OF_TRACE. It must be code that the program may run. */
void translate_for_trace(Addr ip);

/* For the dispatcher: makes the version that generated code has just asked for in vain. 0 if there
   is none. */
Addr make_wanted_version(void);

/* Call whenever translations may have been discarded. */
void forget_found_versions(void);
