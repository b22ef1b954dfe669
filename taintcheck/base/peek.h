/* Reads the program's memory without crashing, even if it is unmapped or protected. */
#pragma once

#include "pub_tool_basics.h"

/* False if some byte cannot be read: it is unmapped, protected, or past the end of its file. */
Bool peek(Addr from, void *to, SizeT size);

static inline Bool read_word(Addr addr, UWord *value) { return peek(addr, value, sizeof *value); }
