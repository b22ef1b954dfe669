/* Checks the buffers and strings that the program passes to the kernel. */
#pragma once

#include "check/allowance.h"

void syscalls_register(void);

/* Buffers whose size the core overstates. For an ioctl that it does not know, it takes the size
   from the request's number, which often says `long` for an int. msync takes whole pages, and
   touches none. As under Memcheck, only a heap block must really be that large. */
AllowanceRule has_loose_size;

/* If set, called before each execve. */
extern void (*before_exec)(void);

/* If set, called after each system call, whether or not it has failed. */
extern void (*after_any_call)(UInt number);
