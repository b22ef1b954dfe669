/* What the section headers of an ELF file say. */
#pragma once

#include <elfutils/libdw.h>

#include "base/cursor.h"

/* The contents of ".debug_NAME", which libdw has uncompressed. Empty if there is none. */
Cursor debug_section(Dwarf *dwarf, const char *name);

void read_section_addresses(Elf *elf);
/* The link-time address of the first thread-local. */
uint64_t tls_start(void);
/* False for what the linker discarded, whichever address it left in the DWARF. */
bool is_code(uint64_t start, uint64_t end);
