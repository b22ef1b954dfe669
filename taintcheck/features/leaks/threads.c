/* Finds the roots that threads hold. Old pointers linger in registers and on stacks, where they
   would hide leaks. A place is left out only when it is certain to be dead, because the opposite
   mistake is a false alarm. */
#include "features/leaks/threads.h"

#include "amd64/patterns.h"
#include "amd64/registers.h"
#include "analysis/idioms.h"
#include "areas/heap/heap.h"
#include "base/peek.h"
#include "core/threads.h"
#include "features/leaks/flags.h"
#include "features/leaks/memory.h"
#include "marks/shadow.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_debuginfo.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_stacktrace.h"
#include "pub_tool_vki.h"

#define WORD sizeof(Addr)
#define MOST_FRAMES_BELOW_MAIN 4
#define DEEPEST_TRACE 4096

typedef struct {
   Pointer pointer;
   Place place;
} HeldPointer;

typedef struct {
   XArray *pointers;   /* of HeldPointer */
   XArray *dead_stack; /* of Range */
} Snapshot;

typedef struct {
   UInt depth;
   Addr ips[DEEPEST_TRACE], sps[DEEPEST_TRACE];
} Trace;

/* Taken when the process starts to exit, because its threads are gone by the time of the final
   search. */
static Snapshot final_snapshot;
static Bool is_process_ending;

static void hold(Snapshot *snapshot, ThreadId tid, const HChar *name, Pointer pointer) {
   if (pointer.addr)
      VG_(addToXA)(snapshot->pointers, &(HeldPointer){pointer, {0, tid, name}});
}

/* Leaves out dead registers. No compiler keeps a pointer in a vector register across a system call
   or a client request. In the thread whose system call ends the process, only the callee-saved
   registers still matter. */
static void note_registers(Snapshot *snapshot, ThreadId tid, Bool ends_process) {
   Bool is_in_syscall = follows_syscall(VG_(get_IP)(tid));
   for (UInt number = 0; number < GENERAL_REGISTERS; number++) {
      Pointer pointer = thread_register(tid, number);
      /* RSP carries no mark, but a block that serves as a stack is in use. */
      if (number == RSP)
         pointer.mark = heap_block_near(pointer.addr);
      if (!(ends_process && is_in_syscall) || number == RSP || is_callee_saved(number))
         hold(snapshot, tid, register_names[number], pointer);
   }
   if (is_in_syscall || follows_client_request(VG_(get_IP)(tid)))
      return;
   for (UInt lane = 0; lane < 4 * GENERAL_REGISTERS; lane++)
      hold(snapshot, tid, register_names[GENERAL_REGISTERS + lane / 4],
           thread_word_at(tid, REGISTER(YMM0) + lane * WORD));
}

/* The core only guesses where a thread's stack starts, and its guess can take in other data.
   glibc keeps the start and size side by side in the thread's descriptor, at the stack's top. */
static Addr lowest_address_of_stack(ThreadId tid) {
   enum { DESCRIPTOR_ROOM = 4096, MOST_ABOVE_DESCRIPTOR = 16384 };
   Addr top = VG_(thread_get_stack_max)(tid);
   Addr descriptor = thread_pointer_of(tid);
   const NSegment *segment = VG_(am_find_nsegment)(top);
   const NSegment *below = segment ? VG_(am_find_nsegment)(segment->start - 1) : NULL;
   if (below && below->kind == SkResvn && below->smode == SmUpper)
      return segment->start;

   UWord start = 0, size = 0;
   for (Addr addr = descriptor; addr < descriptor + DESCRIPTOR_ROOM && read_word(addr, &size);
        addr += WORD) {
      Bool holds_stack =
         start >= LOW_PAGES_END && start < top - VKI_PAGE_SIZE && top - VKI_PAGE_SIZE < descriptor;
      Bool ends_here = size < HEAP_END && start + size > addr &&
                       start + size - descriptor <= MOST_ABOVE_DESCRIPTOR;
      if (holds_stack && ends_here && VG_(am_is_valid_for_client)(start, size, VKI_PROT_NONE))
         return start;
      start = size;
   }
   return top;
}

static Bool is_below_main(Addr ip) {
   return VG_(get_fnname_kind_from_IP)(VG_(current_DiEpoch)(), ip) == Vg_FnNameBelowMain;
}

/* Whether the thread runs on its own stack, so that everything below RSP is dead. A coroutine or a
   signal handler may run on a local array, above frames that are still in use. So an unbroken chain
   of calls must lead from the thread's first frame to its last. */
static Bool is_on_own_stack(ThreadId tid, const Trace *trace) {
   enum { FIRST_FRAMES_SIZE = VKI_PAGE_SIZE + 512 };
   Addr top = VG_(thread_get_stack_max)(tid);
   UInt calls = 1;
   while (calls < trace->depth && trace->sps[calls] <= top && follows_call(trace->ips[calls] + 1))
      calls++;
   for (UInt index = calls; index > 0 && index + MOST_FRAMES_BELOW_MAIN > calls; index--)
      if (is_below_main(trace->ips[index - 1]))
         return True;
   return calls == trace->depth && top - trace->sps[calls - 1] < FIRST_FRAMES_SIZE;
}

