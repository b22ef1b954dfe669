/* Gets each object's table from the layout helper, and tells the user when that fails. */
#include "debuginfo/loading.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"
#include "pub_tool_vki.h"

#include "core/debuginfo.h"

/* A comment is legal anywhere in the XML, but only in ASCII and without "--". */
static void print_xml_comment(HChar *text) {
   for (HChar *next = text; *next; next++)
      if (*next < ' ' || (next[0] == '-' && next[1] == '-'))
         *next = '?';
   VG_(printf_xml)("<!-- %s -->\n", text);
}

/* -q hides a note only if no check is lost, and the runtime's variables are never checked. */
static void note(const Object *object, const HChar *file, const HChar *cause) {
   static HChar text[3 * VKI_PATH_MAX];
   if (object->is_runtime && VG_(clo_verbosity) == 0)
      return;
   const HChar *effect = object->is_runtime ? "Its frames may lack source lines."
                                            : "Locals without it are checked per frame.";
   const HChar *format = "Note: cannot read the debug information of %s: %s. %s";
   VG_(snprintf)(text, sizeof text, format, file, cause, effect);
   if (VG_(clo_xml))
      print_xml_comment(text);
   else
      VG_(umsg)("%s\n", text);
}

static void note_missing_helper(const Object *object, const HChar *file) {
   static HChar cause[2 * VKI_PATH_MAX];
   if (object->is_runtime || cause[0])
      return;
   VG_(snprintf)(cause, sizeof cause, "%s is missing (reinstall taintcheck)", helper_path());
   note(object, file, cause);
}

/* Returns what went wrong, or NULL. */
static const HChar *read_table(const Object *object, const HChar *file, ObjectDebugInfo *info) {
   info->answer = helper_ask(file, !object->is_runtime, VG_(clo_read_inline_info));
   if (info->answer.failure)
      return info->answer.failure;
   if (!table_parse(info->answer.bytes, info->answer.size, &info->table)) {
      helper_release(&info->answer, 0);
      return "it is truncated or corrupt";
   }
   if (info->table.state == DWARF_SPLIT_FILE_MISSING)
      return "a .dwo or dwz file that it names is missing or out of date";
   return info->table.state == DWARF_DAMAGED ? "it is truncated or corrupt" : NULL;
}

ObjectDebugInfo *debug_info_of(Object *object) {
   if (object->debug_info)
      return object->debug_info;
   ObjectDebugInfo *info = VG_(calloc)("debuginfo.object", 1, sizeof *info);
   object->debug_info = info;
   if (!object->has_dwarf)
      return info;

   const HChar *file = object->debug_path ? object->debug_path : object->path;
   if (!helper_is_present()) {
      note_missing_helper(object, file);
      return info;
   }
   const HChar *failure = read_table(object, file, info);
   if (failure)
      note(object, file, failure);
   return info;
}

/* The file may be gone or replaced by the time that a report needs it. */
static void read_at_load(Object *object) {
   if (!object->is_runtime)
      debug_info_of(object);
}

void debuginfo_pre_clo_init(void) { VG_(clo_read_inline_info) = True; }

void debuginfo_init(void) {
   helper_locate();
   objects_on_load(read_at_load);
}
