/* Registers the tool with Valgrind's core, and lists its kinds of area and its features. */
#include "allowances.h"
#include "areas/area.h"
#include "areas/globals/globals.h"
#include "areas/globals/thread_locals.h"
#include "areas/heap/heap.h"
#include "areas/mappings/describe.h"
#include "areas/stack/stack.h"
#include "backend/trace_heads.h"
#include "base/options.h"
#include "base/stats.h"
#include "check/allowance.h"
#include "check/origins.h"
#include "check/unset.h"
#include "core/versions.h"
#include "features/analysis_log/analysis_log.h"
#include "features/cache/cache.h"
#include "features/containers/containers.h"
#include "features/debugging/debugging.h"
#include "features/feature.h"
#include "features/hardware/hardware.h"
#include "features/holders/holders.h"
#include "features/leaks/leaks.h"
#include "features/limited/limited.h"
#include "features/members/members.h"
#include "features/pools/describe.h"
#include "features/pools/requests.h"
#include "features/strict/strict.h"
#include "features/survey/survey.h"
#include "features/values/values.h"
#include "instrument/instrument.h"
#include "instrument/translate.h"
#include "kernel/events.h"
#include "kernel/shadow_release.h"
#include "kernel/suite_launch.h"
#include "kernel/syscalls.h"
#include "marks/address_space.h"
#include "marks/table.h"
#include "marks/threads.h"
#include "objects/dwarf/unloaded.h"
#include "objects/dwarf/variables.h"
#include "objects/unwind.h"
#include "report/errors.h"
#include "report/memcheck_flags.h"
#include "report/precision.h"
#include "services/allocation.h"
#include "services/python.h"

#include "pub_tool_basics.h"
#include "pub_tool_options.h"

static const AreaClass *const area_classes[AREA_KIND_COUNT] = {
   [AREA_HEAP] = &heap_areas,        [AREA_LOCAL] = &local_areas,
   [AREA_GLOBAL] = &global_areas,    [AREA_THREAD_LOCAL] = &thread_local_areas,
   [AREA_CHUNK] = &chunk_areas,      [AREA_MEMBER] = &member_areas,
   [AREA_ELEMENTS] = &element_areas, [AREA_MAPPING] = &mapping_areas,
};

/* This order is that of their flags in --help, and of their summaries at exit. */
static const Feature *const features[] = {
   &hardware_feature,     &leaks_feature,
   &limited_feature,      &strict_feature,
   &members_feature,      &containers_feature,
   &values_feature,       &pools_feature,
   &holders_feature,      &cache_feature,
   &debugging_feature,    &survey_feature,
   &analysis_log_feature, NULL,
};

#define FOR_EACH_FEATURE(hook)                                                                     \
   for (const Feature *const *feature = features; *feature; feature++)                             \
      if ((*feature)->hook)

static void post_clo_init(void) {
   address_space_init();
   mark_table_init();
   areas_start(area_classes);
   translation_init();
   FOR_EACH_FEATURE(start)
      (*feature)->start();
   debuginfo_init();
   allocation_init();
   python_note_init();
   note_ignored_flags();
   unwind_with_core = options.fast_paths == FAST_PATHS_NONE;
}

static Bool handle_request(ThreadId tid, UWord *args, UWord *result) {
   FOR_EACH_FEATURE(handle_request)
      if ((*feature)->handle_request(tid, args, result))
         return True;
   return False;
}

static void print_statistics(void) {
   stats_print();
   allowances_print_counts();
}

static void finish(Int exit_code) {
   (void)exit_code;
   name_unloaded_stacks();
   print_precision();
   FOR_EACH_FEATURE(finish)
      (*feature)->finish();
   list_flags_for_suite();
   if (VG_(clo_stats))
      print_statistics();
}

static void pre_clo_init(void) {
   VG_(details_name)("Taintcheck");
   VG_(details_version)(PACKAGE_VERSION);
   VG_(details_description)("a detector of illegal memory accesses");
   VG_(details_copyright_author)("Copyright (C) 2026, and GNU GPL'd, by the taintcheck authors.");
   VG_(details_bug_reports_to)("the taintcheck maintainers");
   VG_(details_avg_translation_sizeB)(500);

   VG_(basic_tool_funcs)(post_clo_init, instrument, finish);
   need_core_errors();
   watch_discards();
   VG_(needs_client_requests)(handle_request);
   VG_(needs_print_stats)(print_statistics);
   debuginfo_pre_clo_init();
   options_register();
   memcheck_flags_add();
   suite_flags_register();
   allowances_register();
   FOR_EACH_FEATURE(add_flags)
      (*feature)->add_flags();
   errors_register((Surveyors){survey_with_origin, describe_origin});
   events_register();
   thread_tags_register();
   shadow_release_init();
   syscalls_register();
}

VG_DETERMINE_INTERFACE_VERSION(pre_clo_init)
