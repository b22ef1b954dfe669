/* The code that runs as a container's method starts and returns. */
#pragma once

#include "instrument/extensions.h"

extern Extension container_extension;

/* The object of the library's method that the thread has entered last; see Method. */
Addr latest_library_object(ThreadId tid);
