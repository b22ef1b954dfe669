/* Puts further versions of a block into the core's table of translations, and finds them there. */
#include "core/block_versions.h"

#include "core/private.h"

#include "pub_tool_threadstate.h"
#include "pub_tool_tooliface.h"

CORE_FUNCTION(Bool, VG_(translate),
              (ThreadId tid, Addr ip, Bool is_for_debugging, Int verbosity, ULong blocks_run,
               Bool may_redirect));
CORE_FUNCTION(Bool, VG_(search_transtab),
              (Addr * code, UShort *sector, UShort *entry, Addr key, Bool updates_fast_cache));
CORE_WRAPPED(void, VG_(add_to_transtab),
             (const VexGuestExtents *extents, Addr key, Addr code, UInt size, Bool checks_itself,
              Int offset_of_counter, UInt instructions));

BlockVersion version_being_made;
ULong bytes_of_blocks_added;

/* The core's own fast cache will not do: when it discards one block, it clears only the place of
   that block's address. */
enum { FOUND_VERSIONS = 1024 };
static struct {
   Addr key, code;
   ULong epoch;
} found[FOUND_VERSIONS];
static ULong epoch;

static struct {
   Addr ip;
   BlockVersion version;
} wanted;

static Addr key_of(Addr ip, BlockVersion version) { return ip | (Addr)version << 56; }

void forget_found_versions(void) { epoch++; }

const UChar *find_version(Addr ip, BlockVersion version) {
   Addr key = key_of(ip, version), code = 0;
   typeof(*found) *place = &found[(ip ^ ip / FOUND_VERSIONS) % FOUND_VERSIONS];
   if (LIKELY(place->key == key && place->epoch == epoch))
      return (const UChar *)place->code;
   if (VG_(search_transtab)(&code, NULL, NULL, key, False))
      *place = (typeof(*found)){key, code, epoch};
   else
      wanted = (typeof(wanted)){ip, version};
   return (const UChar *)code;
}

UChar *find_first_version(Addr ip) {
   Addr code = 0;
   VG_(search_transtab)(&code, NULL, NULL, ip, False);
   return (UChar *)code;
}

void translate_for_trace(Addr ip) {
   version_being_made = PART_OF_TRACE;
   VG_(translate)(VG_(get_running_tid)(), ip, False, 0, 0, True);
   version_being_made = FIRST_VERSION;
}

Addr make_wanted_version(void) {
   if (LIKELY(wanted.version == FIRST_VERSION))
      return 0;
   Addr code = 0, key = key_of(wanted.ip, wanted.version);
   version_being_made = wanted.version;
   wanted.version = FIRST_VERSION;
   if (VG_(translate)(VG_(get_running_tid)(), wanted.ip, False, 0, 0, True))
      VG_(search_transtab)(&code, NULL, NULL, key, False);
   version_being_made = FIRST_VERSION;
   return code;
}

/* To make room, the core may throw its oldest translations away. */
void WRAP(VG_(add_to_transtab))(const VexGuestExtents *extents, Addr key, Addr code, UInt size,
                                Bool checks_itself, Int offset_of_counter, UInt instructions) {
   if (version_being_made == PART_OF_TRACE)
      return;
   forget_found_versions();
   bytes_of_blocks_added += size;
   REAL(VG_(add_to_transtab))
   (extents, key_of(key, version_being_made), code, size, checks_itself, offset_of_counter,
    instructions);
}
