/* Fills the core's tables of source lines and inlined calls from the DWARF helper's output, when
   the core first looks for a line in an object. The helper has sorted them, so the core need
   not. */
#include "objects/dwarf/lines.h"

#include "core/debuginfo.h"
#include "objects/dwarf/helper.h"
#include "objects/dwarf/loading.h"
#include "objects/image.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"

/* Stands for the tool itself, so that the stack of a failed assertion has source lines. */
static Object tool = {.is_runtime = True};

/* Gives the core the table's source files. Returns the core's number for each. */
static UInt *give_files(DebugInfo *core, const Table *table) {
   UInt count = table->counts[PART_FILES];
   UInt *numbers = VG_(calloc)("debuginfo.files", count + 1UL, sizeof *numbers);
   for (UInt i = 0; i < count; i++) {
      const TableFile *file = &table->files[i];
      const HChar *folder = file->folder ? table->strings + file->folder : NULL;
      numbers[i + 1] = add_source_file(core, table->strings + file->name, folder);
   }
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

Bool on_line_missing(DebugInfo *info, Addr addr) {
   Object *object = object_of(info, addr);
   ObjectDebugInfo *ours = object ? debug_info_of(object) : NULL;
   if (!ours || ours->has_given_lines)
      return False;
   ours->has_given_lines = True;
   give_lines(info, ours->table, object->bias);
   return True;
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

/* The core may have found DWARF where we do not look, such as on a server, and must then read it
   itself. At start-up it asks before we know of the object, so we may have to open the file
   here. */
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
   Image *image = read_image(text);
   Bool has_dwarf = !image || image->object.has_dwarf;
   if (image)
      free_image(image);
   return has_dwarf;
}

Bool on_dwarf_found(const DebugInfo *info) { return !helper_will_read(info); }
