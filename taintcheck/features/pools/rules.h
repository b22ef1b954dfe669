/* Decides whether an access is legal in a program that has chunks or holes (inaccessible bytes).

   A hole is illegal through any pointer. A chunk's mark, live or dead, adds one rule: the access
   must not land in another chunk that the program has been given. It may land on anything else that
   Memcheck would allow, as that is where allocators keep their own data. */
#pragma once

#include "base/mark.h"
#include "check/allowance.h"

#include "pub_tool_basics.h"

void rules_init(void);

/* A stack that grows into a hole is legal, since Memcheck makes memory accessible as the stack
   pointer moves over it. */
AllowanceRule is_stack_over_hole;
void fill_holes_under_stack(Access *access);

/* The slow path of the inline test for holes. */
void hole_check(Addr addr, Mark mark, UWord shape);
