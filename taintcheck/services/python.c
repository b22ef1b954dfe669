/* Python cuts its small objects from large mappings, and so do its extensions through PyMem_Malloc.
   They have no marks, unless PYTHONMALLOC sends each of them to malloc. */
#include "services/python.h"

#include "objects/image.h"
#include "objects/object.h"
#include "objects/symbol_table.h"
#include "report/output.h"
#include "report/text.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_options.h"

static Bool is_python(Object *object) {
   return (object->is_main || text_after(object->soname, "libpython")) &&
          exported_variable(image_of(object), "PyBaseObject_Type") &&
          object_exports(object, "PyMem_RawMalloc");
}

/* The module in NAME.cpython-311-x86_64-linux-gnu.so starts with PyInit_NAME. Python's own modules
   lie in lib-dynload. */
static Bool is_foreign_extension(Object *object) {
   const HChar *last_slash = VG_(strrchr)(object->path, '/');
   HChar name[256];
   VG_(snprintf)(name, sizeof name, "PyInit_%s", last_slash ? last_slash + 1 : object->path);
   name[VG_(strcspn)(name, ".")] = '\0';
   return !VG_(strstr)(object->path, "/lib-dynload/") && object_exports(object, name);
}

/* Under -q the note waits for an extension, which is what people check Python for. */
static void note_object(Object *object) {
   static Bool has_python, has_noted;
   has_python = has_python || is_python(object);
   if (!has_python || has_noted || (VG_(clo_verbosity) == 0 && !is_foreign_extension(object)))
      return;
   has_noted = True;
   print_note(True, "Python's own allocator hides faults in its objects and in memory from "
                    "PyMem_Malloc. Set PYTHONMALLOC=malloc to check them.");
}

void python_note_init(void) {
   const HChar *allocator = VG_(getenv)("PYTHONMALLOC");
   if (!allocator || !text_after(allocator, "malloc"))
      objects_on_load(note_object);
}
