/* Registers the tool with Valgrind's core. */
#include "areas/area.h"
#include "areas/heap.h"
#include "check/allocation.h"
#include "check/events.h"
#include "check/syscalls.h"
#include "core/versions.h"
#include "debugging/debugging.h"
#include "debuginfo/variables.h"
#include "hardware/hardware.h"
#include "instrument/instrument.h"
#include "instrument/lowering.h"
#include "leaks/leaks.h"
#include "limited/limited.h"
#include "marks/history.h"
#include "members/members.h"
#include "objects/unwind.h"
#include "options.h"
#include "pools/requests.h"
#include "report/errors.h"
#include "report/memcheck_flags.h"
#include "report/precision.h"
#include "stats.h"
#include "strict/strict.h"

#include "pub_tool_options.h"

static void post_clo_init(void) {
   address_space_init();
   mark_table_init();
   areas_init();
   members_init();
   debuginfo_init();
   allocation_init();
   lowering_init();
   hardware_init();
   leaks_init();
   watchpoints_init();
   note_ignored_flags();
   unwind_with_core = options.fast_paths == FAST_PATHS_NONE;
}

static IRSB *translate(VgCallbackClosure *closure, IRSB *block, const VexGuestLayout *layout,
                       const VexGuestExtents *code, const VexArchInfo *host, IRType guest_word,
                       IRType host_word) {
   return instrument(closure, hardware_observe_block(block), layout, code, host, guest_word,
                     host_word);
}

static Bool handle_request(ThreadId tid, UWord *args, UWord *result) {
   return chunk_handle_request(tid, args, result) || memory_handle_request(tid, args, result) ||
          leaks_handle_request(tid, args, result) || pointer_handle_request(tid, args, result) ||
          monitor_handle_request(tid, args, result);
}

static void finish(Int exit_code) {
   (void)exit_code;
   hardware_print();
   print_precision();
   leaks_finish();
   limited_print();
   if (VG_(clo_stats))
      stats_print();
}

static void pre_clo_init(void) {
   VG_(details_name)("Taintcheck");
   VG_(details_version)(PACKAGE_VERSION);
   VG_(details_description)("a detector of illegal memory accesses");
   VG_(details_copyright_author)("Copyright (C) 2026, and GNU GPL'd, by the taintcheck authors.");
   VG_(details_bug_reports_to)("the taintcheck maintainers");
   VG_(details_avg_translation_sizeB)(500);
   VG_(basic_tool_funcs)(post_clo_init, translate, finish);
   VG_(needs_final_IR_tidy_pass)(lower_block);
   need_core_errors();
   VG_(needs_client_requests)(handle_request);
   VG_(needs_print_stats)(stats_print);
   debuginfo_pre_clo_init();
   options_register();
   leaks_add_flags();
   memcheck_flags_add();
   limited_add_flags();
   strict_add_flags();
   hardware_add_flags();
   members_add_flags();
   errors_register(survey_scene);
   events_register();
   syscalls_register();
   watchpoints_register();
}

VG_DETERMINE_INTERFACE_VERSION(pre_clo_init)
