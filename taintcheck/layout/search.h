/* Finds the files that DWARF is in, beyond where libdw looks. */
#pragma once

#include <elfutils/libdw.h>
#include <stdbool.h>

/* Makes sure that libdw has the right dwz file, if the DWARF names one. `extra_folder` may be
   NULL. */
bool find_dwz_file(Dwarf *dwarf, const char *extra_folder);

/* Asks the servers of DEBUGINFOD_URLS for the file with that build ID, which is in hexadecimal if
   `size` is 0. Returns its path in the client's cache, or NULL with the cause in errno. */
char *fetch_from_servers(const void *build_id, int size);
