/* Checks the buffers and strings that the program passes to the kernel. */
#pragma once

void syscalls_register(void);
