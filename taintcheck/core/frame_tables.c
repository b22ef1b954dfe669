/* Keeps the core from reading an object's .eh_frame until a stack there must be unwound. It notes
   where the section lies, and opens the file again then. */
#include "core/frame_tables.h"

#include "core/debuginfo.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_hashtable.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_mallocfree.h"

CORE_WRAPPED(void, ML_(read_callframe_info_dwarf3),
             (DebugInfo * info, Section section, Addr start, Bool is_eh_frame));
CORE_FUNCTION(struct _DiImage *, ML_(img_from_local_file), (const HChar *path));
CORE_FUNCTION(void, ML_(img_done), (struct _DiImage * image));
CORE_FUNCTION(void, ML_(canonicaliseCFI), (DebugInfo * info));
CORE_FUNCTION(void, ML_(finish_CFSI_arrays), (DebugInfo * info));

/* Found by the start of the object's code, so a later object in that place takes it over. */
typedef struct PutOff {
   struct PutOff *next;
   UWord text;
   const DebugInfo *info;
   Section section;
   Addr start;
   struct vg_stat file;
} PutOff;

Bool puts_off_frame_tables;
static VgHashTable *waiting;

static PutOff *take_waiting(const DebugInfo *info) {
   PutOff *found = waiting ? VG_(HT_remove)(waiting, VG_(DebugInfo_get_text_avma)(info)) : NULL;
   if (found && found->info == info)
      return found;
   VG_(free)(found);
   return NULL;
}

static Bool read_from_file(DebugInfo *info, PutOff *table) {
   const HChar *path = VG_(DebugInfo_get_filename)(info);
   struct vg_stat now;
   Bool is_same = !sr_isError(VG_(stat)(path, &now)) && now.ino == table->file.ino &&
                  now.size == table->file.size && now.mtime == table->file.mtime &&
                  now.mtime_nsec == table->file.mtime_nsec;
   table->section.image = is_same ? ML_(img_from_local_file)(path) : NULL;
   if (!table->section.image)
      return False;
   REAL(ML_(read_callframe_info_dwarf3))(info, table->section, table->start, True);
   ML_(img_done)(table->section.image);
   return True;
}

/* The core's table can be finished only once, so .debug_frame has .eh_frame read with it. */
void WRAP(ML_(read_callframe_info_dwarf3))(DebugInfo *info, Section section, Addr start,
                                           Bool is_eh_frame) {
   PutOff table = {NULL, VG_(DebugInfo_get_text_avma)(info), info, section, start, {0}};
   PutOff *earlier = take_waiting(info);
   if (puts_off_frame_tables && is_eh_frame &&
       !sr_isError(VG_(stat)(VG_(DebugInfo_get_filename)(info), &table.file))) {
      waiting = waiting ? waiting : VG_(HT_construct)("taintcheck.frame_tables");
      earlier = earlier ? earlier : VG_(malloc)("taintcheck.frame_tables", sizeof table);
      *earlier = table;
      VG_(HT_add_node)(waiting, earlier);
      return;
   }
   if (earlier)
      read_from_file(info, earlier);
   VG_(free)(earlier);
   REAL(ML_(read_callframe_info_dwarf3))(info, section, start, is_eh_frame);
}

void read_frame_table_now(Addr ip) {
   DebugInfo *info = VG_(find_DebugInfo)(VG_(current_DiEpoch)(), ip);
   PutOff *table = info ? take_waiting(info) : NULL;
   if (table && read_from_file(info, table)) {
      ML_(canonicaliseCFI)(info);
      ML_(finish_CFSI_arrays)(info);
   }
   VG_(free)(table);
}
