/* Finds DWARF sections by name, and knows which addresses hold code. */
#include "layout/sections.h"

#include <gelf.h>
#include <string.h>

#include "layout/output.h"

typedef struct {
   uint64_t start, end;
} Span;

static Array code_spans;
static uint64_t first_tls_address = UINT64_MAX;

static bool is_named(const char *section, const char *name) {
   static const char *const prefixes[] = {".debug_", ".zdebug_"};
   for (size_t i = 0; section && i < sizeof prefixes / sizeof *prefixes; i++) {
      size_t length = strlen(prefixes[i]);
      if (strncmp(section, prefixes[i], length) == 0 && strcmp(section + length, name) == 0)
         return true;
   }
   return false;
}

Cursor debug_section(Dwarf *dwarf, const char *name) {
   Elf *elf = dwarf_getelf(dwarf);
   size_t names = 0;
   if (elf_getshdrstrndx(elf, &names) != 0)
      return (Cursor){0};
   for (Elf_Scn *section = elf_nextscn(elf, NULL); section; section = elf_nextscn(elf, section)) {
      GElf_Shdr header;
      if (!gelf_getshdr(section, &header) || (header.sh_flags & SHF_COMPRESSED) ||
          !is_named(elf_strptr(elf, names, header.sh_name), name))
         continue;
      Elf_Data *data = elf_getdata(section, NULL);
      if (data && data->d_buf)
         return (Cursor){data->d_buf, (const uint8_t *)data->d_buf + data->d_size, false};
   }
   return (Cursor){0};
}

void read_section_addresses(Elf *elf) {
   for (Elf_Scn *section = elf_nextscn(elf, NULL); section; section = elf_nextscn(elf, section)) {
      GElf_Shdr header;
      if (!gelf_getshdr(section, &header))
         continue;
      if ((header.sh_flags & SHF_TLS) && header.sh_addr < first_tls_address)
         first_tls_address = header.sh_addr;
      if (header.sh_flags & SHF_EXECINSTR)
         *(Span *)array_add(&code_spans, sizeof(Span)) =
            (Span){header.sh_addr, header.sh_addr + header.sh_size};
   }
}

uint64_t tls_start(void) { return first_tls_address; }

bool is_code(uint64_t start, uint64_t end) {
   const Span *spans = code_spans.items;
   if (start == 0 || start >= end || end - start > UINT32_MAX)
      return false;
   for (size_t i = 0; i < code_spans.count; i++)
      if (spans[i].start <= start && end <= spans[i].end)
         return true;
   return false;
}
