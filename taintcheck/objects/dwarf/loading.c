/* Gets each object's table of debug information from the DWARF helper, and tells the user when that
   fails. */
#include "objects/dwarf/loading.h"

#include "base/hash.h"
#include "core/debuginfo.h"
#include "objects/dwarf/helper.h"
#include "objects/fingerprint.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"
#include "pub_tool_vki.h"

typedef struct KnownFile {
   struct KnownFile *next;
   ULong identity;
   Table table;
} KnownFile;

static Bool wants_types;

HelperAnswer (*ask_or_reuse)(const HChar *file, ULong fingerprint, HelperQuestion wanted);

void debuginfo_want_types(void) { wants_types = True; }

/* A comment is legal anywhere in the XML, but only in ASCII and without "--". */
static void print_xml_comment(HChar *text) {
   for (HChar *next = text; *next; next++)
      if (*next < ' ' || (next[0] == '-' && next[1] == '-'))
         *next = '?';
   VG_(printf_xml)("<!-- %s -->\n", text);
}

/* -q hides this note only if no check is lost. That is so for the C library and ld.so, whose
   variables are never checked. */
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
static const HChar *read_table(const Object *object, const HChar *file, ULong fingerprint,
                               Table *table) {
   HelperQuestion wanted = {.variables = !object->is_runtime,
                            .inlines = VG_(clo_read_inline_info),
                            .types = wants_types && !object->is_runtime};
   HelperAnswer answer =
      ask_or_reuse ? ask_or_reuse(file, fingerprint, wanted) : helper_ask(file, wanted);
   if (answer.failure)
      return answer.failure;
   if (!table_parse(answer.bytes, answer.size, table)) {
      helper_release(&answer);
      return "it is truncated or corrupt";
   }
   if (table->state == DWARF_SPLIT_FILE_MISSING)
      return "a .dwo or dwz file that it names is missing or out of date";
   if (table->state == DWARF_SPLIT_UNSUPPORTED)
      return "libdw cannot follow dwz -5, or -fsplit-dwarf-inlining in DWARF 4";
   return table->state == DWARF_DAMAGED ? "it is truncated or corrupt" : NULL;
}

/* A library that is loaded again at another address reuses its table, with no second run of the
   helper and no second note. The path is part of the key, since a .dwo file is looked for beside
   it. */
static const Table *table_for(Object *object, const HChar *file) {
   static KnownFile *known_files;
   ULong fingerprint = file == object->path ? fingerprint_of(object) : fingerprint_of_file(file);
   ULong identity = hash_bytes(fingerprint, file, VG_(strlen)(file));
   for (const KnownFile *known = known_files; known && fingerprint; known = known->next)
      if (known->identity == identity)
         return &known->table;

   KnownFile *known = VG_(malloc)("debuginfo.file", sizeof *known);
   *known = (KnownFile){.next = known_files, .identity = identity};
   known_files = known;
   const HChar *failure = object->has_dwarf ? read_table(object, file, fingerprint, &known->table)
                                            : object->rejected_debug_file.fault;
   if (failure)
      note(object, file, failure);
   return &known->table;
}

/* After one failure the servers are left alone, or each library would wait for its own timeout. */
HChar *ask_servers_for(const HChar *build_id) {
   static Bool have_failed;
   Table table;
   if (have_failed || !helper_is_present() || helper_must_wait())
      return NULL;
   HelperAnswer answer = helper_ask(build_id, (HelperQuestion){.fetches = True});
   if (answer.failure || !table_parse(answer.bytes, answer.size, &table))
      return NULL;
   const HChar *text = table.strings + (table.counts[PART_STRINGS] > 1);
   have_failed = table.state != DWARF_WHOLE;
   HChar *path = *text && !have_failed ? VG_(strdup)("debuginfo.fetched", text) : NULL;
   if (have_failed)
      note(&(Object){0}, "stripped files from the servers in DEBUGINFOD_URLS", text);
   helper_release(&answer);
   return path;
}

const Table *table_with_types(Object *object) {
   ObjectDebugInfo *info = debug_info_of(object);
   if (info->table_with_types)
      return info->table_with_types;
   Table *table = VG_(calloc)("debuginfo.types", 1, sizeof *table);
   if (object->has_dwarf && helper_is_present() && !helper_must_wait()) {
      HelperAnswer answer = helper_ask(object->debug_path ? object->debug_path : object->path,
                                       (HelperQuestion){.variables = True, .all_types = True});
      if (!answer.failure && !table_parse(answer.bytes, answer.size, table))
         helper_release(&answer);
   }
   info->table_with_types = table;
   return table;
}

static void put_off(Object *object) {
   object->debug_info->is_put_off = True;
   if (object->is_main || (!object->is_runtime && VG_(clo_verbosity) > 0))
      note(object, object->path,
           "a new PID namespace has no process yet, so it must wait for a fork");
}

void read_what_was_put_off(ThreadId tid) {
   (void)tid;
   for (Object *object = next_object(NULL); object; object = next_object(object)) {
      if (!object->debug_info || !object->debug_info->is_put_off)
         continue;
      object->debug_info = NULL;
      if (!object->is_runtime)
         debug_info_of(object);
   }
}

ObjectDebugInfo *debug_info_of(Object *object) {
   static const Table empty;
   if (object->debug_info)
      return object->debug_info;
   ObjectDebugInfo *info = VG_(malloc)("debuginfo.object", sizeof *info);
   *info = (ObjectDebugInfo){.table = &empty};
   object->debug_info = info;

   const HChar *file = object->debug_path ? object->debug_path : object->path;
   if (object->has_dwarf && helper_is_present() && helper_must_wait())
      put_off(object);
   else if (object->has_dwarf && helper_is_present())
      info->table = table_for(object, file);
   else if (object->has_dwarf)
      note_missing_helper(object, file);
   else if (object->rejected_debug_file.path)
      table_for(object, object->rejected_debug_file.path);
   return info;
}
