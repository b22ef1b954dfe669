/* Makes and ends areas as the stack pointer moves: alloca blocks, variable-length arrays, and the
   frames that a longjmp or an exception skips. Ending a frame that is still live would raise false
   alarms, so in doubt a move ends nothing. */
#include "areas/stack/moves.h"

#include "areas/stack/frames.h"
#include "areas/stack/stack.h"
#include "base/options.h"
#include "core/memory.h"
#include "marks/shadow.h"
#include "marks/validity.h"

#include "pub_tool_libcproc.h"
#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_threadstate.h"

static const Cell *cell_of(Mark mark) {
   Bool is_local = mark_state(mark) == MARK_IS_LIVE && info_of(mark)->kind == AREA_LOCAL;
   return is_local ? cell_of_local(mark) : NULL;
}

/* With stack probes, RSP drops a page at a time, and the last subtraction is only the remainder. So
   the block is taken to reach up to the frame's lowest area. */
static Addr top_of_probed_block(const Frame *frame) {
   if (frame->dynamic)
      return range_of(frame->dynamic->mark).start;
   const FramePlan *plan = frame->plan;
   const Cell *lowest =
      plan->cell_count && !plan->shape->prologue.is_realigned ? plan->cells : NULL;
   return frame->place.origin + VG_MIN(lowest ? lowest->start : 0, plan->whole->end);
}

/* Each thread's latest rounding of a size. `frame_pointer` shows whether a signal handler has
   overwritten it with one of its own. */
typedef struct {
   Addr ip, frame_pointer;
   SizeT size_plus_15;
} Rounding;

static Rounding *roundings;

void note_rounding(Registers *registers, UWord reg) {
   roundings[VG_(get_running_tid)()] =
      (Rounding){registers->values.guest_RIP, registers->values.guest_RBP,
                 register_value(registers, offset_of_register(reg))};
}

static SizeT size_asked_for(const Registers *registers, const StackMove *move, SizeT taken) {
   enum { LONGEST_SEQUENCE = 128 }; /* in bytes of code, allowing for a loop of stack probes */
   Rounding *latest = &roundings[VG_(get_running_tid)()];
   Bool is_own = move->ip - latest->ip <= LONGEST_SEQUENCE &&
                 latest->frame_pointer == registers->values.guest_RBP &&
                 latest->size_plus_15 >= 15 && (latest->size_plus_15 & -16UL) <= taken;
   latest->ip = 0;
   return is_own ? latest->size_plus_15 - 15 : SIZE_NOT_KNOWN;
}

/* Clang computes where the block starts, lowers RSP a page at a time until it is below that, and
   then moves RSP back up to it. So only RSP in the first round shows where the block ends. */
void note_probe(Registers *registers, UWord reg, Long cfa_offset) {
   Frame *frame = frame_at(registers->values.guest_RBP + cfa_offset);
   Addr start = register_value(registers, offset_of_register(reg));
   Addr stack_pointer = registers->values.guest_RSP;
   if (frame && frame->probed.start != start && start <= stack_pointer)
      frame->probed = (Range){start, stack_pointer - start};
}

/* Some coroutine libraries switch stacks by an alloca of the distance between them. */
void make_stack_fresh(Addr start, SizeT size) {
   if (LIKELY(size <= (SizeT)VG_(clo_max_stackframe)) ||
       range_holds(stack_of_thread(VG_(get_running_tid)()), start, size))
      make_fresh(start, size);
}

static Bool allocate(Registers *registers, StackMove *move, FramePlan *plan, Range block) {
   /* Clang allocates with `mov %rsp, %rdi; sub %rax, %rdi; mov %rdi, %rsp`, so the value moved into
      RSP has a mark of this frame. Any other value is a jump. */
   const Cell *source = move->source < 0 ? NULL : cell_of(*register_mark(registers, move->source));
   if (!move->subtracts && (!source || source->plan != plan))
      return False;
   /* For a subtraction, generated code has done this already. */
   if (checks_values() && !move->subtracts)
      make_stack_fresh(block.start, block.size);
   FramePlace place = place_of(plan, &move->rule, registers->values.guest_RBP);
   Frame *frame = frame_begin(plan, &place);
   if (frame->probed.start == block.start)
      frame->probed.start = 0;
   else if (plan->shape->prologue.probes_stack || move->rule.function->prologue.probes_stack)
      block.size = VG_MAX(block.size, top_of_probed_block(frame) - block.start);
   if (!move->cell)
      move->cell = add_cell((Cell){
         .kind = CELL_DYNAMIC, .plan = plan, .ip = move->ip, .is_named_by_rsp = move->subtracts});
   SizeT size_asked = size_asked_for(registers, move, block.size);
   /* An empty block takes no stack, so a loop could make any number of them at one address. They
      share one area. */
   const Local *newest = frame->dynamic;
   if (!block.size && newest && newest->cell == move->cell &&
       range_of(newest->mark).start == block.start && !range_of(newest->mark).size)
      return True;
   /* Only Clang's block can be cut to its exact size here. GCC's is cut later, when the code
      computes its aligned address. */
   if (size_asked != SIZE_NOT_KNOWN && !move->subtracts) {
      block.size = size_asked;
      move->cell->may_be_rounded = True;
   }
   Local *local = add_local(frame, move->cell, block);
   Mark mark = local->mark;
   local->size_asked = size_asked;
   frame_renew_handle(frame);
   if (source)
      *register_mark(registers, move->source) = mark;
   Addr spill = registers->values.guest_RBP + move->spilled_at;
   if (source && move->spilled_at && *(const Addr *)spill == block.start)
      *(Mark *)shadow_of(spill) = mark;
   return True;
}

