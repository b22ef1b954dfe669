/* How this folder declares what Valgrind's core does not offer to tools. symbols.sh reads these
   declarations, so that configure refuses a core that lacks one.

   The linker sends the core's calls of a wrapped function to its wrap, in this folder. A wrap that
   needs a decision of the tool's calls an `on_` function, which a higher layer defines. */
#pragma once

#include "pub_tool_basics.h"

#define CORE_PASTE(prefix, name) prefix##name
/* The core's own version of a wrapped function, and ours, which the core now calls. */
#define REAL(name) CORE_PASTE(__real_, name)
#define WRAP(name) CORE_PASTE(__wrap_, name)

#ifdef LIST_CORE_SYMBOLS
#define CORE_FUNCTION(result, name, parameters) @call name
#define CORE_VARIABLE(type, name) @call name
#define CORE_WRAPPED(result, name, parameters) @wrap name
#define CORE_STRING(name, text) @text text
#else
/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are parts of a declaration. */
#define CORE_FUNCTION(result, name, parameters) result name parameters
#define CORE_VARIABLE(type, name) extern type name
#define CORE_WRAPPED(result, name, parameters)                                                     \
   result REAL(name) parameters;                                                                   \
   result WRAP(name) parameters
/* A string that we expect the core to pass to one of our wraps. */
#define CORE_STRING(name, text) static const HChar name[] = text
/* NOLINTEND(bugprone-macro-parentheses) */
#endif

/* The linker cannot check a structure's layout, so each is checked where it is used. This ends the
   run unless it `holds`. */
void expect_of_core(Bool holds, const HChar *structure);
