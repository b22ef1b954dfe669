/* Fills the core's tables of lines and inlined calls from the layout helper's, when the core first
   looks for a line in an object. The helper's are sorted, so the core need not sort them again. */
#include "debuginfo/lines.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"

#include "core/debuginfo.h"
#include "debuginfo/loading.h"
#include "objects/image.h"

static Bool lends_strings;
/* For the stack of a failed assertion. */
static Object tool = {.is_runtime = True};

/* By now the core has frozen the object's pool of strings. Ours last for the whole run. */
const void *WRAP(VG_(allocEltDedupPA))(DedupPoolAlloc *pool, SizeT size, const void *element) {
   return lends_strings ? element : REAL(VG_(allocEltDedupPA))(pool, size, element);
}

/* Returns the core's number for each of ours. */
static UInt *give_files(DebugInfo *core, const Table *table) {
   UInt count = table->counts[PART_FILES];
   UInt *numbers = VG_(calloc)("debuginfo.files", count + 1UL, sizeof *numbers);
   lends_strings = True;
   for (UInt i = 0; i < count; i++) {
      const TableFile *file = &table->files[i];
      const HChar *folder = file->folder ? table->strings + file->folder : NULL;
      numbers[i + 1] = ML_(addFnDn)(core, table->strings + file->name, folder);
   }
   lends_strings = False;
   return numbers;
}

static void give_lines(DebugInfo *core, const Table *table, Addr bias) {
   UInt *files = give_files(core, table);
   for (UInt i = 0; i < table->counts[PART_LINES]; i++) {
      const TableLine *line = &table->lines[i];
      Addr start = line->start + bias;
      ML_(addLineInfo)(core, files[line->file], start, start + line->size, line->line, 0);
   }
   for (UInt i = 0; i < table->counts[PART_INLINES]; i++) {
      const TableInline *call = &table->inlines[i];
      Addr start = call->start + bias;
      const HChar *name = table->strings + call->name;
      ML_(addInlInfo)
      (core, start, start + call->size, name, files[call->file], call->line, call->level);
   }
   VG_(free)(files);
}

static Bool is_in_tool(Addr addr) {
   const NSegment *mapping = VG_(am_find_nsegment)(addr);
   return mapping && mapping->kind == SkFileV;
}

/* NULL for an object that the core has kept after dlclose, whose address another may have taken. */
static Object *object_of(const DebugInfo *core, Addr addr) {
   if (VG_(find_DebugInfo)(VG_(current_DiEpoch)(), addr) != core)
      return NULL;
   return is_in_tool(addr) ? &tool : object_at(addr);
}

Word WRAP(ML_(search_one_loctab))(DebugInfo *info, Addr addr) {
   Word found = REAL(ML_(search_one_loctab))(info, addr);
   Object *object = found < 0 ? object_of(info, addr) : NULL;
   ObjectDebugInfo *ours = object ? debug_info_of(object) : NULL;
   if (!ours || ours->has_given_lines)
      return found;
   ours->has_given_lines = True;
   give_lines(info, ours->table, object->bias);
   return REAL(ML_(search_one_loctab))(info, addr);
}

void keep_lines(Object *object) {
   if (!VG_(clo_keep_debuginfo))
      return;
   const ObjectDebugInfo *ours = debug_info_of(object);
   const Table *table = ours->table;
   UInt line = 0;
   for (UInt i = 0; i < table->counts[PART_LINES] && !ours->has_given_lines; i++)
      VG_(get_linenum)(VG_(current_DiEpoch)(), table->lines[i].start + object->bias, &line);
}

/* The core may have found DWARF where we do not look, such as on a server. At start-up it reads an
   object before we hear of it. */
static Bool helper_will_read(const DebugInfo *core) {
   Addr text = VG_(DebugInfo_get_text_avma)(core);
   if (!helper_is_present())
      return False;
   if (is_in_tool(text)) {
      tool.path = VG_(DebugInfo_get_filename)(core);
      tool.has_dwarf = True;
      return True;
   }
   const Object *object = object_at(text);
   if (object)
      return object->has_dwarf;
   const Image *image = read_image(text);
   return !image || image->object.has_dwarf;
}

/* Valgrind 3.19 exits on these, which Clang uses in DWARF 5. After a zero, the same two bytes are
   the number and the tag that start an abbreviation. */
static Bool has_indexed_strings(CoreSection abbreviations) {
   enum { STR_OFFSETS_BASE_AS_SEC_OFFSET = 0x7217 };
   UInt recent = 0;
   for (ULong i = 0; i < abbreviations.size; i++) {
      recent = recent << 8 | ML_(img_get_UChar)(abbreviations.image, abbreviations.offset + i);
      if ((recent & 0xffff) == STR_OFFSETS_BASE_AS_SEC_OFFSET && (recent & 0xff0000) != 0)
         return True;
   }
   return False;
}

/* The core calls the second reader right after the first. */
static Bool core_reads;

void WRAP(ML_(read_debuginfo_dwarf3))(DebugInfo *info, CoreSections sections) {
   core_reads = !helper_will_read(info) && !has_indexed_strings(sections.abbreviations);
   if (core_reads)
      REAL(ML_(read_debuginfo_dwarf3))(info, sections);
}

void WRAP(ML_(new_dwarf3_reader))(DebugInfo *info, CoreSections sections) {
   if (core_reads)
      REAL(ML_(new_dwarf3_reader))(info, sections);
}
