/* Loads suppression files. The core's own reader takes only this tool's entries, and only in ASCII.
   So we parse each file, and give the core a translated copy in memory. The copy has a kind line of
   our own, which suppression_recognise reads:

      Taintcheck:KIND LEAK_KINDS SKIPS_RESIZING EXTRA_LINES PARAMETER

   -s prints each entry's line number, so every name stays on its line. EXTRA_LINES tells the core
   not to count the entries that memcheck_frames.c adds. */
#include "core/errors.h"
#include "core/syscalls.h"
#include "core/versions.h"
#include "report/memcheck_frames.h"
#include "report/suppression_file.h"
#include "report/suppressions.h"
#include "report/text.h"

#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"
#include "pub_tool_vkiscnums.h"

#define OWNER "taintcheck.suppressions"
#define LARGEST_FILE (64L << 20)

typedef struct {
   XArray *text;
   UInt lines;
} Copy;

static Int extra_lines;

static XArray *new_bytes(void) { return VG_(newXA)(VG_(malloc), OWNER, VG_(free), 1); }

static UInt lines_in(const Suppression *entry) { return entry->frame_count + 4; }

static void write_entry(Copy *copy, const Suppression *entry, UInt lines_added) {
   XArray *text = copy->text;
   VG_(xaprintf)(text, "{\n%s\n", entry->name);
   if (entry->kind == SUPPRESS_CORE_ERROR) {
      VG_(xaprintf)(text, "CoreError:");
   } else {
      VG_(xaprintf)(text, "Taintcheck:%u %u ", entry->kind, entry->leak_kinds);
      VG_(xaprintf)(text, "%d %u ", entry->skips_resizing, lines_added);
   }
   VG_(xaprintf)(text, "%s\n", entry->detail);
   for (UInt index = 0; index < entry->frame_count; index++)
      VG_(xaprintf)(text, "%s\n", entry->frames[index]);
   VG_(xaprintf)(text, "}\n");
}

static void copy_counterpart(const Suppression *entry, void *copy) {
   write_entry(copy, entry, lines_in(entry));
}

/* The core keeps only an entry's first --num-callers frames, and ends the run if they are all
   "...". */
static Bool is_usable(const Suppression *entry) {
   for (UInt index = 0; index < entry->frame_count && (Int)index < VG_(clo_backtrace_size); index++)
      if (!text_equals(entry->frames[index], "..."))
         return True;
   return False;
}

static void copy_entry(const Suppression *entry, void *context) {
   Copy *copy = context;
   if (!is_usable(entry))
      return;
   for (; copy->lines + 2 < entry->line; copy->lines++)
      VG_(xaprintf)(copy->text, "\n");
   if (entry->kind != SUPPRESS_CORE_ERROR)
      for_each_counterpart(entry, copy_counterpart, copy);
   write_entry(copy, entry, 0);
   copy->lines += lines_in(entry);
}

Bool suppression_recognise(const HChar *kind_line, Supp *suppression) {
   SuppressionDetails *details = VG_(calloc)(OWNER, 1, sizeof *details);
   HChar *rest = NULL;
   VG_(set_supp_kind)(suppression, (SuppKind)VG_(strtoll10)(kind_line, &rest));
   details->leak_kinds = VG_(strtoll10)(rest, &rest);
   details->skips_resizing = VG_(strtoll10)(rest, &rest);
   extra_lines = (Int)VG_(strtoll10)(rest, &rest);
   VG_(set_supp_string)(suppression, VG_(strdup)(OWNER, *rest ? rest + 1 : rest));
   VG_(set_supp_extra)(suppression, details);
   return True;
}

Bool suppression_read_extra(Int fd, HChar **line, SizeT *room, Int *line_number,
                            Supp *suppression) {
   (void)fd, (void)line, (void)room, (void)suppression;
   *line_number -= extra_lines;
   extra_lines = 0;
   return True;
}

/* The file may be a pipe. Returns why it cannot be read, or NULL. */
static const HChar *read_file(const HChar *path, XArray *bytes) {
   SysRes file = VG_(open)(path, VKI_O_RDONLY, 0);
   if (sr_isError(file))
      return VG_(strerror)(sr_Err(file));
   HChar part[8192];
   Int count = 0;
   while (VG_(sizeXA)(bytes) <= LARGEST_FILE &&
          (count = VG_(read)((Int)sr_Res(file), part, sizeof part)) > 0)
      VG_(addBytesToXA)(bytes, part, count);
   VG_(close)((Int)sr_Res(file));
   return count < 0 ? VG_(strerror)(-count) : count ? "It is larger than 64 MB" : NULL;
}

static Malformation translate(XArray *bytes, Copy *copy) {
   static HChar faulty_line[200];
   void *contents = NULL;
   Word size = 0;
   VG_(getContentsXA_UNSAFE)(bytes, &contents, &size);
   HChar *text = VG_(malloc)(OWNER, decoded_room(size));
   SizeT length = text_decode(contents, size, text);
   Malformation fault = parse_suppressions(text, length, CORE_SUPPRESSION_KINDS, copy_entry, copy);
   VG_(snprintf)(faulty_line, sizeof faulty_line, "%s", fault.cause ? fault.text : "");
   fault.text = faulty_line;
   VG_(free)(text);
   return fault;
}

/* Has the core load the copy from a memfd. Returns why that failed, or NULL. */
static const HChar *hand_to_core(const HChar *path, XArray *text) {
   void *contents = NULL;
   Word size = 0;
   VG_(getContentsXA_UNSAFE)(text, &contents, &size);
   SysRes file = raw_syscall(__NR_memfd_create, (UWord)OWNER, 0, 0, 0);
   if (sr_isError(file))
      return VG_(strerror)(sr_Err(file));
   Int fd = (Int)sr_Res(file);
   Bool is_written = size == 0 || VG_(write)(fd, contents, (Int)size) == size;
   if (is_written) {
      HChar link[48];
      VG_(sprintf)(link, "/proc/thread-self/fd/%d", fd);
      load_suppressions_as(link, path);
   }
   VG_(close)(fd);
   return is_written ? NULL : "There is no room for its copy in memory: see 'ulimit -f'";
}

/* A file that is refused adds no entry. */
static Bool load(const HChar *path) {
   XArray *bytes = new_bytes();
   Copy copy = {new_bytes(), 0};
   const HChar *failure = read_file(path, bytes);
   Malformation fault = failure ? (Malformation){0} : translate(bytes, &copy);
   if (!failure && !fault.cause)
      failure = hand_to_core(path, copy.text);
   VG_(deleteXA)(bytes);
   VG_(deleteXA)(copy.text);

   if (failure)
      VG_(umsg)("Cannot read suppressions file %s: %s\n", path, failure);
   if (fault.cause)
      VG_(umsg)("Malformed suppressions file %s:%u: %s\n", path, fault.line, fault.cause);
   if (fault.cause && *fault.text)
      VG_(umsg)("   %s\n", fault.text);
   return !failure && !fault.cause;
}

/* A bad file ends the run at start-up, but not once the program is running. */
void on_suppression_file(const HChar *path, Bool has_started) {
   if (!has_started && VG_(clo_verbosity) > 1)
      VG_(dmsg)("Reading suppressions file: %s\n", path);
   if (load(path) || has_started)
      return;
   if (VG_(clo_xml))
      VG_(printf_xml)("</valgrindoutput>\n");
   VG_(exit)(1);
}
