/* Tells whether a pointer was never set, and where it came from; see marks/unset.h. */
#pragma once

#include "marks/unset.h"
#include "report/facts.h"

/* Call once the program may copy unset words on purpose and follow them, as a collector does, or
   has asked the kernel for writes that no system call announces. */
void distrust_unset_locals(void);

Bool is_surely_unset(Pointer pointer);

static inline Bool is_unset_pointer(Pointer pointer) {
   return UNLIKELY(has_unset_entry(pointer.mark)) && is_surely_unset(pointer);
}

/* As survey_scene, and adds the origin of an unset pointer. */
void survey_with_origin(Pointer pointer, Scene *scene);

/* The program says that this memory has been written. */
void count_as_set(Range range);
