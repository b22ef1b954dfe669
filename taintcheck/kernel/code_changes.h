/* Notices that the program is about to change code which came from a file. A translation relies on
   code beyond its own bytes, so the core's discarding of those that hold the change is too little.
 */
#pragma once

#include "objects/object.h"

/* Whether the object's code can be trusted to stay as it is. Once false, it stays false. */
Bool has_fixed_code(const Object *object);

/* Before each system call of the program's. Other threads may run meanwhile. */
void expect_code_changes(UInt number, const UWord *arguments);
