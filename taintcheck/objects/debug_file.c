/* Looks for a separate debug file by build ID, then by .gnu_debuglink. A file counts only if its
   build ID or its checksum matches: symbols from another build would give false alarms. */
#include "objects/debug_file.h"

#include "core/debuginfo.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"

#define SYSTEM_DEBUG_FOLDER "/usr/lib/debug"

typedef struct {
   HChar build_id[BUILD_ID_ROOM]; /* in hexadecimal; empty if there is none */
   Bool has_checksum;
   UInt checksum;
   const ElfFile *stripped;
   RejectedFile *rejected;
} Wanted;

/* The CRC-32 of the whole file. */
static Bool has_checksum(const ElfFile *file, UInt expected) {
   static UChar buffer[1 << 16];
   UInt table[256];
   for (UInt byte = 0; byte < 256; byte++) {
      table[byte] = byte;
      for (UInt bit = 0; bit < 8; bit++)
         table[byte] = (table[byte] >> 1) ^ (table[byte] & 1 ? 0xEDB88320 : 0);
   }
   UInt sum = ~0U;
   for (ULong offset = 0; offset < file->size; offset += sizeof buffer) {
      ULong size = VG_MIN(sizeof buffer, file->size - offset);
      if (!elf_read(file, offset, buffer, size))
         return False;
      for (ULong i = 0; i < size; i++)
         sum = table[(sum ^ buffer[i]) & 0xFF] ^ (sum >> 8);
   }
   return ~sum == expected;
}

static Bool matches(const ElfFile *debug, const Wanted *wanted) {
   HChar build_id[sizeof wanted->build_id];
   elf_read_build_id(debug, build_id);
   if (build_id[0] && wanted->build_id[0])
      return VG_(strcmp)(build_id, wanted->build_id) == 0;
   return wanted->has_checksum && has_checksum(debug, wanted->checksum);
}

/* Returns what is wrong with the file, or NULL with the file left open. */
static const HChar *open_if_right(const Wanted *wanted, ElfFile *debug, const HChar *path) {
   if (!elf_open(debug, path))
      return "it is unreadable, truncated or corrupt";
   elf_read_sections(debug);
   const HChar *fault = !debug->section_names     ? "it is truncated or corrupt"
                        : !matches(debug, wanted) ? "it is corrupt or from another build"
                                                  : NULL;
   if (fault)
      elf_close(debug);
   return fault;
}

static Bool is_another_file(const HChar *path, const ElfFile *stripped) {
   struct vg_stat status;
   return !sr_isError(VG_(stat)(path, &status)) && VKI_S_ISREG(status.mode) &&
          (status.dev != stripped->device || status.ino != stripped->inode);
}

static HChar *try_path(const Wanted *wanted, ElfFile *debug, const HChar *root, const HChar *folder,
                       const HChar *separator, const HChar *name) {
   SizeT length =
      VG_(strlen)(root) + VG_(strlen)(folder) + VG_(strlen)(separator) + VG_(strlen)(name);
   HChar *path = VG_(malloc)("objects.debug_path", length + 1);
   VG_(sprintf)(path, "%s%s%s%s", root, folder, separator, name);
   if (is_another_file(path, wanted->stripped)) {
      const HChar *fault = open_if_right(wanted, debug, path);
      if (!fault)
         return path;
      if (!wanted->rejected->path)
         *wanted->rejected = (RejectedFile){VG_(strdup)("objects.debug_path", path), fault};
   }
   VG_(free)(path);
   return NULL;
}

static HChar *find_by_build_id(const Wanted *wanted, ElfFile *debug) {
   const HChar *id = wanted->build_id;
   const HChar *extra = VG_(clo_extra_debuginfo_path);
   if (!id[0])
      return NULL;
   HChar name[sizeof wanted->build_id + sizeof "/.debug"];
   VG_(sprintf)(name, "%c%c/%s.debug", id[0], id[1], id + 2);
   HChar *path = try_path(wanted, debug, SYSTEM_DEBUG_FOLDER, "", "/.build-id/", name);
   return path || !extra ? path : try_path(wanted, debug, extra, "", "/.build-id/", name);
}

static HChar *find_by_name(const Wanted *wanted, ElfFile *debug, const HChar *folder,
                           const HChar *name) {
   /* Where /lib is a link to /usr/lib, packages may still file their symbols under /lib. */
   const HChar *unmerged = VG_(strncmp)(folder, "/usr/", 5) == 0 ? folder + 4 : NULL;
   const HChar *extra = VG_(clo_extra_debuginfo_path);
   const HChar *const places[][3] = {{"", folder, "/"},
                                     {"", folder, "/.debug/"},
                                     {SYSTEM_DEBUG_FOLDER, folder, "/"},
                                     {SYSTEM_DEBUG_FOLDER, unmerged, "/"},
                                     {extra, folder, "/"},
                                     {extra, unmerged, "/"}};
   HChar *path = NULL;
   for (UInt i = 0; !path && i < sizeof places / sizeof *places; i++)
      if (places[i][0] && places[i][1])
         path = try_path(wanted, debug, places[i][0], places[i][1], places[i][2], name);
   return path;
}

/* The section holds a file name, padding, and the checksum. */
static HChar *find_by_link(Wanted *wanted, ElfFile *debug, const HChar *path) {
   const Elf64_Shdr *section = elf_section_named(wanted->stripped, ".gnu_debuglink");
   HChar *link = section ? elf_copy_section(wanted->stripped, section) : NULL;
   if (!link)
      return NULL;
   SizeT checksum_offset = VG_ROUNDUP(VG_(strlen)(link) + 1, 4);
   HChar *found = NULL;
   if (checksum_offset + sizeof wanted->checksum <= section->sh_size) {
      VG_(memcpy)(&wanted->checksum, link + checksum_offset, sizeof wanted->checksum);
      wanted->has_checksum = True;
      found = find_by_name(wanted, debug, VG_(dirname)(path), link);
   }
   VG_(free)(link);
   return found;
}

HChar *(*fetch_debug_file)(const HChar *build_id);

HChar *open_fetched_debug_file(const ElfFile *file, ElfFile *debug, RejectedFile *rejected) {
   Wanted wanted = {.stripped = file, .rejected = rejected};
   elf_read_build_id(file, wanted.build_id);
   HChar *fetched =
      fetch_debug_file && wanted.build_id[0] ? fetch_debug_file(wanted.build_id) : NULL;
   HChar *path = fetched ? try_path(&wanted, debug, "", "", "", fetched) : NULL;
   VG_(free)(fetched);
   return path;
}

HChar *open_debug_file(const ElfFile *file, const HChar *path, ElfFile *debug,
                       RejectedFile *rejected) {
   Wanted wanted = {.stripped = file, .rejected = rejected};
   elf_read_build_id(file, wanted.build_id);
   HChar *found = find_by_build_id(&wanted, debug);
   return found ? found : find_by_link(&wanted, debug, path);
}
