/* Checks the buffers and strings that the program passes to the kernel. */
#pragma once

#include "check/allowance.h"

void syscalls_register(void);

/* For an ioctl that it does not know, the core takes the size from the request's number, which
   often says `long` for an int. msync takes whole pages, and touches none. Only heap blocks are
   held to such a size, as under Memcheck. */
AllowanceRule has_loose_size;

/* NULL, or what is called before the program tries to replace itself with another. */
extern void (*before_exec)(void);
