/* Follows RSP through a function in the order of addresses, where the prologue comes before the
   code that uses the frame. Depths count down from the return address. */
#include "analysis/red_zones.h"

#include "amd64/opcodes.h"
#include "amd64/operands.h"
#include "objects/sweep.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"

enum { NO_FRAME_POINTER = -1 };

typedef struct {
   Long depth;         /* the greatest that RSP has had */
   Long frame_pointer; /* RBP's depth */
   Long deepest_use;   /* of the red zone */
   /* For the bytes below RSP, whether the code so far may have written them. */
   Bool is_written[VG_STACK_REDZONE_SZB + 1];
   Bool continues_other_part;
   /* OCaml pops its return address, and then gets it back by `sub $8, %rsp`. */
   Bool has_given_up_room, takes_back;
} Walk;

/* Negative if the instruction gives room back. */
static Long room_made_by(const Instruction *found) {
   UInt operation = found->reg % 8;
   if (found->opcode == OP_PUSH)
      return sizeof(Addr);
   if (found->opcode == OP_POP || found->opcode == OP_POP_TO_MEMORY)
      return -(Long)sizeof(Addr);
   if (found->opcode == OP_LEA && found->reg == RSP && found->address.base == RSP &&
       found->address.index == NO_REGISTER)
      return -(Long)found->address.displacement;
   if ((found->opcode != OP_ARITHMETIC && found->opcode != OP_ARITHMETIC_SMALL) ||
       found->direct != RSP)
      return 0;
   return operation == GROUP_SUB ? found->constant : operation == GROUP_ADD ? -found->constant : 0;
}

Long room_for_locals(const Instruction *found) {
   return found->opcode == OP_PUSH ? 0 : VG_MAX(room_made_by(found), 0);
}

static void follow_stack_pointer(Walk *walk, const Instruction *found) {
   Bool is_copied =
      found->is_wide && ((found->opcode == OP_STORE && found->reg == RSP && found->direct == RBP) ||
                         (found->opcode == OP_LOAD && found->reg == RBP && found->direct == RSP));
   Long room = room_made_by(found);
   if (is_copied && walk->frame_pointer == NO_FRAME_POINTER)
      walk->frame_pointer = walk->depth;
   walk->depth += VG_MAX(room, 0);
   walk->takes_back |= walk->has_given_up_room && room_for_locals(found);
   walk->has_given_up_room = (walk->has_given_up_room || room < 0) && !is_return(found) &&
                             (!is_jump(found) || is_conditional_jump(found));
}

/* How far below RSP the instruction's address lies; 0 or less if it is not below. */
static Long distance_below(const Walk *walk, const Instruction *found,
                           const FunctionShape *function) {
   if (!found->has_memory || found->opcode == OP_LONG_NOP ||
       (found->opcode == OP_LEA && found->reg == RSP))
      return 0;
   if (found->address.base == RSP)
      return -(Long)found->address.displacement;
   return found->address.base == RBP && function->uses_frame_pointer &&
                walk->frame_pointer != NO_FRAME_POINTER
             ? walk->frame_pointer - found->address.displacement - walk->depth
             : 0;
}

static void note_use(Walk *walk, const Instruction *found, Long below) {
   walk->deepest_use = VG_MAX(walk->deepest_use, walk->depth + below);
   if (use_of_memory(found) & READS_MEMORY) {
      walk->continues_other_part |= !walk->is_written[below];
      return;
   }
   Bool is_exact = found->opcode != OP_LEA && found->address.index == NO_REGISTER;
   for (Long left = is_exact ? operand_size(found) : below; left > 0 && below > 0; left--)
      walk->is_written[below--] = True;
}

/* A cold part goes back into the middle of its function. */
static Bool jumps_into_other_part(const FunctionShape *function, const Sweep *sweep) {
   if (!is_direct_jump(&sweep->instruction))
      return False;
   Addr target = target_of(&sweep->instruction, sweep->ip);
   const FunctionShape *other =
      target < function->start || target >= function->end ? function_at(target) : NULL;
   return other && other->start != target;
}

static RedZone find_red_zone(const FunctionShape *function) {
   Walk walk = {.frame_pointer = NO_FRAME_POINTER};
   Bool is_leaf = function->deepest_offset <= sizeof(Addr);
   Addr first_call = 0;
   for (Sweep sweep = sweep_over(function->start, function->end); next_instruction(&sweep);) {
      Long below = distance_below(&walk, &sweep.instruction, function);
      if (below > 0)
         note_use(&walk, &sweep.instruction, VG_MIN(below, VG_STACK_REDZONE_SZB));
      /* A function that makes calls can use the red zone only before the first. */
      if (is_call(&sweep.instruction) && walk.depth) {
         first_call = sweep.ip;
         break;
      }
      walk.continues_other_part |= is_leaf && jumps_into_other_part(function, &sweep);
      follow_stack_pointer(&walk, &sweep.instruction);
   }
   /* The cold part of a leaf has the same unwind rules as an entry. */
   Bool is_entry = !function->is_fragment && !function->is_outermost &&
                   !function->is_signal_frame && !(is_leaf && walk.continues_other_part);
   if (!walk.deepest_use && !walk.takes_back)
      return (RedZone){0, 0};
   return (RedZone){first_call ? first_call : function->end,
                    is_entry && walk.deepest_use ? VG_MAX(walk.deepest_use, walk.depth) : 0};
}

RedZone red_zone_of(const FunctionShape *function) {
   static struct {
      const FunctionShape *function;
      RedZone answer;
   } latest;
   if (latest.function != function)
      latest = (typeof(latest)){function, find_red_zone(function)};
   return latest.answer;
}
