/* Where the core records a change to the program's mappings. */
#pragma once

#include "core/private.h"

CORE_WRAPPED(Bool, vgPlain_am_notify_client_mmap,
             (Addr start, SizeT size, UInt protection, UInt flags, Int fd, Off64T offset));
CORE_WRAPPED(Bool, vgPlain_am_notify_munmap, (Addr start, SizeT size));
CORE_WRAPPED(Bool, vgPlain_am_notify_mprotect, (Addr start, SizeT size, UInt protection));
CORE_WRAPPED(Bool, vgPlain_am_relocate_nooverlap_client,
             (Bool * must_discard, Addr from, SizeT old_size, Addr to, SizeT new_size));
