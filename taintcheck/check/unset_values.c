/* Decides whether a use of an unset value is worth a report. */
#include "check/unset_values.h"

#include "amd64/unset_registers.h"
#include "analysis/idle_branches.h"
#include "base/options.h"
#include "check/access.h"
#include "check/origins.h"
#include "check/partly_known.h"
#include "check/unset_memory.h"
#include "objects/object.h"
#include "report/errors.h"
#include "report/output.h"

#include "pub_tool_machine.h"
#include "pub_tool_stacktrace.h"
#include "pub_tool_threadstate.h"

static Bool has_stopped;

void stop_reporting_unset(const HChar *cause) {
   if (checks_values() && !has_stopped)
      print_note(False, "uninitialised values are not reported from here on: %s.", cause);
   has_stopped = True;
}

/* `printf("%d", unset)` decides on the value at several places in the C library. Only the first of
   them is reported, however often the program makes that call. */
static Bool repeats_within_library(Origin origin) {
   enum { DEEPEST = 12 };
   static struct {
      Addr call, first_use;
      Origin origin;
   } latest;
   ThreadId tid = VG_(get_running_tid)();
   Addr ips[DEEPEST], ip = VG_(get_IP)(tid);
   if (!is_runtime_code(ip))
      return False;
   UInt count = VG_(get_StackTrace)(tid, ips, DEEPEST, NULL, NULL, 0), caller = 0;
   while (caller < count && is_runtime_code(ips[caller]))
      caller++;
   if (caller == count)
      return False;
   if (latest.call == ips[caller] && latest.origin == origin)
      return latest.first_use != ip;
   latest = (typeof(latest)){ips[caller], ip, origin};
   return False;
}

static Bool is_worth_a_report(Origin origin) {
   return !has_stopped && origin != LEFTOVER_ORIGIN && !repeats_within_library(origin);
}

void use_unset_address(UWord origin, SizeT size) {
   if (!is_worth_a_report(origin))
      return;
   report_unset_address(VG_(get_running_tid)(), origin, size);
   excuse_running_access();
}

void decide_on_unset(Origin origin) {
   if (is_worth_a_report(origin))
      report_unset_condition(VG_(get_running_tid)(), origin);
}

static Bool decides_nothing(const Registers *registers) {
   PartlyKnown known[GENERAL_REGISTERS];
   list_registers(registers, known);
   return is_idle_branch(registers->values.guest_RIP, known, read_partly_known);
}

/* A test for constant time declares its secret unset. To that, any branch is a fault. */
void branch_on_unset(Registers *registers, UWord origin) {
   if (kind_of_origin(origin) != FROM_REQUEST && decides_nothing(registers))
      return;
   decide_on_unset(origin);
   /* `jp` and `jne` may follow one comparison. */
   registers->unset.guest_CC_DEP1 = registers->unset.guest_CC_DEP2 =
      registers->unset.guest_CC_NDEP = 0;
}

void check_argument_is_set(ThreadId tid, const HChar *name, Int offset, SizeT size) {
   ULong unset = 0;
   VG_(get_shadow_regs_area)
   (tid, (UChar *)&unset, UNSET_SHADOW, offset, VG_MIN(size, sizeof unset));
   Origin origin = register_origins[offset / 8];
   if (UNLIKELY(unset) && is_worth_a_report(origin))
      report_unset_argument(tid, name, origin);
}

void check_buffer_is_set(ThreadId tid, const HChar *name, Range buffer) {
   Origin origin = 0;
   SizeT set = count_set_with_origin(buffer.start, buffer.size, &origin);
   if (UNLIKELY(set < buffer.size) && !has_stopped)
      report_unset_buffer(tid, name, buffer, buffer.start + set, origin);
}
