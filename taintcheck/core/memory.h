/* The core's address-space manager, raw system calls and signals. */
#pragma once

#include "core/private.h"

#include "pub_tool_vki.h"

typedef enum { MAP_AT_ADDRESS, MAP_NEAR_HINT, MAP_ANYWHERE } MapKind;
typedef struct {
   MapKind kind;
   Addr start;
   SizeT size;
} MapRequest;

CORE_WRAPPED(Addr, vgPlain_am_get_advisory, (const MapRequest *request, Bool for_client, Bool *ok));
CORE_WRAPPED(Bool, vgPlain_am_is_valid_for_client_or_free_or_resvn,
             (Addr start, SizeT size, UInt protection));
/* mremap and shmat ask this one; a `start` of 0 means anywhere. */
CORE_WRAPPED(Addr, vgPlain_am_get_advisory_client_simple, (Addr start, SizeT size, Bool *ok));
CORE_WRAPPED(SysRes, vgPlain_am_do_mmap_NO_NOTIFY,
             (Addr start, SizeT size, UInt protection, UInt flags, Int fd, Off64T offset));
CORE_FUNCTION(Bool, vgPlain_am_addr_is_in_extensible_client_stack, (Addr addr));

CORE_FUNCTION(SysRes, vgPlain_do_syscall,
              (UWord number, UWord, UWord, UWord, UWord, UWord, UWord, UWord, UWord));
CORE_FUNCTION(const HChar *, vgPlain_strerror, (UWord error));

static inline SysRes raw_syscall(UWord number, UWord a, UWord b, UWord c, UWord d) {
   return VG_(do_syscall)(number, a, b, c, d, 0, 0, 0, 0);
}

/* The core calls this for every fault, just before it delivers the signal. */
CORE_WRAPPED(Bool, vgPlain_gdbserver_report_signal, (vki_siginfo_t * info, ThreadId tid));
CORE_VARIABLE(Bool, vgPlain_in_generated_code);

/* A larger change of the stack pointer is a switch of stacks, to the core. */
CORE_VARIABLE(Word, vgPlain_clo_max_stackframe);
