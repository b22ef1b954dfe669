/* Adds and links blocks through the core's own functions, and keeps the exits that wait for their
   targets. */
#include "core/early_blocks.h"

#include "core/block_versions.h"
#include "core/dispatch.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_xarray.h"

CORE_VARIABLE(UInt, VG_(clo_num_transtab_sectors));
CORE_VARIABLE(UInt, VG_(clo_avg_transtab_entry_size));
CORE_VARIABLE(UChar, VG_(clo_trace_flags));
CORE_FUNCTION(UInt, VG_(get_bbs_translated), (void));
CORE_FUNCTION(Addr, VG_(redir_do_lookup), (Addr original, Bool *is_wrapper));
CORE_FUNCTION(Bool, VG_(search_transtab),
              (Addr * code, UShort *sector, UShort *entry, Addr key, Bool updates_fast_cache));
CORE_FUNCTION(void, VG_(add_to_transtab),
              (const VexGuestExtents *extents, Addr key, Addr code, UInt size, Bool checks_itself,
               Int offset_of_counter, UInt instructions));
CORE_FUNCTION(void, VG_(tt_tc_do_chaining),
              (void *place, UShort sector, UShort entry, Bool is_uncounted));
CORE_WRAPPED(Bool, VG_(translate),
             (ThreadId tid, Addr ip, Bool is_for_debugging, Int verbosity, ULong blocks_run,
              Bool may_redirect));
CORE_WRAPPED(Bool, VG_(lookupXA_UNSAFE),
             (const XArray *array, const void *key, Word *first, Word *last, XACmpFn_t compare));

enum { SETS = 1 << 12, WAYS = 4 };

typedef struct {
   Addr code;
   UShort sector, entry;
} Found;

typedef struct {
   Addr target;
   void *place; /* NULL if it is free */
} Waiting;

/* Exits whose targets are not in the table, by target, the newest first. One that is pushed out is
   linked when it is taken. The core leaves one unlinked whose own block it has discarded. */
static Waiting (*waiting)[WAYS];

void (*after_block_added)(Addr ip);
const void *exit_being_linked;

/* Set while exits come in about the order in which their blocks lie. */
static Bool links_in_order;

/* False once the core may have to empty a sector of its table for new blocks. Other code could then
   come to lie where an exit waits, or where the one lies that the core is about to link. */
static Bool has_room_for_early_blocks(void) {
   /* A sector holds more than either of the first two. */
   enum { BLOCKS_PER_SECTOR = 40000, BYTES_PER_SECTOR = 16 << 20, SPARE_SECTORS = 3 };
   ULong filled =
      VG_(get_bbs_translated)() / BLOCKS_PER_SECTOR + bytes_of_blocks_added / BYTES_PER_SECTOR;
   return !VG_(clo_avg_transtab_entry_size) &&
          filled + SPARE_SECTORS < VG_(clo_num_transtab_sectors);
}

static Found find(Addr ip) {
   Found found = {0};
   VG_(search_transtab)(&found.code, &found.sector, &found.entry, ip, False);
   return found;
}

Bool lacks_ordinary_block(Addr ip) {
   return !find(ip).code && VG_(redir_do_lookup)(ip, NULL) == ip;
}

static Waiting *set_for(Addr target) {
   if (UNLIKELY(!waiting)) {
      void *room = VG_(calloc)("taintcheck.early_blocks", SETS + 1, sizeof *waiting);
      waiting = (void *)VG_ROUNDUP(room, sizeof *waiting);
   }
   return waiting[(target ^ target / SETS) % SETS];
}

void prefetch_for_block(Addr ip) {
   __builtin_prefetch(fast_cache_set_for(ip));
   __builtin_prefetch(set_for(ip));
}

static void wait_for_target(ChainedExit exit) {
   Waiting *set = set_for(exit.target), moved = {exit.target, exit.place};
   for (UInt way = 0; way < WAYS && moved.place; way++) {
      Waiting older = set[way];
      set[way] = moved;
      moved = older;
   }
}

static void link_waiting_exits(Addr target, Found block) {
   for (Waiting *set = set_for(target), *exit = set; exit < set + WAYS; exit++) {
      if (exit->target != target || !exit->place)
         continue;
      if (exit->place != exit_being_linked)
         VG_(tt_tc_do_chaining)(exit->place, block.sector, block.entry, False);
      exit->place = NULL;
   }
}

UChar *add_early_block(const VexGuestExtents *extents, const UChar *code, UInt size,
                       UInt instructions) {
   Addr ip = extents->base[0];
   VG_(add_to_transtab)(extents, ip, (Addr)code, size, False, -1, instructions);
   Found block = find(ip);
   link_waiting_exits(ip, block);
   return (UChar *)block.code;
}

void link_early(ChainedExit exit) {
   Found block = find(exit.target);
   if (!block.code) {
      wait_for_target(exit);
      return;
   }
   links_in_order = True;
   VG_(tt_tc_do_chaining)(exit.place, block.sector, block.entry, False);
   links_in_order = False;
}

/* For each link, the core searches all blocks for the one that holds the exit. */
Bool WRAP(VG_(lookupXA_UNSAFE))(const XArray *array, const void *key, Word *first, Word *last,
                                XACmpFn_t compare) {
   enum { NEARBY = 4 };
   static Word latest;
   if (!links_in_order)
      return REAL(VG_(lookupXA_UNSAFE))(array, key, first, last, compare);
   Word end = VG_MIN(latest + NEARBY, VG_(sizeXA)(array));
   for (Word index = latest; index < end; index++) {
      if (compare(key, VG_(indexXA)(array, index)) == 0) {
         *first = *last = latest = index;
         return True;
      }
   }
   Bool is_found = REAL(VG_(lookupXA_UNSAFE))(array, key, first, last, compare);
   latest = is_found ? *first : latest;
   return is_found;
}

Bool WRAP(VG_(translate))(ThreadId tid, Addr ip, Bool is_for_debugging, Int verbosity,
                          ULong blocks_run, Bool may_redirect) {
   Bool is_made =
      REAL(VG_(translate))(tid, ip, is_for_debugging, verbosity, blocks_run, may_redirect);
   if (is_made && after_block_added && may_redirect && !is_for_debugging &&
       version_being_made == FIRST_VERSION && !VG_(clo_trace_flags) &&
       has_room_for_early_blocks()) {
      if (waiting)
         link_waiting_exits(ip, find(ip));
      after_block_added(ip);
   }
   return is_made;
}
