/* Finds the separate file that holds an object's symbols and debug information. */
#pragma once

#include "objects/elf_file.h"
#include "objects/object.h"

/* Opens it as `debug`, with its sections read, and returns its path in new memory.
   NULL if no file matches. The sections of `file` must have been read. `rejected` gets the first
   file that was in the right place and could not be used. */
HChar *open_debug_file(const ElfFile *file, const HChar *path, ElfFile *debug,
                       RejectedFile *rejected);

/* The same, from a debuginfod server. */
HChar *open_fetched_debug_file(const ElfFile *file, ElfFile *debug, RejectedFile *rejected);

/* Set only if debuginfod servers may be asked. Returns a path for the caller to VG_(free), or
   NULL. */
extern HChar *(*fetch_debug_file)(const HChar *build_id);
