/* Most functions make room with `sub $40, %rsp`, and that room becomes fresh. A function that keeps
   data in the red zone below RSP gets its whole frame at its entry instead. Frames that get no
   marks are left out: those of the C library, and of JIT code. */
#include "instrument/new_frames.h"

#include "amd64/opcodes.h"
#include "analysis/red_zones.h"
#include "areas/site.h"
#include "areas/stack/moves.h"
#include "backend/validity_steps.h"
#include "marks/validity.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"

static const HChar marker_name[] = "taintcheck_stack_growth";

/* NULL unless the instruction lowers RSP to make room. */
static IRExpr *size_of_room(const Instruction *found) {
   if (found->opcode == OP_SUB_STORE && found->direct == RSP)
      return guest_word(offset_of_register(found->reg));
   if (found->opcode == OP_SUB && found->reg == RSP && !found->has_memory)
      return guest_word(offset_of_register(found->direct));
   return room_for_locals(found) ? word(room_for_locals(found)) : NULL;
}

void watch_stack_growth(Run *run) {
   Instruction found = instruction_at(run->ip);
   IRExpr *size = size_of_room(&found);
   if (!size)
      return;
   IRExpr **arguments =
      mkIRExprVec_3(guest_word(REGISTER(RSP)), size, word(size->tag != Iex_Const));
   add_statement_to(run->block, marker_call(marker_name, arguments));
}

static void add_fresh(Translation *translation, IRExpr *start, IRExpr *size) {
   enum { LARGEST_INLINE = 256 };
   IRSB *out = translation->out;
   if (!is_word_constant(size) || value_of(size) % 8 || (ULong)value_of(size) > LARGEST_INLINE) {
      call_aside(out, NULL, make_stack_fresh, start, size, 0);
   } else if (translation->is_for_own_back_end) {
      add_statement_to(out, validity_step(STEP_MAKE_FRESH, start, (Int)value_of(size)));
   } else {
      for (Long done = 0; done < value_of(size); done += 8)
         add_statement_to(
            out, IRStmt_Store(Iend_LE, plus(out, start, (Long)VALIDITY_START + done), word(~0ULL)));
   }
}

Bool instrument_stack_growth(Translation *translation, const IRDirty *call) {
   if (call->cee->name != marker_name)
      return False;
   if (!code_gets_marks(translation->ip))
      return True;
   const FunctionShape *function = function_at(translation->ip);
   Bool is_alloca = value_of(call->args[2]) != 0;
   /* With no unwind rules, the red zone may be in use, and it is its new part that is fresh. */
   if (!function)
      add_fresh(translation, plus(translation->out, call->args[0], -VG_STACK_REDZONE_SZB),
                call->args[1]);
   else if (is_alloca || translation->ip >= red_zone_of(function).used_until)
      add_fresh(translation, call->args[0], call->args[1]);
   return True;
}

static void add_fresh_below_stack_pointer(Translation *translation, Long size) {
   IRExpr *stack_pointer = assign(translation->out, Ity_I64, guest_word(REGISTER(RSP)));
   add_fresh(translation, plus(translation->out, stack_pointer, -size), word(size));
}

void instrument_function_entry(Translation *translation) {
   const FunctionShape *function = function_at(translation->ip);
   if (!function || function->start != translation->ip || !code_gets_marks(translation->ip))
      return;
   UInt size = red_zone_of(function).frame_size;
   if (size)
      add_fresh_below_stack_pointer(translation, VG_ROUNDUP(size, 8));
}

void instrument_call_to_anywhere(Translation *translation) {
   if (!function_at(translation->ip) && code_gets_marks(translation->ip))
      add_fresh_below_stack_pointer(translation, VG_STACK_REDZONE_SZB);
}