static const Trace *trace_of(ThreadId tid) {
   static Trace trace;
   trace.depth = VG_(get_StackTrace)(tid, trace.ips, DEEPEST_TRACE, trace.sps, NULL, 0);
   return &trace;
}

static Range below_stack_pointer(ThreadId tid, const Trace *trace, SizeT red_zone) {
   Addr lowest = lowest_address_of_stack(tid);
   Addr end = trace->sps[0] - red_zone;
   return (Range){lowest, lowest < end && is_on_own_stack(tid, trace) ? end - lowest : 0};
}

static Bool is_named(Addr ip, const HChar *wanted) {
   const HChar *name = NULL;
   return VG_(get_fnname)(VG_(current_DiEpoch)(), ip, &name) && VG_(strcmp)(name, wanted) == 0;
}

/* exit()'s frames lie where main's did, and their unwritten gaps hold main's old pointers. Only the
   registers pushed below their return addresses are kept as roots. Returns the index of the first
   frame above them. */
static UInt note_exit_frames(Snapshot *snapshot, const Trace *trace) {
   enum { MOST_FRAMES = 4, PUSHED_SIZE = 7 * WORD };
   UInt count = 0;
   for (UInt index = 0; index < MOST_FRAMES && index + 1 < trace->depth && !count; index++)
      if (is_named(trace->ips[index], "exit") || is_named(trace->ips[index], "quick_exit"))
         count = index + 1;
   for (UInt index = 0; index < count; index++) {
      SizeT size = trace->sps[index + 1] - trace->sps[index];
      SizeT kept = index + 1 == count && size == 2 * WORD ? WORD : PUSHED_SIZE;
      if (size > kept)
         VG_(addToXA)(snapshot->dead_stack, &(Range){trace->sps[index], size - kept});
   }
   return count;
}

static void note_stack(Snapshot *snapshot, ThreadId tid, Bool ends_process) {
   const Trace *trace = trace_of(tid);
   UInt first = ends_process ? note_exit_frames(snapshot, trace) : 0;
   const FunctionShape *innermost = function_at(trace->ips[0]);
   Bool has_red_zone = !first && !(innermost && makes_calls(innermost));
   Range below = below_stack_pointer(tid, trace, has_red_zone ? VG_STACK_REDZONE_SZB : 0);
   if (!below.size)
      return;
   VG_(addToXA)(snapshot->dead_stack, &below);
   /* The frames that call main lie where the constructors' frames did, and hold their old
      pointers. */
   for (UInt index = first; index + 1 < trace->depth; index++)
      if (index + MOST_FRAMES_BELOW_MAIN >= trace->depth && is_below_main(trace->ips[index]))
         VG_(addToXA)
   (snapshot->dead_stack, &(Range){trace->sps[index], trace->sps[index + 1] - trace->sps[index]});
}

static Snapshot take_snapshot(ThreadId ender) {
   Snapshot snapshot = {VG_(newXA)(VG_(malloc), "taintcheck.leaks", VG_(free), sizeof(HeldPointer)),
                        VG_(newXA)(VG_(malloc), "taintcheck.leaks", VG_(free), sizeof(Range))};
   ThreadId tid = 0;
   Addr low = 0, high = 0;
   VG_(thread_stack_reset_iter)(&tid);
   while (VG_(thread_stack_next)(&tid, &low, &high)) {
      note_registers(&snapshot, tid, tid == ender);
      note_stack(&snapshot, tid, tid == ender);
   }
   return snapshot;
}

void walk_threads(PointerVisitor visit, void *context, XArray *dead_stack) {
   Snapshot snapshot = final_snapshot.pointers ? final_snapshot : take_snapshot(0);
   for (Word index = 0; index < VG_(sizeXA)(snapshot.pointers); index++) {
      const HeldPointer *held = VG_(indexXA)(snapshot.pointers, index);
      visit(held->pointer, &held->place, context);
   }
   for (Word index = 0; index < VG_(sizeXA)(snapshot.dead_stack); index++)
      VG_(addToXA)(dead_stack, VG_(indexXA)(snapshot.dead_stack, index));
   if (!final_snapshot.pointers) {
      VG_(deleteXA)(snapshot.pointers);
      VG_(deleteXA)(snapshot.dead_stack);
   }
}

void on_process_ending(ThreadId tid) {
   if (is_final_search_wanted() && !final_snapshot.pointers)
      final_snapshot = take_snapshot(tid);
   is_process_ending = True;
   ask_runtime_to_free();
}

static void forget_pointer(Pointer pointer, const Place *place, void *context) {
   (void)context;
   if (is_heap_address(pointer.addr) &&
       VG_(am_is_valid_for_client)(place->addr, WORD, VKI_PROT_WRITE)) {
      VG_(memset)((void *)place->addr, 0, WORD);
      shadow_clear(place->addr, WORD);
   }
}

/* glibc keeps the stack of a thread that has ended for reuse, and a later search could not tell it
   from other memory. */
void forget_stack_of(ThreadId tid) {
   if (options.leak_check != LEAKS_OFF && !is_process_ending) {
      Range below = below_stack_pointer(tid, trace_of(tid), 0);
      scans_begin();
      scan_range(below, forget_pointer, NULL);
      scans_end();
   }
}
