/* Notices that the program is about to patch code that came from a file. The core discards only the
   translations of the changed bytes. That is not enough here, since our translations also rely on
   code beyond their own bytes. */
#pragma once

#include "objects/object.h"

/* Whether the object's code can be trusted to stay as it is. Once false, it stays false. */
Bool has_fixed_code(const Object *object);

/* Call before each of the program's system calls. It may let other threads run. */
void expect_code_changes(UInt number, const UWord *arguments);
