/* Keeps the names of unloaded libraries for reports. Under --keep-debuginfo=yes the core keeps a
   copy each time that an object is unloaded. We have it keep just one for each file and address,
   and point later stacks at that copy's epoch. Even that is put off until it is needed, since a
   plug-in that is loaded again at the same address supplies the names itself. */
#include "objects/dwarf/unloaded.h"

#include "core/debuginfo.h"
#include "objects/dwarf/lines.h"
#include "objects/dwarf/loading.h"
#include "objects/dwarf/table.h"
#include "objects/object.h"

#include "pub_tool_clientstate.h"
#include "pub_tool_debuginfo.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_options.h"
#include "pub_tool_xarray.h"

enum { MOST_KEPT = 1024 };

typedef struct {
   const Object *object; /* as it was first loaded */
   const Table *table;
   DiEpoch epoch;
   /* 0, or the number of the unloading whose stacks have yet to be pointed at `epoch`. */
   ULong waits_since;
} Kept;

static Kept kept[MOST_KEPT];
static UInt kept_count, waiting_count;
static ULong unloadings;

/* A file that was rebuilt in place has the same inode, but another table. */
static Bool is_same(const Kept *copy, Object *object) {
   return copy->object->start == object->start && copy->object->inode == object->inode &&
          copy->object->device == object->device &&
          (object->is_runtime || copy->table == debug_info_of(object)->table);
}

void name_unloaded_stacks(void) {
   /* The oldest goes first, since its epoch also has the names of objects that were unloaded after
      it. */
   for (; waiting_count; waiting_count--) {
      Kept *oldest = kept;
      for (Kept *copy = kept; copy < kept + kept_count; copy++)
         if (copy->waits_since && (!oldest->waits_since || copy->waits_since < oldest->waits_since))
            oldest = copy;
      oldest->waits_since = 0;
      VG_(archive_ExeContext_in_range)
      (oldest->epoch, oldest->object->start, oldest->object->end - oldest->object->start);
   }
}

static void note_load(Object *object) {
   for (Kept *copy = kept; waiting_count && copy < kept + kept_count; copy++) {
      if (!copy->waits_since || copy->object->end <= object->start ||
          object->end <= copy->object->start)
         continue;
      if (!is_same(copy, object)) {
         name_unloaded_stacks();
         return;
      }
      copy->waits_since = 0;
      waiting_count--;
   }
}

/* The core handles the unmapping right after this, so the flag that we set decides whether it keeps
   a copy. */
static void note_unload(Object *object) {
   VG_(clo_keep_debuginfo) = False;
   for (Kept *copy = kept; copy < kept + kept_count; copy++) {
      if (is_same(copy, object)) {
         waiting_count += !copy->waits_since;
         copy->waits_since = ++unloadings;
         return;
      }
   }
   if (kept_count == MOST_KEPT)
      return;
   kept[kept_count++] = (Kept){object, object->is_runtime ? NULL : debug_info_of(object)->table,
                               VG_(current_DiEpoch)(), 0};
   VG_(clo_keep_debuginfo) = True;
   keep_lines(object);
}

static Bool has_user_chosen(void) {
   for (Word index = 0; index < VG_(sizeXA)(VG_(args_for_valgrind)); index++)
      if (VG_(strstr)(*(HChar **)VG_(indexXA)(VG_(args_for_valgrind), index), "keep-debuginfo="))
         return True;
   return False;
}

void keep_names_init(void) {
   if (has_user_chosen()) {
      objects_on_unload(keep_lines);
      return;
   }
   objects_on_load(note_load);
   objects_on_unload(note_unload);
}
