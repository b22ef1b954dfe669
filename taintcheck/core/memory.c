/* Lets the tool choose the address of each of the program's mappings, and make the core's calls of
   mmap. */
#include "core/memory.h"

CORE_WRAPPED(Addr, vgPlain_am_get_advisory, (const MapRequest *request, Bool for_client, Bool *ok));
/* For mremap and shmat; a `start` of 0 means anywhere. */
CORE_WRAPPED(Addr, vgPlain_am_get_advisory_client_simple, (Addr start, SizeT size, Bool *ok));
CORE_WRAPPED(Bool, vgPlain_am_is_valid_for_client_or_free_or_resvn,
             (Addr start, SizeT size, UInt protection));
CORE_WRAPPED(SysRes, vgPlain_am_do_mmap_NO_NOTIFY,
             (Addr start, SizeT size, UInt protection, UInt flags, Int fd, Off64T offset));

Addr place_by_core(MapRequest request, Bool *ok) {
   return REAL(vgPlain_am_get_advisory)(&request, True, ok);
}

Addr WRAP(vgPlain_am_get_advisory)(const MapRequest *request, Bool for_client, Bool *ok) {
   expect_of_core(request->kind <= MAP_ANYWHERE, "MapRequest");
   return for_client ? on_place_wanted(*request, ok)
                     : REAL(vgPlain_am_get_advisory)(request, for_client, ok);
}

Addr WRAP(vgPlain_am_get_advisory_client_simple)(Addr start, SizeT size, Bool *ok) {
   return on_place_wanted((MapRequest){start ? MAP_AT_ADDRESS : MAP_ANYWHERE, start, size}, ok);
}

Bool WRAP(vgPlain_am_is_valid_for_client_or_free_or_resvn)(Addr start, SizeT size,
                                                           UInt protection) {
   return on_range_claimed(start, size) &&
          REAL(vgPlain_am_is_valid_for_client_or_free_or_resvn)(start, size, protection);
}

SysRes raw_mmap(Addr start, Mapping mapping) {
   return REAL(vgPlain_am_do_mmap_NO_NOTIFY)(start, mapping.size, mapping.protection, mapping.flags,
                                             mapping.fd, mapping.offset);
}

SysRes WRAP(vgPlain_am_do_mmap_NO_NOTIFY)(Addr start, SizeT size, UInt protection, UInt flags,
                                          Int fd, Off64T offset) {
   return on_mapping(start, (Mapping){size, protection, flags, fd, offset});
}
