/* Reads a function's instructions, to tell what a place in its frame is for. */
#include "areas/stack/uses.h"

#include "amd64/opcodes.h"
#include "objects/frame_stores.h"

#include "pub_tool_libcbase.h"

/* A longer gap between variables is there for something. */
#define LONGEST_PADDING 15
/* How far past its array a constant index is still put down to it. */
#define FARTHEST_OVERRUN 64

static Bool reads_variable(const Instruction *found, const Cell *cell) {
   Long offset = 0;
   return names_place(found, &offset) && !is_store(found->opcode) && offset >= cell->offset &&
          offset < end_of_variable(cell);
}

Bool is_read_before(const Cell *cell, Addr ip) {
   for (Sweep sweep = sweep_of(cell->plan->shape); next_instruction(&sweep) && sweep.ip <= ip;)
      if (reads_variable(&sweep.instruction, cell))
         return True;
   return False;
}

Bool is_returned(const Cell *cell) {
   Bool is_in_rax = False;
   for (Sweep sweep = sweep_of(cell->plan->shape); next_instruction(&sweep);) {
      const Instruction *found = &sweep.instruction;
      if (found->opcode == OP_RETURN && is_in_rax)
         return True;
      if (is_call(found) ||
          (found->reg == RAX && (found->opcode == OP_LOAD || found->opcode == OP_LEA)))
         is_in_rax = found->opcode == OP_LOAD && reads_variable(found, cell);
   }
   return False;
}

/* Whatever a compiler keeps in a gap, it both writes and reads, or takes the address of. */
static Bool is_used_otherwise(const FramePlan *plan, Gap gap, Bool is_written) {
   Long offset = 0;
   for (Sweep sweep = sweep_of(plan->shape); next_instruction(&sweep);) {
      const Instruction *found = &sweep.instruction;
      if (names_place(found, &offset) && offset >= gap.start && offset < gap.end &&
          (is_written ? !is_store(found->opcode) : !is_plain_load(found->opcode)))
         return True;
   }
   return False;
}

static Bool is_stray_in_padding(const FramePlan *plan, Addr ip, const Instruction *found, Gap gap) {
   enum { LONGEST_PROLOGUE = 40 };
   Bool is_written = is_store(found->opcode);
   Bool stores_constant = (found->opcode | 1) == OP_STORE_CONSTANT;
   /* Clang starts main by storing its result, even where that is never read. */
   Bool may_be_result = stores_constant && operand_size(found) == sizeof(Int) && !found->constant &&
                        ip - plan->shape->start < LONGEST_PROLOGUE &&
                        VG_(strcmp)(plan->info->name, "main") == 0;
   if (!plan->info->compilation.is_c || gap.end - gap.start > LONGEST_PADDING ||
       (!is_written && !is_plain_load(found->opcode)) ||
       (is_written && function_has(plan->info, LEAVES_DEAD_SPILLS) &&
        (!stores_constant || may_be_result)))
      return False;
   return !is_used_otherwise(plan, gap, is_written);
}

/* A compound literal or a result is filled by the function, or passed on from its own start. */
Bool is_start_of_alloca(const FramePlan *plan, Gap gap, Long offset) {
   enum { ALIGNMENT = 16 };
   Long named = 0;
   for (Sweep sweep = sweep_of(plan->shape); offset % ALIGNMENT == 0 && next_instruction(&sweep);) {
      if (!names_place(&sweep.instruction, &named))
         continue;
      if (sweep.instruction.opcode == OP_LEA ? named < offset && (!gap.below || named >= gap.start)
                                             : named >= offset && named < offset + ALIGNMENT)
         return False;
   }
   return offset % ALIGNMENT == 0;
}

static Cell *array_below(const FramePlan *plan, Long offset, Addr ip) {
   Cell *found = NULL;
   for (Cell *cell = plan->cells; cell < plan->cells + plan->cell_count && cell->offset <= offset;
        cell++)
      if (cell->variable->is_array && is_in_scope(cell->variable, ip) &&
          offset - end_of_variable(cell) < FARTHEST_OVERRUN)
         found = cell;
   return found;
}

Cell *local_overrun_at(const FramePlan *plan, Addr ip, Long offset) {
   Cell *array = array_below(plan, offset, ip);
   Instruction found = array ? instruction_at(ip) : (Instruction){0};
   if (!array || found.opcode == OP_LEA || !found.has_memory || offset >= 0)
      return NULL;
   UInt size = operand_size(&found);
   if (offset < end_of_variable(array))
      return (is_store(found.opcode) || is_plain_load(found.opcode)) && offset + size > array->limit
                ? array
                : NULL;
   /* The epilogue reads the saved registers, and so does __builtin_return_address. */
   if (offset >= plan->whole->end)
      return is_store(found.opcode) || size != sizeof(Addr) || offset % (Long)sizeof(Addr) ? array
                                                                                           : NULL;
   if (variable_cell_at(plan, offset, 0) || offset < array->limit)
      return NULL;
   Gap gap = gap_around(plan, offset);
   return gap.below == array && is_stray_in_padding(plan, ip, &found, gap) ? array : NULL;
}
