/* Follows RSP through a prologue, among the ordinary instructions that GCC schedules into it. An
   instruction that might change RSP in any other way ends the search with no answer. */
#include "amd64/prologue.h"

#include "amd64/instruction.h"
#include "amd64/opcodes.h"

enum { LONGEST_PROLOGUE = 96, LARGEST_FRAME = 1 << 30 };

typedef enum { KEEPS_RSP, PUSHES, LOWERS_RSP, ALIGNS_RSP, BRANCHES, UNKNOWN } EffectKind;

typedef struct {
   EffectKind kind;
   Long bytes;
} Effect;

static Bool is_alignment(Long bytes) { return bytes >= 16 && (bytes & (bytes - 1)) == 0; }

static Bool is_on_stack(const Instruction *found) {
   return found->address.base == RSP && found->address.index == NO_REGISTER;
}

static Effect effect_of_constant(const Instruction *found) {
   UInt operation = found->reg & 7;
   if (found->direct != RSP || operation == GROUP_COMPARE)
      return (Effect){KEEPS_RSP, 0};
   if (found->is_wide && operation == GROUP_AND && is_alignment(-found->constant))
      return (Effect){ALIGNS_RSP, -found->constant};
   if (found->is_wide && (operation == GROUP_SUB || operation == GROUP_ADD))
      return (Effect){LOWERS_RSP, operation == GROUP_SUB ? found->constant : -found->constant};
   return (Effect){UNKNOWN, 0};
}

/* GCC aligns to 2^8 or 2^16 by clearing SPL or SP. Returns that alignment, or 0. */
static Long alignment_by_clearing(const Instruction *found) {
   Bool is_xor_with_itself = found->reg == RSP && found->direct == RSP;
   if (found->opcode == OP_XOR_STORE)
      return is_xor_with_itself && found->prefix == PREFIX_16_BITS ? 1 << 16 : 0;
   Bool clears_byte =
      found->opcode == OP_XOR_STORE_BYTE
         ? is_xor_with_itself
         : found->opcode == OP_SET_BYTE_REGISTER && found->reg == RSP && found->constant == 0;
   return clears_byte && found->has_rex ? 1 << 8 : 0;
}

static Bool is_branch(const Instruction *found) {
   return is_jump(found) || is_call(found) || found->opcode == OP_LEAVE;
}

/* Compilers set RSP with none of the longer opcodes, which are mostly for vectors. */
static Bool may_write_rsp(const Instruction *found) {
   enum { END_OF_ARITHMETIC = 0x40, WRITES_REG = 2 };
   UInt opcode = found->opcode;
   Bool has_operand = found->has_memory || found->direct != NO_REGISTER;
   if ((opcode > 0xFF && has_operand) || opcode == OP_CLEAR_VECTORS || opcode == OP_NOP ||
       opcode == OP_EXTEND_RAX || opcode == OP_EXTEND_TO_RDX)
      return False;
   if (opcode < END_OF_ARITHMETIC || (opcode >= OP_STORE_BYTE && opcode <= OP_LOAD))
      return (opcode & WRITES_REG ? found->reg : found->direct) == RSP;
   if (opcode == OP_LEA || opcode == OP_SIGN_EXTEND || opcode == OP_MULTIPLY_BY_CONSTANT ||
       opcode == OP_MULTIPLY_BY_SMALL || opcode == OP_SET_BYTE_REGISTER ||
       opcode == OP_SET_REGISTER)
      return found->reg == RSP;
   return !has_operand || found->direct == RSP || opcode == OP_POP_TO_MEMORY ||
          (opcode == OP_INDIRECT && (found->reg & 7) == GROUP_PUSH);
}

static Bool take_instruction(Cursor *cursor, Instruction *found) {
   return decode(cursor->next, bytes_left(cursor), found) && !take(cursor, found->length).failed;
}

static Effect take_effect(Cursor *cursor) {
   Instruction found;
   if (!take_instruction(cursor, &found))
      return (Effect){UNKNOWN, 0};
   if (found.opcode == OP_PUSH)
      return (Effect){PUSHES, sizeof(Addr)};
   if (found.opcode == OP_ARITHMETIC || found.opcode == OP_ARITHMETIC_SMALL)
      return effect_of_constant(&found);
   if (found.opcode == OP_LEA && found.reg == RSP && found.is_wide && is_on_stack(&found))
      return (Effect){LOWERS_RSP, -(Long)found.address.displacement};
   if (alignment_by_clearing(&found))
      return (Effect){ALIGNS_RSP, alignment_by_clearing(&found)};
   return (Effect){is_branch(&found) ? BRANCHES : may_write_rsp(&found) ? UNKNOWN : KEEPS_RSP, 0};
}

