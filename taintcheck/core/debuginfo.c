/* Lets the tool supply source lines in place of the core's DWARF reader. The tool may spare the
   core an object's DWARF, and add the lines later, when a report asks for one. */
#include "core/debuginfo.h"

#include "pub_tool_deduppoolalloc.h"

/* The core's two DWARF readers take from 7 to 16 sections, depending on its version. Each is passed
   on the stack, so one structure with room to spare stands for any such list. */
typedef struct {
   Section info, types, abbreviations, others[17];
} Sections;

CORE_FUNCTION(UChar, ML_(img_get_UChar), (struct _DiImage * image, ULong offset));
CORE_FUNCTION(UInt, ML_(addFnDn), (DebugInfo * info, const HChar *name, const HChar *folder));
CORE_WRAPPED(void, ML_(read_debuginfo_dwarf3), (DebugInfo * info, Sections sections));
CORE_WRAPPED(void, ML_(new_dwarf3_reader), (DebugInfo * info, Sections sections));
/* Every question about a line or an inlined call starts here. Returns -1 if there is no line. */
CORE_WRAPPED(Word, ML_(search_one_loctab), (DebugInfo * info, Addr addr));
CORE_WRAPPED(const void *, VG_(allocEltDedupPA),
             (DedupPoolAlloc * pool, SizeT size, const void *element));

static Bool lends_strings;

/* By the time that we add source files, the core has frozen the object's pool of strings. So while
   we do, it gets our own string back in place of a copy. */
const void *WRAP(VG_(allocEltDedupPA))(DedupPoolAlloc *pool, SizeT size, const void *element) {
   return lends_strings ? element : REAL(VG_(allocEltDedupPA))(pool, size, element);
}

UInt add_source_file(DebugInfo *info, const HChar *name, const HChar *folder) {
   lends_strings = True;
   UInt number = ML_(addFnDn)(info, name, folder);
   lends_strings = False;
   return number;
}

Word WRAP(ML_(search_one_loctab))(DebugInfo *info, Addr addr) {
   Word found = REAL(ML_(search_one_loctab))(info, addr);
   return found < 0 && on_line_missing(info, addr) ? REAL(ML_(search_one_loctab))(info, addr)
                                                   : found;
}

/* Valgrind 3.19 exits on these, which Clang uses in DWARF 5. After a zero, the same two bytes are
   the number and the tag that start an abbreviation. */
static Bool has_indexed_strings(Section abbreviations) {
   enum { STR_OFFSETS_BASE_AS_SEC_OFFSET = 0x7217 };
   UInt recent = 0;
   expect_of_core(!abbreviations.size ||
                     ML_(img_valid)(abbreviations.image, abbreviations.offset, abbreviations.size),
                  "DiSlice");
   for (ULong i = 0; i < abbreviations.size; i++) {
      recent = recent << 8 | ML_(img_get_UChar)(abbreviations.image, abbreviations.offset + i);
      if ((recent & 0xffff) == STR_OFFSETS_BASE_AS_SEC_OFFSET && (recent & 0xff0000) != 0)
         return True;
   }
   return False;
}

/* The core calls the second reader right after the first. */
static Bool core_reads;

void WRAP(ML_(read_debuginfo_dwarf3))(DebugInfo *info, Sections sections) {
   core_reads = on_dwarf_found(info) && !has_indexed_strings(sections.abbreviations);
   if (core_reads)
      REAL(ML_(read_debuginfo_dwarf3))(info, sections);
}

void WRAP(ML_(new_dwarf3_reader))(DebugInfo *info, Sections sections) {
   if (core_reads)
      REAL(ML_(new_dwarf3_reader))(info, sections);
}
