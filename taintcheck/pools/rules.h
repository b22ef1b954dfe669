/* The verdict on an access, in a program that has chunks or holes.

   A hole is illegal through any pointer. A chunk's mark, live or dead, adds one thing: the access
   must not land in another chunk that the program has been given. It may land on anything else
   that Memcheck would allow, as that is where allocators keep their records. */
#pragma once

#include "check/access.h"

void rules_init(void);

/* The slow path of the inline test for holes. */
void hole_check(Addr addr, Mark mark, UWord shape);
