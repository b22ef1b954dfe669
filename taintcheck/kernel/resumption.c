/* Suspends a replaced function at a fault, and resumes it after the program's handler. Each call
   runs on a stack of its own. At a fault the kernel saves the host's registers there, and the core
   jumps away without touching them. So rt_sigreturn can carry on with the call later. */
#include "kernel/resumption.h"

#include "amd64/host.h"
#include "core/translation.h"
#include "marks/address_space.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcsetjmp.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vkiscnums.h"

/* A report is printed on this stack too, so it is as large as the core's own. */
#define STACK_SIZE (1UL << 20)
/* A handler that leaves by longjmp never resumes its call. When all stacks are taken, the oldest
   call gives up its own. */
#define MOST_CALLS 256

typedef struct {
   ThreadId tid;
   Addr ip, sp;
   Addr arguments[ARGUMENT_REGISTERS];
} Caller;

typedef struct {
   Caller caller;
   struct vki_ucontext *stopped_at; /* NULL unless the call waits for a handler */
   Bool may_resume;
} Call;

Bool services_are_resumable;
static UChar *stacks;
static Call calls[MOST_CALLS];
static UInt waiting_count;
static UInt free_place;
static Call *running;
static VG_MINIMAL_JMP_BUF(when_done);

static Caller caller_with(ThreadId tid, const Registers *registers) {
   Caller caller;
   VG_(memset)(&caller, 0, sizeof caller);
   caller.tid = tid;
   caller.ip = registers->values.guest_RIP;
   caller.sp = registers->values.guest_RSP;
   for (UInt index = 0; index < ARGUMENT_REGISTERS; index++)
      caller.arguments[index] = word_argument(registers, index);
   return caller;
}

static Call *call_waiting_at(ThreadId tid, Addr ip, Addr sp) {
   for (Call *call = calls; waiting_count && call < calls + MOST_CALLS; call++)
      if (call->stopped_at && call->caller.tid == tid && call->caller.ip == ip &&
          call->caller.sp == sp)
         return call;
   return NULL;
}

static struct vki_ucontext *stop_waiting(Call *call) {
   struct vki_ucontext *context = call->stopped_at;
   waiting_count -= context != NULL;
   call->stopped_at = NULL;
   call->may_resume = False;
   return context;
}

static void run_to_the_end(Registers *registers, Service service) {
   service(registers);
   VG_MINIMAL_LONGJMP(when_done);
}

static __attribute__((noinline, noreturn)) void start_or_resume(Registers *registers,
                                                                Service service) {
   Caller caller = caller_with(VG_(get_running_tid)(), registers);
   running = call_waiting_at(caller.tid, caller.ip, caller.sp);
   if (running && running->may_resume && VG_(memcmp)(&running->caller, &caller, sizeof caller) == 0)
      return_to_context(stop_waiting(running));
   running = running ? running : &calls[free_place];
   stop_waiting(running);
   VG_(memcpy)(&running->caller, &caller, sizeof caller);
   call_on_stack(stacks + (running - calls + 1) * STACK_SIZE, run_to_the_end, registers, service);
}

void serve_resumably(Registers *registers, Service service) {
   if (VG_MINIMAL_SETJMP(when_done) == 0)
      start_or_resume(registers, service);
   running = NULL;
}

/* The very first call to fault has no stack of its own, so it is run again from its start. That is
   safe, as it has written nothing yet: see services/strings/write.h. */
void note_fault_in_service(struct vki_ucontext *context) {
   if (!services_are_resumable) {
      services_are_resumable = True;
      stacks = reserve_table(MOST_CALLS * STACK_SIZE);
      discard_all_translations();
   } else if (running) {
      running->stopped_at = context;
      waiting_count++;
      for (UInt tries = 0; tries <= MOST_CALLS && calls[free_place].stopped_at; tries++)
         free_place = (free_place + 1) % MOST_CALLS;
      running = NULL;
   }
}

void note_return_from_handler(ThreadId tid) {
   Call *call = call_waiting_at(tid, VG_(get_IP)(tid), VG_(get_SP)(tid));
   if (call)
      call->may_resume = True;
}
