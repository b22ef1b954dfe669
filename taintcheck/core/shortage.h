/* Where the core runs out of room. */
#pragma once

#include "pub_tool_basics.h"

/* The system has refused the core a mapping. Returns whether it is worth asking again. */
Bool on_mapping_refused(void);

/* Neither of these returns. */
void on_too_many_mappings(void);
void on_out_of_memory(void);
