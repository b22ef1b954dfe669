/* Handles the client requests of taintcheck.h, and those that ask about the tool. */
#include "areas/area.h"
#include "features/debugging/debugging.h"
#include "features/debugging/describe.h"
#include "report/errors.h"
#include "taintcheck.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_vki.h"

/* VALGRIND_REPLACES_MALLOC. From 3.27 on the core answers it; an older one passes it on. */
enum { REQUEST_REPLACES_MALLOC = 0x1003 };

static void change_mark(ThreadId tid, Addr place, Bool takes_memory_mark) {
   if (!VG_(am_is_valid_for_client)(place, sizeof(Addr), VKI_PROT_READ)) {
      report_client_check(tid, (Pointer){place, NO_MARK});
      return;
   }
   Addr addr = load_pointer(place).addr;
   *(Mark *)shadow_of(place) = takes_memory_mark ? describe_address(addr).mark : NO_MARK;
}

static Bool handle_request(ThreadId tid, UWord *args, UWord *result) {
   switch (args[0]) {
   case REQUEST_REPLACES_MALLOC:
      *result = True;
      return True;
   case TAINTCHECK_REQUEST_CAN_REACH:
      *result = args[2] == 0 || can_reach(request_pointer(args, 1), args[2], ACCESS_WRITE);
      return True;
   case TAINTCHECK_REQUEST_DESCRIBE:
      print_pointer(request_pointer(args, 1));
      break;
   case TAINTCHECK_REQUEST_UNMARK:
   case TAINTCHECK_REQUEST_REMARK:
      change_mark(tid, args[1], args[0] == TAINTCHECK_REQUEST_REMARK);
      break;
   default:
      return monitor_handle_request(tid, args, result);
   }
   *result = 0;
   return True;
}

const Feature debugging_feature = {watchpoints_register, watchpoints_init, handle_request, NULL};
