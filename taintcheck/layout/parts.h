/* Variables that are only parts of an object with no name. */
#pragma once

#include "layout/scope.h"

/* Call when the function's variables have all been read. Also drops those of unknown size. */
void drop_parts(Function *function);
