/* String literals have no symbols. One starts where code or data refers to it, and ends where the
   next constant that is referred to starts. */
#pragma once

#include "base/range.h"
#include "objects/object.h"

/* Whether `addr` is in no symbol, but among the object's constants and at some text. */
Bool is_literal_at(Object *object, Addr addr);

/* The same, and the text starts with a few characters of ASCII. Optimised code has tables with no
   symbol, whose first number may look like a shorter text. */
Bool is_plain_text_at(Object *object, Addr addr);

/* For such an address. The symbol reaches to the first zero, and lasts for the rest of the run. */
Symbol *make_literal(Addr addr);

/* The most that a pointer to the literal may reach. The first call for an object reads all of its
   code, so ask only once a pointer has left the literal's symbol. `is_optimised` is for the code
   that has formed the pointer. */
Range reach_of_literal(Object *object, const Symbol *literal, Bool is_optimised);
