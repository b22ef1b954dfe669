/* The core's manager of the address space. */
#pragma once

#include "core/private.h"

CORE_FUNCTION(Bool, VG_(am_addr_is_in_extensible_client_stack), (Addr addr));
CORE_FUNCTION(SysRes, VG_(am_mmap_anon_float_client), (SizeT size, Int protection));
CORE_FUNCTION(SysRes, VG_(am_mmap_file_fixed_client),
              (Addr start, SizeT size, UInt protection, Int fd, Off64T offset));
CORE_FUNCTION(SysRes, VG_(am_mmap_file_float_valgrind),
              (SizeT size, UInt protection, Int fd, Off64T offset));
/* Reads an object's symbols, once all of its mappings have been shown. */
CORE_FUNCTION(ULong, VG_(di_notify_mmap), (Addr start, Bool is_tools_own, Int fd));
CORE_FUNCTION(Bool, VG_(am_notify_client_mmap),
              (Addr start, SizeT size, UInt protection, UInt flags, Int fd, Off64T offset));
/* A larger change of the stack pointer is a switch of stacks, to the core. */
CORE_VARIABLE(Word, VG_(clo_max_stackframe));

typedef enum { MAP_AT_ADDRESS, MAP_NEAR_HINT, MAP_ANYWHERE } MapKind;

typedef struct {
   MapKind kind;
   Addr start;
   SizeT size;
} MapRequest;

/* Where the core would put a mapping of the program's, and where it is to go. Each sets `ok`. */
Addr place_by_core(MapRequest request, Bool *ok);
Addr on_place_wanted(MapRequest request, Bool *ok);

/* Whether mremap or shmat may use the range. */
Bool on_range_claimed(Addr start, SizeT size);

typedef struct {
   SizeT size;
   UInt protection, flags;
   Int fd;
   Off64T offset;
} Mapping;

/* mmap, unknown to the core. */
SysRes raw_mmap(Addr start, Mapping mapping);

/* Makes a mapping for the core. If the kernel refuses one, the core may ask again with another
   address, and at last with 0, which leaves the choice to the kernel. */
SysRes on_mapping(Addr start, Mapping mapping);
