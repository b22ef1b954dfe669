/* Shortens the names of C++ functions. */
#pragma once

/* Leaves out template arguments, inline namespaces and ABI tags. The caller frees the result. */
char *short_name(const char *name);
