/* Holds the table of the flags that belong to no feature. Parses the flags of all tables, and
   prints them for --help. */
#include "base/options.h"

#include "base/hash.h"

#include "pub_tool_clientstate.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"
#include "pub_tool_replacemalloc.h"
#include "pub_tool_tooliface.h"

Options options = {
   .check_stack = True,
   .check_globals = True,
   .check_scopes = True,
   .check_mappings = True,
   .check_unset = UNSET_VALUES,
   .partial_loads_ok = True,
   .show_mismatched_frees = True,
   .malloc_fill = -1,
   .free_fill = -1,
   .fast_paths = FAST_PATHS_ALL,
   .second_tier = TRACES_IF_HOT,
   .leak_check = LEAKS_SUMMARY,
};

Int choice_of(const Flag *flag, const HChar *argument, const HChar *text) {
   const HChar *choice = flag->values;
   for (Int index = 0; *choice; index++) {
      SizeT length = VG_(strcspn)(choice, "|");
      if (length == VG_(strlen)(text) && VG_(strncmp)(choice, text, length) == 0)
         return index;
      choice += length + (choice[length] == '|');
   }
   VG_(fmsg_bad_option)(argument, "%s takes one of %s.\n", flag->name, flag->values);
   return -1;
}

void parse_choice(const Flag *flag, const HChar *argument, const HChar *text) {
   Int choice = choice_of(flag, argument, text);
   if (choice >= 0)
      *flag->value = choice;
}

static void parse_alignment(const Flag *flag, const HChar *argument, const HChar *text) {
   (void)flag, (void)text;
   VG_(replacement_malloc_process_cmd_line_option)(argument);
}

static void parse_byte(const Flag *flag, const HChar *argument, const HChar *text) {
   HChar *end = NULL;
   Long byte = VG_(strtoll16)(text, &end);
   if (end == text || *end || byte < 0 || byte > 0xFF)
      VG_(fmsg_bad_option)(argument, "%s takes a hexadecimal byte, 00 to ff.\n", flag->name);
   *flag->value = (Int)byte;
}

static const Flag common_flags[] = {
   {"--check-stack", "no|yes", parse_choice, &options.check_stack, "give locals marks [yes]",
    FLAG_CHANGES_CODE},
   {"--check-globals", "no|yes", parse_choice, &options.check_globals,
    "give globals and thread-locals marks [yes]", FLAG_CHANGES_CODE},
   {"--check-scopes", "no|yes", parse_choice, &options.check_scopes,
    "report use after the end of a block or a temporary [yes]", FLAG_CHANGES_CODE},
   {"--check-mappings", "no|yes", parse_choice, &options.check_mappings,
    "give the results of mmap, mremap and shmat marks [yes]", False},
   {"--undef-value-errors", "no|pointers|yes", parse_choice, &options.check_unset,
    "report the use of values that were never set [yes]", FLAG_CHANGES_CODE},
   {"--partial-loads-ok", "no|yes", parse_choice, &options.partial_loads_ok,
    "allow aligned loads that are partly inside [yes]", False},
   {"--show-mismatched-frees", "no|yes", parse_choice, &options.show_mismatched_frees,
    "report a free that does not match its allocator [yes]", FLAG_IS_DYNAMIC},
   {"--malloc-fill", "<hexnumber>", parse_byte, &options.malloc_fill,
    "fill new blocks with this byte", False},
   {"--free-fill", "<hexnumber>", parse_byte, &options.free_fill,
    "fill freed blocks with this byte", False},
   {"--alignment", "<number>", parse_alignment, NULL, "the least alignment of a block [16]", False},
   {"--xml-protocol-tool", "taintcheck|memcheck", parse_choice, &options.xml_says_memcheck,
    "the tool that XML output names [taintcheck]", False},
   {"--fast-paths", "no|ir|yes", parse_choice, &options.fast_paths,
    "no: call the slow path for every access; ir: use no machine code of our own [yes]",
    FLAG_IS_FOR_DEBUGGING | FLAG_CHANGES_CODE},
   {"--second-tier", "no|yes|always", parse_choice, &options.second_tier,
    "translate hot paths again, as traces; always: take all code to be hot [yes]",
    FLAG_IS_FOR_DEBUGGING},
   {"--verify-passes", "no|yes", parse_choice, &options.verify_passes,
    "check the result of each pass of a translation [no]",
    FLAG_IS_FOR_DEBUGGING | FLAG_CHANGES_CODE},
};

#define MAX_FLAGS 128
static const Flag *flags[MAX_FLAGS + 1];

void options_add(const Flag *table, UInt count) {
   static UInt added;
   tl_assert(added + count <= MAX_FLAGS);
   for (UInt index = 0; index < count; index++) {
      const Flag *flag = flags[added++] = &table[index];
      if (flag->traits & FLAG_CHANGES_CODE)
         tl_assert(flag->value && !(flag->traits & FLAG_IS_DYNAMIC));
   }
}

ULong hash_of_flags_that_change_code(void) {
   ULong hash = 0;
   for (const Flag **next = flags; *next; next++)
      if ((*next)->traits & FLAG_CHANGES_CODE)
         hash = mix_in(hash, *(*next)->value);
   return hash;
}

static Bool parse_flag(const HChar *argument) {
   for (const Flag **next = flags; *next; next++) {
      const Flag *flag = *next;
      SizeT length = VG_(strlen)(flag->name);
      Bool is_named = VG_(strncmp)(argument, flag->name, length) == 0 && argument[length] == '=';
      Clo_Mode modes = flag->traits & FLAG_IS_DYNAMIC ? cloPD : cloP;
      if (VG_(check_clom)(modes, argument, flag->name, is_named)) {
         flag->parse(flag, argument, argument + length + 1);
         return True;
      }
   }
   return False;
}

static void print_flags(Bool for_debugging) {
   enum { HELP_COLUMN = 38 };
   for (const Flag **next = flags; *next; next++) {
      const Flag *flag = *next;
      if (!flag->help || (flag->traits & FLAG_IS_FOR_DEBUGGING) != for_debugging)
         continue;
      UInt column = VG_(printf)("    %s=%s", flag->name, flag->values);
      do
         VG_(printf)(" ");
      while (++column < HELP_COLUMN);
      VG_(printf)("%s\n", flag->help);
   }
}

static void print_usage(void) {
   print_flags(False);
   VG_(printf)
   ("\n  To check every program that a command starts, see: taintcheck --suite --help\n");
}

static void print_debug_usage(void) { print_flags(True); }

/* The core skips a flag that names another tool, but "--memcheck:flag" is meant for us too. */
static void adopt_memcheck_prefix(void) {
   static const HChar prefix[] = "--memcheck:";
   for (Word index = 0; index < VG_(sizeXA)(VG_(args_for_valgrind)); index++) {
      HChar **argument = VG_(indexXA)(VG_(args_for_valgrind), index);
      if (VG_(strncmp)(*argument, prefix, sizeof prefix - 1) != 0)
         continue;
      HChar *ours = VG_(malloc)("taintcheck.flag", VG_(strlen)(*argument) + sizeof "--taintcheck:");
      VG_(sprintf)(ours, "--taintcheck:%s", *argument + sizeof prefix - 1);
      *argument = ours;
   }
}

void options_register(void) {
   adopt_memcheck_prefix();
   options_add(common_flags, sizeof common_flags / sizeof *common_flags);
   VG_(needs_command_line_options)(parse_flag, print_usage, print_debug_usage);
}
