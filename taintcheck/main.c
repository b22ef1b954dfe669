/* Registers the tool with Valgrind's core. */
#include "pub_tool_basics.h"
#include "pub_tool_tooliface.h"

static void post_clo_init(void) {}

static IRSB *instrument(VgCallbackClosure *closure, IRSB *block, const VexGuestLayout *layout,
                        const VexGuestExtents *extents, const VexArchInfo *host, IRType guest_word,
                        IRType host_word) {
   (void)closure, (void)layout, (void)extents, (void)host, (void)guest_word, (void)host_word;
   return block;
}

static void finish(Int exit_code) { (void)exit_code; }

static void pre_clo_init(void) {
   VG_(details_name)("Taintcheck");
   VG_(details_version)(PACKAGE_VERSION);
   VG_(details_description)("a detector of illegal memory accesses");
   VG_(details_copyright_author)("Copyright (C) 2026, and GNU GPL'd, by the taintcheck authors.");
   VG_(details_bug_reports_to)("the taintcheck maintainers");
   VG_(basic_tool_funcs)(post_clo_init, instrument, finish);
}

VG_DETERMINE_INTERFACE_VERSION(pre_clo_init)
