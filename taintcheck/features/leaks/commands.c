/* Leak searches that the program or gdb asks for, with Memcheck's client requests and monitor
   syntax. */
#include "features/leaks/flags.h"
#include "features/leaks/records.h"
#include "marks/shadow.h"
#include "report/errors.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_gdbserver.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vki.h"

#include "memcheck.h"

static void answer_count(ThreadId tid, Addr result, Amount amount, Bool counts_blocks) {
   if (!VG_(am_is_valid_for_client)(result, sizeof(UWord), VKI_PROT_WRITE)) {
      report_client_check(tid, (Pointer){result, NO_MARK});
      return;
   }
   *(UWord *)result = counts_blocks ? amount.blocks : amount.bytes;
   shadow_clear(result, sizeof(UWord));
}

static void answer_counts(ThreadId tid, const UWord *args, Bool counts_blocks) {
   Amount definite = leak_totals.of_kind[LEAK_DEFINITE];
   Amount indirect = leak_totals.of_kind[LEAK_INDIRECT];
   Amount lost = {definite.bytes + indirect.bytes, definite.blocks + indirect.blocks, 0};
   answer_count(tid, args[1], lost, counts_blocks);
   answer_count(tid, args[2], leak_totals.of_kind[LEAK_POSSIBLE], counts_blocks);
   answer_count(tid, args[3], leak_totals.of_kind[LEAK_REACHABLE], counts_blocks);
   answer_count(tid, args[4], leak_totals.suppressed, counts_blocks);
}

Bool leaks_handle_request(ThreadId tid, UWord *args, UWord *result) {
   LeakSearch search = search_from_flags();
   switch (args[0]) {
   case VG_USERREQ__DO_LEAK_CHECK:
      search.detail = args[1] == 1 ? LEAKS_SUMMARY : LEAKS_FULL;
      search.choice = args[2] <= RECORDS_NEW ? args[2] : RECORDS_ANY;
      leaks_search(tid, &search);
      break;
   case VG_USERREQ__COUNT_LEAKS:
   case VG_USERREQ__COUNT_LEAK_BLOCKS:
      answer_counts(tid, args, args[0] == VG_USERREQ__COUNT_LEAK_BLOCKS);
      break;
   default:
      return False;
   }
   *result = 0;
   return True;
}

static Bool read_set(HChar **rest, const HChar *names, UInt *set) {
   const HChar *word = VG_(strtok_r)(NULL, " ", rest);
   if (word && VG_(parse_enum_set)(names, True, word, set))
      return True;
   VG_(gdb_printf)("leak_check: expected all, none, or some of %s\n", names);
   return False;
}

static Bool read_limit(HChar **rest, UInt *limit) {
   const HChar *word = VG_(strtok_r)(NULL, " ", rest);
   if (word && VG_(parse_UInt)(&word, limit) && !*word && *limit)
      return True;
   VG_(gdb_printf)("leak_check: 'limited' takes a number of loss records, from 1 up\n");
   return False;
}

/* The first four keywords are in the order of RecordChoice. */
#define KEYWORDS                                                                                   \
   "any increased changed new full summary kinds reachable possibleleak "                          \
   "definiteleak heuristics "                                                                      \
   "unlimited limited"
enum {
   FULL = RECORDS_NEW + 1,
   SUMMARY,
   KINDS,
   REACHABLE,
   POSSIBLE,
   DEFINITE,
   HEURISTICS,
   UNLIMITED,
   LIMITED
};

static Bool read_keyword(const HChar *word, HChar **rest, LeakSearch *search) {
   Int keyword = VG_(keyword_id)(KEYWORDS, word, kwd_report_all);
   switch (keyword) {
   case FULL:
   case SUMMARY:
      search->detail = keyword == FULL ? LEAKS_FULL : LEAKS_SUMMARY;
      return True;
   case KINDS:
      return read_set(rest, LEAK_KIND_NAMES, &search->shown_kinds);
   case REACHABLE:
      search->shown_kinds = ALL_LEAK_KINDS;
      return True;
   case POSSIBLE:
      search->shown_kinds = SERIOUS_LEAK_KINDS | 1 << LEAK_INDIRECT;
      return True;
   case DEFINITE:
      search->shown_kinds = 1 << LEAK_DEFINITE;
      return True;
   case HEURISTICS:
      return read_set(rest, HEURISTIC_NAMES, &search->heuristics);
   case UNLIMITED:
      search->record_limit = 0;
      return True;
   case LIMITED:
      return read_limit(rest, &search->record_limit);
   default:
      search->choice = VG_MAX(keyword, 0);
      return keyword >= 0;
   }
}

void leaks_monitor_command(HChar **rest) {
   enum { MAIN_THREAD = 1 };
   LeakSearch search = {.detail = LEAKS_FULL,
                        .shown_kinds = SERIOUS_LEAK_KINDS,
                        .choice = RECORDS_ADDED,
                        .is_from_monitor = True};
   for (HChar *word = VG_(strtok_r)(NULL, " ", rest); word; word = VG_(strtok_r)(NULL, " ", rest))
      if (!read_keyword(word, rest, &search))
         return;
   leaks_search(VG_MAX(VG_(get_running_tid)(), MAIN_THREAD), &search);
}
