/* A block of the program can have several translations. The core knows only the first, which is the
   one that jumps lead to. The others lie in its table under keys that are no address, so it
   discards them along with the first. Generated code goes to one with find_version. */
#pragma once

#include "pub_tool_basics.h"

typedef enum {
   FIRST_VERSION,
   CAREFUL_VERSION, /* follows unset bits; see instrument/careful.h */
} BlockVersion;

/* The version that the core's present request to translate is for. */
extern BlockVersion version_being_made;

/* The code of that version of the block at `ip`. If it returns NULL, generated code must go back to
   the core with RIP at `ip`; it then carries on in that version. */
const UChar *find_version(Addr ip, BlockVersion version);

/* For the dispatcher: makes the version that generated code has just asked for in vain. 0 if there
   is none. */
Addr make_wanted_version(void);

/* Call whenever translations may have been discarded. */
void forget_found_versions(void);
