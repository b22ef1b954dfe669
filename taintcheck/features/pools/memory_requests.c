/* Handles the client requests of memcheck.h that concern addressability. Everything addressable
   counts as defined. */
#include "check/unset.h"
#include "check/verdict.h"
#include "features/pools/describe.h"
#include "features/pools/handover.h"
#include "features/pools/holes.h"
#include "features/pools/hosts.h"
#include "features/pools/mode.h"
#include "features/pools/requests.h"
#include "features/pools/strays.h"
#include "report/errors.h"
#include "report/memcheck_flags.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_vki.h"

#include "memcheck.h"

static void make_inaccessible(Pointer pointer, SizeT size) {
   Mark host = NO_MARK;
   if (size == 0)
      return;
   raise_pool_mode(POOLS_ON);
   end_dead_local_hosts();
   if (find_host(pointer, size, &host))
      poison(host, (Range){pointer.addr, size});
}

static void make_accessible(Pointer pointer, SizeT size, Bool is_defined) {
   if (pool_mode == POOLS_OFF || size == 0)
      return;
   Range range = {pointer.addr, size};
   holes_set(range, False);
   note_opener(pointer);
   note_opened(range, is_defined);
}

/* The address of the first illegal byte, after a report, or 0. */
static Addr check_addressable(ThreadId tid, Pointer pointer, SizeT size) {
   SizeT legal = size ? mapped_bytes(pointer.addr, judge_access(pointer, size, ACCESS_READ)) : 0;
   if (legal == size)
      return 0;
   report_client_check(tid, pointer_plus(pointer, (SSizeT)legal));
   return pointer.addr + legal;
}

static Bool is_addressable(Addr start, SizeT size) {
   return mapped_bytes(start, judge_access((Pointer){start, NO_MARK}, size, ACCESS_READ)) == size;
}

/* For GET_VBITS and SET_VBITS, whose result programs use to test addressability without a
   report. */
static UWord transfer_validity(Addr start, Addr bits, SizeT size, Bool gets) {
   enum { DONE = 1, NOT_ADDRESSABLE = 3 };
   if (!is_addressable(start, size) || !is_addressable(bits, size) ||
       (gets && !VG_(am_is_valid_for_client)(bits, size, VKI_PROT_WRITE)))
      return NOT_ADDRESSABLE;
   if (gets) {
      VG_(memset)((void *)bits, 0, size);
      shadow_clear(bits, size);
   }
   return DONE;
}

Bool memory_handle_request(ThreadId tid, UWord *args, UWord *result) {
   *result = ~0UL;
   switch (args[0]) {
   case VG_USERREQ__MAKE_MEM_NOACCESS:
      make_inaccessible(request_pointer(args, 1), args[2]);
      return True;
   case VG_USERREQ__MAKE_MEM_UNDEFINED:
      make_accessible(request_pointer(args, 1), args[2], False);
      return True;
   case VG_USERREQ__MAKE_MEM_DEFINED:
      make_accessible(request_pointer(args, 1), args[2], True);
      count_as_set((Range){args[1], args[2]});
      return True;
   case VG_USERREQ__MAKE_MEM_DEFINED_IF_ADDRESSABLE:
      count_as_set((Range){args[1], args[2]});
      return True;
   case VG_USERREQ__CHECK_MEM_IS_ADDRESSABLE:
   case VG_USERREQ__CHECK_MEM_IS_DEFINED:
      *result = check_addressable(tid, request_pointer(args, 1), args[2]);
      return True;
   case VG_USERREQ__GET_VBITS:
   case VG_USERREQ__SET_VBITS:
      *result = transfer_validity(args[1], args[2], args[3], args[0] == VG_USERREQ__GET_VBITS);
      return True;
   case VG_USERREQ__CREATE_BLOCK:
      if (args[1] && args[2])
         *result = name_range(tid, (Range){args[1], args[2]}, args[3]);
      return True;
   case VG_USERREQ__DISCARD:
      *result = !forget_name(args[2]);
      return True;
   case VG_USERREQ__DISABLE_ADDR_ERROR_REPORTING_IN_RANGE:
   case VG_USERREQ__ENABLE_ADDR_ERROR_REPORTING_IN_RANGE:
      set_range_ignored((Range){args[1], args[2]},
                        args[0] == VG_USERREQ__DISABLE_ADDR_ERROR_REPORTING_IN_RANGE);
      *result = 1;
      return True;
   default:
      *result = 0;
      return False;
   }
}
