/* Reads a program's ELF header and dynamic symbols with libelf. */
#include "suite/run/program.h"

#include "suite/base/list.h"
#include "suite/base/memory.h"
#include "suite/base/strings.h"

#include <fcntl.h>
#include <gelf.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

static void note_symbol(ProgramFacts *facts, const char *name, bool is_defined) {
   static const struct {
      const char *symbol, *name;
   } sanitizers[] = {{"__asan_init", "AddressSanitizer"},
                     {"__hwasan_init", "HWAddressSanitizer"},
                     {"__msan_init", "MemorySanitizer"},
                     {"__tsan_init", "ThreadSanitizer"}};
   for (size_t index = 0; index < COUNT_OF(sanitizers); index++)
      if (text_equals(name, sanitizers[index].symbol))
         facts->sanitizer = sanitizers[index].name;
   facts->is_tracer |= !is_defined && text_equals(name, "ptrace");
   facts->is_loader |= is_defined && text_equals(name, "_rtld_global");
   facts->is_python |= is_defined && text_equals(name, "PyMem_RawMalloc");
}

static void note_library(ProgramFacts *facts, const char *name) {
   facts->is_python |= text_after(name, "libpython") != NULL;
   if (text_after(name, "liblsan."))
      facts->sanitizer = "LeakSanitizer";
}

static void read_section(ProgramFacts *facts, Elf *elf, Elf_Scn *section) {
   GElf_Shdr header;
   if (!gelf_getshdr(section, &header) ||
       (header.sh_type != SHT_DYNSYM && header.sh_type != SHT_DYNAMIC))
      return;
   facts->is_static = false;
   Elf_Data *data = elf_getdata(section, NULL);
   const char *name = NULL;
   GElf_Sym symbol;
   GElf_Dyn entry;
   if (header.sh_type == SHT_DYNSYM) {
      for (int index = 0; gelf_getsym(data, index, &symbol); index++)
         if ((name = elf_strptr(elf, header.sh_link, symbol.st_name)))
            note_symbol(facts, name, symbol.st_shndx != SHN_UNDEF);
      return;
   }
   for (int index = 0; gelf_getdyn(data, index, &entry); index++)
      if (entry.d_tag == DT_NEEDED && (name = elf_strptr(elf, header.sh_link, entry.d_un.d_val)))
         note_library(facts, name);
}

static ProgramFacts read_facts(const char *path) {
   ProgramFacts facts = {0};
   int file = open(path, O_RDONLY | O_CLOEXEC);
   if (file < 0)
      return facts;
   elf_version(EV_CURRENT);
   Elf *elf = elf_begin(file, ELF_C_READ, NULL);
   GElf_Ehdr header;
   if (elf && gelf_getehdr(elf, &header)) {
      facts.is_amd64 = header.e_machine == EM_X86_64 && gelf_getclass(elf) == ELFCLASS64;
      facts.is_static = true;
      for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));)
         read_section(&facts, elf, section);
   }
   elf_end(elf);
   close(file);
   return facts;
}

ProgramFacts facts_of_program(const char *path) {
   static Map known;
   struct stat status;
   if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
      return (ProgramFacts){0};
   OWNED char *identity = format("%lx:%lx:%lx:%lx:%lx", status.st_ino, status.st_dev,
                                 status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
   ProgramFacts **facts = (ProgramFacts **)map_place(&known, identity);
   if (!*facts) {
      *facts = zeroed(sizeof **facts);
      **facts = read_facts(path);
      (*facts)->is_privileged = status.st_mode & S_ISUID ||
                                (status.st_mode & (S_ISGID | S_IXGRP)) == (S_ISGID | S_IXGRP) ||
                                getxattr(path, "security.capability", NULL, 0) > 0;
   }
   return **facts;
}
