/* Takes a trace through the back end's passes. */
#include "backend/trace.h"

#include "amd64/unset_registers.h"
#include "backend/emit.h"
#include "backend/output.h"
#include "backend/places.h"
#include "backend/runtime.h"
#include "backend/trace_departures.h"
#include "backend/trace_leaving.h"
#include "backend/verify.h"
#include "base/options.h"
#include "base/stats.h"

#include "pub_tool_libcbase.h"

enum { LONGEST_CODE = 60000, CACHE_LINE = 64 };

Bool prepare_for_traces(void) {
   if (make_room_for_trace())
      forget_departures();
   return has_room_for_trace(2UL * LONGEST_CODE);
}

void begin_trace(Addr ip) {
   begin_selection(&(BlockSetting){.ip = ip, .may_chain = True, .is_trace = True});
   begin_trace_selection();
}

Ending add_block_to_trace(const TranslationJob *job, const IRSB *block, CodeAhead ahead,
                          Bool holds_slow_paths) {
   begin_block_of_trace(job->closure.nraddr,
                        job->updates > VexRegUpdUnwindregsAtMemAccess ? (CodeAhead){0} : ahead,
                        holds_slow_paths);
   return select_part_of_trace(block);
}

/* The head's own block takes over at the end of the count, and if a register is unset. Returns
   the end of the count. */
static UChar *put_entry(const UChar *block, UInt block_count) {
   Int distance_to_stub = 0;
   __builtin_memcpy(&distance_to_stub, block + COUNT_LENGTH - sizeof(Int), sizeof(Int));
   /* It stands for about half its blocks, so that signals and other threads wait no longer. */
   put_arithmetic(&hot, GROUP_SUB, 4, state_at(offsetof(VexGuestAMD64State, host_EvC_COUNTER)),
                  (Int)(block_count + 1) / 2);
   put_jump(&hot, IF_NEGATIVE);
   const UChar *stub = block + COUNT_LENGTH + distance_to_stub;
   is_beyond_us |= !fits_int(stub - hot.next);
   aim_jump(hot.next, stub);
   UChar *body = hot.next;
   for (UInt half = 0; half < 2; half++) {
      if (put_test_of_parts(parts_read_by_trace(), half)) {
         put_jump(&hot, IF_NOT_EQUAL);
         aim_at_stub();
      }
   }
   put_admission(&cold, parts_read_by_trace(), 0);
   put_sized(&cold, OP_TEST, 1, RAX, direct(RAX));
   UChar *skip = begin_skip(&cold, IF_EQUAL);
   put_jump_back();
   end_skip(&cold, skip);
   put_constant(&cold, RAX, (Addr)block + COUNT_LENGTH);
   put_instruction(&cold, OP_INDIRECT, 4, GROUP_JUMP, direct(RAX));
   return body;
}

Bool finish_trace(const Addr *blocks, UInt count) {
   if (is_beyond_us || !has_room_for_trace(2UL * LONGEST_CODE))
      return False;
   if (options.verify_passes) {
      expect_no_slip("selection", blocks[0], slip_in_operations());
      expect_no_slip("sinking", blocks[0], slip_in_sunk_writes());
   }
   Head *head = head_at(blocks[0]);
   UChar *code = (UChar *)VG_ROUNDUP(trace_code.next, CACHE_LINE);
   WideConstants constants;
   begin_output(code, LONGEST_CODE, &constants);
   begin_departures(code);
   UChar *body = put_entry(block_of(head), count);
   emit_operations(blocks[0]);
   if (is_beyond_us || !finish_output_of_trace())
      return False;

   Trace *trace = allocate_with_traces(sizeof *trace + count * sizeof *blocks);
   *trace = (Trace){code, body, count};
   VG_(memcpy)(trace->blocks, blocks, count * sizeof *blocks);
   trace_code.next = hot.next;
   for (UInt index = 0; index < count; index++)
      head_at(blocks[index])->is_taken_in = True;
   stats.traces++;
   stats.blocks_in_traces += count;
   stats.trace_bytes += hot.next - code;
   return keep_departures(trace) && install_trace(head, trace);
}