/* A coroutine's stack can be a local array further up the thread's own stack. A switch to it ends
   no frame. */
static Bool is_inside_local(Range stack, Addr addr) {
   for (Addr cfa = (addr & -sizeof(Addr)) + sizeof(Addr); cfa <= stack.start + stack.size;
        cfa += sizeof(Addr)) {
      const Frame *frame = frame_at(cfa);
      if (frame && frame_area_around(frame, addr))
         return True;
   }
   return False;
}

/* For each thread, its stack pointer when it switched to a stack at a lower address, or 0. The core
   counts the whole mapping as the thread's stack, but coroutines' stacks may lie lower in that
   mapping, and their frames must not end when the thread switches back. */
static Addr *left_at;

static void jump(Addr old, Addr new) {
   /* A coroutine may resume a few words below where it was suspended. */
   enum { SLACK = 256 };
   ThreadId tid = VG_(get_running_tid)();
   Range stack = stack_of_thread(tid);
   Range alternate = {VG_(thread_get_altstack_min)(tid), VG_(thread_get_altstack_size)(tid)};
   if (!range_holds(stack, old, 0) || !range_holds(stack, new, 0) || range_holds(alternate, old, 0))
      return;
   if (new < old) {
      left_at[tid] = VG_MAX(left_at[tid], old);
      return;
   }
   if (new + SLACK < left_at[tid])
      return;
   Addr bottom = VG_MAX(old, left_at[tid]);
   left_at[tid] = 0;
   if (bottom < new && !is_inside_local(stack, new)) {
      frames_end_within((Range){bottom, new - bottom});
      frame_end_overwritten(new);
   }
}

static void after_fork_in_child(ThreadId survivor) {
   for (ThreadId tid = 0; tid < VG_N_THREADS; tid++)
      left_at[tid] = tid == survivor ? left_at[tid] : 0;
}

void stack_moves_init(void) {
   VG_(atfork)(NULL, NULL, after_fork_in_child);
   roundings = VG_(calloc)("taintcheck.stack_moves", VG_N_THREADS, sizeof *roundings);
   left_at = VG_(calloc)("taintcheck.stack_moves", VG_N_THREADS, sizeof *left_at);
}

void stack_moved(Registers *registers, Addr old_stack_pointer, StackMove *move) {
   Addr old = old_stack_pointer;
   Addr new = registers->values.guest_RSP;
   Addr frame_pointer = registers->values.guest_RBP;
   if (!move->is_in_marked_frame || new > frame_pointer || old > frame_pointer) {
      if (!move->subtracts)
         jump(old, new);
      return;
   }
   FramePlan *plan = plan_for(move->object, &move->rule);
   Frame *frame = frame_at(place_of(plan, &move->rule, frame_pointer).cfa);
   if (frame && frame->probed.start == new)
      old = end_of(frame->probed);
   if (new <= old) {
      if ((new < old || move->subtracts) &&
          !allocate(registers, move, plan, (Range){new, old - new}))
         jump(old, new);
      return;
   }
   if (frame && frame->dynamic && frame->plan == plan)
      frame_end_dynamic_below(frame, new);
}

void stack_end_thread(ThreadId tid) {
   Range stack = stack_of_thread(tid);
   Addr stack_pointer = VG_MAX(VG_(get_SP)(tid), left_at[tid]);
   left_at[tid] = 0;
   if (range_holds(stack, stack_pointer, 0))
      frames_end_within((Range){stack_pointer, stack.start + stack.size - stack_pointer});
}
