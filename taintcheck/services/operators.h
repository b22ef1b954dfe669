/* Programs that define their own operator new or delete. */
#pragma once

#include "pub_tool_basics.h"

void operators_init(void);

/* False once any is loaded: such operators may pair with malloc and free, inlined or not. */
Bool operators_are_standard(void);
