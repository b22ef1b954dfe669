/* Notices when a parent or a child patches code that has been read ahead, and so may not have run.
 */
#pragma once

#include "objects/object.h"

void early_pages_init(void);

/* For bytes of the object that a block depends on, as that block is read ahead. */
void note_early_code(const Object *object, Range code);

/* Call before each fork. */
void hash_early_pages(ThreadId tid);