static Effect next_change(Cursor *cursor) {
   for (UInt count = 0; count < LONGEST_PROLOGUE; count++) {
      Effect effect = take_effect(cursor);
      if (effect.bytes < 0)
         break;
      if (effect.kind != KEEPS_RSP)
         return effect;
   }
   return (Effect){UNKNOWN, 0};
}

/* A probe is `or $0`, `xor $0` or `mov $0` to a word on the stack, or GCC 16's `or $0` to a
   byte. */
static Bool is_probe(Cursor cursor) {
   Instruction found;
   return take_instruction(&cursor, &found) && is_on_stack(&found) && found.constant == 0 &&
          (found.opcode == OP_ARITHMETIC_BYTE ||
           (found.is_wide &&
            (found.opcode == OP_ARITHMETIC_SMALL || found.opcode == OP_STORE_CONSTANT)));
}

/* Aligning RSP may skip some bytes, so Clang's first probe then comes early: by that much, or at
   once if a loop of probes follows. Takes that step and returns its size, or returns 0. */
static Long take_early_probe(Cursor *cursor, Long alignment, Bool probes_stack) {
   Cursor after = *cursor;
   Effect step = take_effect(&after);
   if (step.kind != LOWERS_RSP || !is_probe(after) || alignment >= PROBE_INTERVAL ||
       (step.bytes != PROBE_INTERVAL - alignment && !(probes_stack && step.bytes == alignment)))
      return 0;
   *cursor = after;
   return step.bytes;
}

/* How far the rest of the prologue lowers RSP, or -1. */
static Long bytes_after_alignment(Cursor *cursor, Long alignment, Bool probes_stack) {
   for (Long total = take_early_probe(cursor, alignment, probes_stack); total < LARGEST_FRAME;) {
      Effect effect = next_change(cursor);
      total += effect.bytes;
      if (effect.kind == PUSHES ||
          (effect.kind == LOWERS_RSP && probes_stack && effect.bytes == PROBE_INTERVAL))
         continue;
      /* A branch after a probe may be a loop of them. */
      return effect.kind == LOWERS_RSP || (effect.kind == BRANCHES && !probes_stack) ? total : -1;
   }
   return -1;
}

void scan_realignment(Bytes code, Prologue *prologue) {
   Cursor cursor = cursor_over(code);
   Long before = 0;
   Bool has_made_room = False;
   Effect effect = next_change(&cursor);
   for (; effect.kind == PUSHES || effect.kind == LOWERS_RSP; effect = next_change(&cursor)) {
      before += effect.bytes;
      has_made_room |= effect.kind == LOWERS_RSP;
   }
   if (has_made_room && effect.kind != ALIGNS_RSP && !prologue->probes_stack &&
       before < LARGEST_FRAME)
      prologue->bytes_below_rbp = (UInt)before;
   if (effect.kind != ALIGNS_RSP)
      return;

   prologue->is_realigned = True;
   Long after = bytes_after_alignment(&cursor, effect.bytes, prologue->probes_stack);
   if (after < 0 || before + after >= LARGEST_FRAME)
      return;
   prologue->alignment = (UInt)effect.bytes;
   prologue->bytes_before_alignment = (UInt)before;
   prologue->bytes_after_alignment = (UInt)after;
}

/* To probe a frame with a large alignment, Clang does `mov %rsp, %r11; and $-N, %r11`. */
static Bool aligns_copy_of_rsp(Cursor cursor) {
   Instruction copy, mask;
   return take_instruction(&cursor, &copy) && copy.reg == RSP && copy.direct == R11 &&
          take_instruction(&cursor, &mask) && mask.opcode == OP_ARITHMETIC && mask.direct == R11 &&
          mask.reg == GROUP_AND && is_alignment(-mask.constant);
}

/* These instructions are long enough to be searched for without decoding the ones between. */
void scan_function(Bytes code, Prologue *prologue) {
   enum { SHORTEST_PROBE = 5, WIDE = PREFIX_REX | REX_W };
   for (const UChar *at = code.start; code.end - at > 3; at++) {
      Cursor cursor = {at, code.end, False};
      if (at[0] == (WIDE | REX_B) && at[1] == OP_STORE && aligns_copy_of_rsp(cursor))
         prologue->is_realigned = True;
      if (at[0] != WIDE || (at[1] != OP_ARITHMETIC && at[1] != OP_ARITHMETIC_SMALL))
         continue;
      Effect effect = take_effect(&cursor);
      if (effect.kind == ALIGNS_RSP)
         prologue->is_realigned = True;
      if (effect.kind == LOWERS_RSP && effect.bytes == PROBE_INTERVAL &&
          (is_probe(cursor) || (at - code.start >= SHORTEST_PROBE &&
                                is_probe((Cursor){at - SHORTEST_PROBE, at, False}))))
         prologue->probes_stack = True;
   }
}
