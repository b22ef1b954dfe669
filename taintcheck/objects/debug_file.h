/* Finds the separate file that holds an object's symbols and debug information. */
#pragma once

#include "objects/elf_file.h"

/* Opens it as `debug`, with its sections read, and returns its path in new memory.
   NULL if no file matches. The sections of `file` must have been read. */
HChar *open_debug_file(const ElfFile *file, const HChar *path, ElfFile *debug);
