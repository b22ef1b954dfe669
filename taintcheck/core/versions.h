/* Every difference between the versions of Valgrind that reaches the tool. */
#pragma once

#include "core/private.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_tooliface.h"
#include "valgrind.h"

#define VALGRIND_IS_FROM(minor) (__VALGRIND_MAJOR__ > 3 || __VALGRIND_MINOR__ >= (minor))

static inline void need_core_errors(void) {
#if VALGRIND_IS_FROM(23)
   VG_(needs_core_errors)(True);
#else
   VG_(needs_core_errors)();
#endif
}

/* Later cores read a separate debug file only when a report needs it. */
#if VALGRIND_IS_FROM(22)
#define READ_SYMBOLS_AND_DWARF vgModuleLocal_read_elf_debug
CORE_FUNCTION(void, VG_(di_load_di), (DebugInfo * info));
static inline void read_debug_file_now(const DebugInfo *info) {
   VG_(di_load_di)((DebugInfo *)info);
}
#else
#define READ_SYMBOLS_AND_DWARF vgModuleLocal_read_elf_debug_info
static inline void read_debug_file_now(const DebugInfo *info) { (void)info; }
#endif

/* The flag --enable-debuginfod. */
#if VALGRIND_IS_FROM(20)
CORE_VARIABLE(Bool, VG_(clo_enable_debuginfod));
static inline Bool core_allows_debuginfod(void) { return VG_(clo_enable_debuginfod); }
#else
static inline Bool core_allows_debuginfod(void) { return True; }
#endif

/* Iop_Clz64 and its kin, which are undefined for 0. */
#define VEX_HAS_PARTIAL_COUNTS (!VALGRIND_IS_FROM(26))

/* The kinds that the core accepts after "CoreError:" in a suppression file. */
#if VALGRIND_IS_FROM(25)
#define CORE_SUPPRESSION_KINDS "FdBadClose,FdNotClosed,FdBadUse"
#elif VALGRIND_IS_FROM(24)
#define CORE_SUPPRESSION_KINDS "FdBadClose,FdNotClosed"
#else
#define CORE_SUPPRESSION_KINDS ""
#endif
