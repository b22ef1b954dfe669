/* Prints the analysis of each function whose name matches, when its entry is translated. */
#include "features/analysis_log/analysis_log.h"

#include "analysis/printing.h"
#include "base/options.h"
#include "instrument/extensions.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_seqmatch.h"

static const HChar *pattern;

static void print_if_wanted(IRSB *block, Addr ip) {
   (void)block;
   const FunctionShape *function = function_at(ip);
   const HChar *name = NULL;
   if (!function || function->start != ip || function->is_fragment ||
       !VG_(get_fnname)(VG_(current_DiEpoch)(), ip, &name) || !VG_(string_match)(pattern, name))
      return;
   /* The analysis may look up other names, which reuses the core's buffer. */
   HChar *copy = VG_(strdup)("taintcheck.analysis_log", name);
   print_analysis(function, copy);
   VG_(free)(copy);
}

static void parse_pattern(const Flag *flag, const HChar *argument, const HChar *text) {
   (void)flag, (void)argument;
   pattern = text;
}

static void add_flags(void) {
   static const Flag flag = {"--print-analysis",
                             "<pattern>",
                             parse_pattern,
                             NULL,
                             "show the blocks and frame of each function with such a name",
                             FLAG_IS_FOR_DEBUGGING};
   options_add(&flag, 1);
}

static void start(void) {
   static Extension extension = {.at_start_of_run = print_if_wanted};
   if (pattern)
      add_extension(&extension);
}

const Feature analysis_log_feature = {.add_flags = add_flags, .start = start};
