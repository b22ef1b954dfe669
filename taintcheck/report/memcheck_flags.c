/* Parses the flags that exist for compatibility with Memcheck. A script written for Memcheck must
   run unchanged, so even a flag that means nothing here is accepted. */
#include "report/memcheck_flags.h"

#include "base/options.h"
#include "report/output.h"
#include "report/text.h"

#include "pub_tool_clientstate.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"
#include "pub_tool_rangemap.h"

Int realloc_zero_bytes_frees = -1;

static RangeMap *ignored_ranges;
/* The ignored flags that were given. Each is listed once, so they all fit. */
static HChar ignored_names[512];

void set_range_ignored(Range range, Bool is_ignored) {
   if (!ignored_ranges)
      ignored_ranges = VG_(newRangeMap)(VG_(malloc), "taintcheck.ignored", VG_(free), False);
   Addr last = range.start + VG_MIN(range.size - 1, ~range.start);
   if (range.size)
      VG_(bindRangeMap)(ignored_ranges, range.start, last, is_ignored);
}

Bool is_ignored_address(Addr addr) {
   UWord first = 0, last = 0, is_ignored = False;
   if (ignored_ranges)
      VG_(lookupRangeMap)(&first, &last, &is_ignored, ignored_ranges, addr);
   return is_ignored;
}

static Bool read_ranges(const HChar *text, Bool applies) {
   do {
      Addr first = 0, last = 0;
      if (!VG_(parse_Addr)(&text, &first) || *text++ != '-' || !VG_(parse_Addr)(&text, &last) ||
          last < first || (*text && *text != ','))
         return False;
      if (applies)
         set_range_ignored((Range){first, VG_MAX(last - first, last - first + 1)}, True);
   } while (*text++);
   return True;
}

static void parse_ranges(const Flag *flag, const HChar *argument, const HChar *text) {
   if (read_ranges(text, False))
      read_ranges(text, True);
   else
      VG_(fmsg_bad_option)(argument, "%s takes ranges such as 0x1000-0x1fff.\n", flag->name);
}

static Range ignored_depths;

Bool is_ignored_depth(SizeT depth) { return range_holds(ignored_depths, depth, 1); }

static void parse_depths(const Flag *flag, const HChar *argument, const HChar *text) {
   HChar *middle = NULL, *end = NULL;
   ULong deepest = VG_(strtoull10)(text, &middle);
   ULong highest = middle != text && *middle == '-' ? VG_(strtoull10)(middle + 1, &end) : 0;
   if (!end || end == middle + 1 || *end)
      VG_(fmsg_bad_option)(argument, "%s takes two distances, such as 8192-4096.\n", flag->name);
   else
      ignored_depths =
         (Range){VG_MIN(highest, deepest), VG_MAX(highest, deepest) - VG_MIN(highest, deepest) + 1};
}

static void remember(const HChar *name) {
   HChar item[40];
   SizeT length = VG_(sprintf)(item, " %s", name);
   for (const HChar *at = VG_(strstr)(ignored_names, item); at; at = VG_(strstr)(at + 1, item))
      if (at[length] != '-')
         return;
   VG_(strcat)(ignored_names, item);
}

static void print_ignored(void) {
   if (ignored_names[0])
      print_note(False, "ignoring flags of Memcheck that have no effect here:%s", ignored_names);
   ignored_names[0] = '\0';
}

static void ignore(const Flag *flag, const HChar *argument, const HChar *text) {
   if (flag->values[0] != '<' && choice_of(flag, argument, text) < 0)
      return;
   remember(flag->name);
   if (VG_(Clo_Mode)() == cloD)
      print_ignored();
}

#define IGNORED(name, values, traits)                                                              \
   { name, values, ignore, NULL, NULL, traits }

static const Flag flags[] = {
   {"--ignore-ranges", "0xPP-0xQQ,...", parse_ranges, NULL, "report no access to these addresses",
    FLAG_IS_DYNAMIC},
   {"--ignore-range-below-sp", "<number>-<number>", parse_depths, NULL,
    "report no store that far below the stack pointer", FLAG_IS_DYNAMIC},
   {"--realloc-zero-bytes-frees", "no|yes", parse_choice, &realloc_zero_bytes_frees,
    "realloc(p, 0) frees and returns NULL [as the program's C library does]", 0},
   IGNORED("--track-origins", "no|yes", 0),
   IGNORED("--expensive-definedness-checks", "no|auto|yes", 0),
   IGNORED("--freelist-vol", "<number>", FLAG_IS_DYNAMIC),
   IGNORED("--freelist-big-blocks", "<number>", FLAG_IS_DYNAMIC),
   IGNORED("--workaround-gcc296-bugs", "no|yes", 0),
   IGNORED("--keep-stacktraces", "alloc|free|alloc-and-free|alloc-then-free|none", 0),
   IGNORED("--show-realloc-size-zero", "no|yes", FLAG_IS_DYNAMIC),
   IGNORED("--trace-malloc", "no|yes", 0),
   IGNORED("--xtree-leak", "no|yes", 0),
   IGNORED("--xtree-leak-file", "<file>", 0),
   IGNORED("--xtree-memory", "none|allocs|full", 0),
   IGNORED("--xtree-memory-file", "<file>", 0),
   IGNORED("--xtree-compress-strings", "no|yes", 0),
};

void memcheck_flags_add(void) { options_add(flags, sizeof flags / sizeof *flags); }

void note_ignored_flags(void) {
   /* The core consumes --redzone-size itself, so we look for it on the command line. */
   for (Word index = 0; index < VG_(sizeXA)(VG_(args_for_valgrind)); index++) {
      const HChar *word = *(HChar **)VG_(indexXA)(VG_(args_for_valgrind), index);
      if (text_after(word, "--redzone-size=") || text_after(word, "--taintcheck:redzone-size="))
         remember("--redzone-size");
   }
   print_ignored();
}
