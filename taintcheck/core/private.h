/* How the headers in this folder declare what Valgrind's core does not offer to tools.
   symbols.sh reads them, so that configure refuses a core that lacks one. */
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
#else
/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are parts of a declaration. */
#define CORE_FUNCTION(result, name, parameters) result name parameters
#define CORE_VARIABLE(type, name) extern type name
#define CORE_WRAPPED(result, name, parameters)                                                     \
   result REAL(name) parameters;                                                                   \
   result WRAP(name) parameters
/* NOLINTEND(bugprone-macro-parentheses) */
#endif
