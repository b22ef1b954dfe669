/* Handles the client requests of memcheck.h that say or ask whether memory is addressable, and
   whether it is set. */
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
#include "pub_tool_machine.h"
#include "pub_tool_vki.h"

#include "amd64/registers.h"
#include "base/options.h"
#include "check/origins.h"
#include "check/unset_memory.h"
#include "memcheck.h"
#include "objects/unwind.h"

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

static Origin origin_of_request(ThreadId tid) {
   return make_origin(FROM_REQUEST, record_stack(tid, VG_(get_IP)(tid), VG_(get_SP)(tid),
                                                 thread_register(tid, RBP).addr));
}

void declare_memory(ThreadId tid, MemoryState state, Pointer pointer, SizeT size) {
   if (state == IS_INACCESSIBLE)
      make_inaccessible(pointer, size);
   else if (state != IS_SET_IF_ADDRESSABLE)
      make_accessible(pointer, size, state == IS_SET);
   if (state >= IS_SET)
      count_as_set((Range){pointer.addr, size});
   else if (state == IS_UNSET && checks_values())
      declare_unset((Range){pointer.addr, mapped_bytes(pointer.addr, size)},
                    origin_of_request(tid));
}

/* The address of the first byte that is illegal, or else not set, after a report; or 0. */
static Addr check_memory(ThreadId tid, Pointer pointer, SizeT size, Bool must_be_set) {
   Origin origin = 0;
   SizeT legal = size ? mapped_bytes(pointer.addr, judge_access(pointer, size, ACCESS_READ)) : 0;
   SizeT set = must_be_set ? count_set_with_origin(pointer.addr, legal, &origin) : legal;
   if (set < legal)
      report_unset_buffer(tid, NULL, (Range){pointer.addr, legal}, pointer.addr + set, origin);
   if (legal < size)
      report_client_check(tid, pointer_plus(pointer, (SSizeT)legal));
   return set < size ? pointer.addr + set : 0;
}

SizeT addressable_bytes(Addr start, SizeT size) {
   return mapped_bytes(start, judge_access((Pointer){start, NO_MARK}, size, ACCESS_READ));
}

static void copy_out_unset_bits(Addr start, UChar *bits, SizeT size) {
   for (SizeT index = 0; index < size; index++)
      bits[index] = unset_bits_that_count(start + index);
   shadow_clear((Addr)bits, size);
}

/* For GET_VBITS and SET_VBITS, whose result programs also use to test addressability without a
   report. */
static UWord transfer_validity(ThreadId tid, Addr start, UChar *bits, SizeT size, Bool gets) {
   enum { DONE = 1, NOT_ADDRESSABLE = 3 };
   if (addressable_bytes(start, size) < size || addressable_bytes((Addr)bits, size) < size ||
       !VG_(am_is_valid_for_client)((Addr)bits, size, gets ? VKI_PROT_WRITE : VKI_PROT_READ))
      return NOT_ADDRESSABLE;
   if (gets) {
      copy_out_unset_bits(start, bits, size);
   } else if (checks_values()) {
      Origin origin = origin_of_request(tid);
      for (SizeT index = 0; index < size; index++)
         put_unset_bits(start + index, bits[index], origin);
   }
   return DONE;
}

Bool memory_handle_request(ThreadId tid, UWord *args, UWord *result) {
   *result = ~0UL;
   switch (args[0]) {
   case VG_USERREQ__MAKE_MEM_NOACCESS:
      declare_memory(tid, IS_INACCESSIBLE, request_pointer(args, 1), args[2]);
      return True;
   case VG_USERREQ__MAKE_MEM_UNDEFINED:
      declare_memory(tid, IS_UNSET, request_pointer(args, 1), args[2]);
      return True;
   case VG_USERREQ__MAKE_MEM_DEFINED:
      declare_memory(tid, IS_SET, request_pointer(args, 1), args[2]);
      return True;
   case VG_USERREQ__MAKE_MEM_DEFINED_IF_ADDRESSABLE:
      declare_memory(tid, IS_SET_IF_ADDRESSABLE, request_pointer(args, 1), args[2]);
      return True;
   case VG_USERREQ__CHECK_MEM_IS_ADDRESSABLE:
   case VG_USERREQ__CHECK_MEM_IS_DEFINED:
      *result = check_memory(tid, request_pointer(args, 1), args[2],
                             args[0] == VG_USERREQ__CHECK_MEM_IS_DEFINED);
      return True;
   case VG_USERREQ__GET_VBITS:
   case VG_USERREQ__SET_VBITS:
      *result = transfer_validity(tid, args[1], (UChar *)args[2], args[3],
                                  args[0] == VG_USERREQ__GET_VBITS);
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
