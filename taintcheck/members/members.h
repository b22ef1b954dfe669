/* --sub-objects=yes: a pointer to an array in a struct gets a mark of its own, which dies with the
   area that holds the struct. This is all that the rest of the tool sees of it. */
#pragma once

#include "report/facts.h"

extern Int sub_objects;

void members_add_flags(void);
/* Call before debuginfo_init. */
void members_init(void);

/* These take any 64 bits as a mark, and return all but a member's as they are. */
Mark find_whole_mark(Mark mark);
Mark find_mark_to_judge(Pointer pointer);

/* The mark of the area that holds, or held, the member. */
static inline Mark whole_mark(Mark mark) {
   return UNLIKELY(sub_objects) ? find_whole_mark(mark) : mark;
}

/* The whole's mark wherever a correct program might get to that address from the member. */
static inline Mark mark_to_judge(Pointer pointer) {
   return UNLIKELY(sub_objects) ? find_mark_to_judge(pointer) : pointer.mark;
}

/* Adds the pointer's live member, if it has one, and the member at its address. */
void survey_members(Pointer pointer, Scene *scene);
