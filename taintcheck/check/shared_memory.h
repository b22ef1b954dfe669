/* Memory that the program shares with files, and with processes forked from it. */
#pragma once

#include "pub_tool_basics.h"

void shared_memory_init(void);
void shared_memory_add(Addr start, SizeT size);
void shared_memory_remove(Addr start, SizeT size);

/* Clears the pointer marks wherever another process, or a write to a file, may have written. */
void shared_memory_forget_marks(Bool has_written_file);
