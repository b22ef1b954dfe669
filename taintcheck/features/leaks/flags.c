/* The leak check's flags, whose names, values and defaults are Memcheck's. */
#include "features/leaks/flags.h"

#include "features/leaks/heuristics.h"
#include "features/leaks/records.h"
#include "features/leaks/threads.h"
#include "report/leak_kind.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_options.h"
#include "pub_tool_tooliface.h"

static Int shown_kinds = SERIOUS_LEAK_KINDS;
static Int error_kinds = SERIOUS_LEAK_KINDS;
static Int heuristics = ALL_HEURISTICS;

static void parse_detail(const Flag *flag, const HChar *argument, const HChar *text) {
   Int choice = choice_of(flag, argument, text);
   if (choice >= 0)
      options.leak_check = VG_MIN(choice, LEAKS_FULL);
}

static void parse_set(const Flag *flag, const HChar *argument, const HChar *text) {
   const HChar *names = flag->value == &heuristics ? HEURISTIC_NAMES : LEAK_KIND_NAMES;
   UInt set = 0;
   if (VG_(parse_enum_set)(names, True, text, &set))
      *flag->value = (Int)set;
   else
      VG_(fmsg_bad_option)(argument, "%s takes all, none, or some of %s.\n", flag->name, names);
}

static void parse_reachable(const Flag *flag, const HChar *argument, const HChar *text) {
   Int is_shown = choice_of(flag, argument, text);
   if (is_shown >= 0)
      shown_kinds = is_shown ? (Int)ALL_LEAK_KINDS : shown_kinds & ~(1 << LEAK_REACHABLE);
}

static void parse_possible(const Flag *flag, const HChar *argument, const HChar *text) {
   Int is_shown = choice_of(flag, argument, text);
   if (is_shown >= 0)
      shown_kinds = (shown_kinds & ~(1 << LEAK_POSSIBLE)) | is_shown << LEAK_POSSIBLE;
}

static const Flag flags[] = {
   {"--leak-check", "no|summary|full|yes", parse_detail, NULL, "search for leaks at exit [summary]",
    FLAG_IS_DYNAMIC},
   {"--show-leak-kinds", "<kinds>", parse_set, &shown_kinds,
    "the kinds of leak to show [definite,possible]", FLAG_IS_DYNAMIC},
   {"--errors-for-leak-kinds", "<kinds>", parse_set, &error_kinds,
    "the kinds that are errors [definite,possible]", FLAG_IS_DYNAMIC},
   {"--show-reachable", "no|yes", parse_reachable, NULL, "yes: show every kind [no]",
    FLAG_IS_DYNAMIC},
   {"--show-possibly-lost", "no|yes", parse_possible, NULL, "show possible leaks [yes]",
    FLAG_IS_DYNAMIC},
   {"--leak-check-heuristics", "<names>", parse_set, &heuristics,
    "for interior pointers with no mark [all]", FLAG_IS_DYNAMIC},
   {"--leak-resolution", "low|med|high", parse_choice, &leak_resolution,
    "join leaks by 2, 4 or all frames [high]", 0},
};

static void add_flags(void) { options_add(flags, sizeof flags / sizeof *flags); }

LeakSearch search_from_flags(void) {
   /* To the suite, every leak that it is shown is a finding. */
   return (LeakSearch){.detail = options.leak_check,
                       .shown_kinds = options.is_in_suite ? error_kinds : shown_kinds,
                       .error_kinds = error_kinds,
                       .heuristics = heuristics};
}

Bool is_final_search_wanted(void) {
   Bool has_summary = VG_(clo_verbosity) > 0 && !VG_(clo_xml);
   if (options.leak_check == LEAKS_FULL)
      return has_summary || shown_kinds || error_kinds;
   return options.leak_check == LEAKS_SUMMARY && has_summary;
}

void ask_runtime_to_free(void) {
   if ((VG_(clo_verbosity) == 0 || options.is_in_suite) && !is_final_search_wanted())
      return;
   VG_(needs_libc_freeres)();
   VG_(needs_cxx_freeres)();
}

static void start(void) {
   VG_(track_pre_thread_ll_exit)(forget_stack_of);
   /* As under Memcheck: XML has no summary. The suite's XML is not the user's choice. */
   if (VG_(clo_xml) && !options.is_in_suite)
      options.leak_check = LEAKS_FULL;
   ask_runtime_to_free();
}

const Feature leaks_feature = {add_flags, start, leaks_handle_request, leaks_finish};
