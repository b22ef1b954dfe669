/* Decodes just enough x86-64 to follow RSP through a prologue, among the ordinary instructions
   that GCC schedules into it. Anything else is doubt, and doubt claims nothing. */
#include "objects/prologue.h"

#include "objects/cursor.h"

enum { REX = 0x40, REX_B = 1, REX_R = 4, REX_W = 8 };
enum { RSP = 4, NO_REGISTER = 16 };
/* Operations that opcodes 81 and 83 choose by their register field. */
enum { GROUP_ADD = 0, GROUP_AND = 4, GROUP_SUB = 5, GROUP_CMP = 7 };
enum { LONGEST_PROLOGUE = 96, LARGEST_FRAME = 1 << 30 };

typedef enum { KEEPS_RSP, PUSHES, LOWERS_RSP, ALIGNS_RSP, BRANCHES, UNKNOWN } EffectKind;

typedef struct {
   EffectKind kind;
   Long bytes;
} Effect;

typedef struct {
   UInt reg;      /* the register field */
   UInt direct;   /* the other operand, if it is a register */
   Bool is_stack; /* the other operand is RSP + displacement */
   Long displacement;
} Operands;

static Operands take_operands(Cursor *cursor, UChar rex) {
   UChar modrm = take_byte(cursor);
   UInt mode = modrm >> 6;
   UInt base = modrm & 7;
   Operands operands = {.reg = (modrm >> 3 & 7) | (rex & REX_R ? 8 : 0), .direct = NO_REGISTER};
   if (mode == 3) {
      operands.direct = base | (rex & REX_B ? 8 : 0);
      return operands;
   }
   if (base == RSP) {
      UChar sib = take_byte(cursor);
      operands.is_stack = sib == 0x24 && (rex & 3) == 0;
      base = sib & 7;
   }
   if (mode != 0 || base == 5)
      operands.displacement = take_signed(cursor, mode == 1 ? 1 : 4);
   return operands;
}

static Effect unless_rsp(UInt written) { return (Effect){written == RSP ? UNKNOWN : KEEPS_RSP, 0}; }

static Bool is_alignment(Long bytes) { return bytes >= 16 && (bytes & (bytes - 1)) == 0; }

static Effect take_arithmetic(Cursor *cursor, UChar rex, UInt constant_size) {
   Operands operands = take_operands(cursor, rex);
   Long constant = take_signed(cursor, constant_size);
   UInt operation = operands.reg & 7;
   if (operands.direct != RSP || operation == GROUP_CMP)
      return (Effect){KEEPS_RSP, 0};
   if ((rex & REX_W) && operation == GROUP_AND && is_alignment(-constant))
      return (Effect){ALIGNS_RSP, -constant};
   if ((rex & REX_W) && (operation == GROUP_SUB || operation == GROUP_ADD))
      return (Effect){LOWERS_RSP, operation == GROUP_SUB ? constant : -constant};
   return (Effect){UNKNOWN, 0};
}

static Bool within(UChar byte, UChar first, UChar last) { return first <= byte && byte <= last; }

/* An opcode after 0F (map 1), 0F 38 (map 2) or 0F 3A (map 3), or after a vector prefix. Compilers
   use none of these to set RSP. */
static Effect take_extended(Cursor *cursor, UInt map, UChar op) {
   Bool has_constant = map == 3;
   if (map == 1) {
      if (within(op, 0x80, 0x8F))
         return (Effect){BRANCHES, 0};
      if (op == 0x77)
         return (Effect){KEEPS_RSP, 0};
      if (op < 0x10 || within(op, 0x30, 0x3F) || within(op, 0xA0, 0xAE) || within(op, 0xC8, 0xCF))
         return (Effect){UNKNOWN, 0};
      has_constant = within(op, 0x70, 0x73) || op == 0xBA || op == 0xC2 || within(op, 0xC4, 0xC6);
   }
   take_operands(cursor, 0);
   take_bytes(cursor, has_constant);
   return (Effect){within(map, 1, 3) ? KEEPS_RSP : UNKNOWN, 0};
}

static Effect take_escaped(Cursor *cursor, UChar escape) {
   UChar first = take_byte(cursor);
   if (escape == 0x0F && first != 0x38 && first != 0x3A)
      return take_extended(cursor, 1, first);
   UInt map = 1;
   if (escape == 0x0F) {
      map = first == 0x38 ? 2 : 3;
   } else if (escape != 0xC5) {
      map = first & 7;
      take_bytes(cursor, escape == 0x62 ? 2 : 1);
   }
   return take_extended(cursor, map, take_byte(cursor));
}

/* Opcodes that write, at most, the operand that is not in the register field. */
static Effect take_grouped(Cursor *cursor, Operands operands, UChar op, UInt word) {
   Bool is_test = (op == 0xF6 || op == 0xF7) && (operands.reg & 7) == 0;
   if (op == 0xC7 || (is_test && op == 0xF7))
      take_bytes(cursor, word);
   else if (op == 0x80 || op == 0xC0 || op == 0xC1 || op == 0xC6 || is_test)
      take_bytes(cursor, 1);
   else if (op == 0xFF && (operands.reg & 7) >= 2)
      return (Effect){(operands.reg & 7) < 6 ? BRANCHES : UNKNOWN, 0};
   else if (!within(op, 0x84, 0x85) && !within(op, 0xD0, 0xD3) && !within(op, 0xF6, 0xF7) &&
            op < 0xFE)
      return (Effect){UNKNOWN, 0};
   return unless_rsp(operands.direct);
}

/* Opcodes with two operands and perhaps a constant, which is `word` bytes at its longest. */
static Effect take_plain(Cursor *cursor, UChar rex, UChar op, UInt word) {
   Operands operands = take_operands(cursor, rex);
   Bool is_lea = op == 0x8D;
   if (is_lea && operands.reg == RSP && operands.is_stack && (rex & REX_W))
      return (Effect){LOWERS_RSP, -operands.displacement};
   /* GCC aligns to 2^8 or 2^16 by clearing SPL or SP. */
   if (operands.reg == RSP && operands.direct == RSP &&
       (op == 0x30 ? rex : op == 0x31 && word == 2))
      return (Effect){ALIGNS_RSP, op == 0x30 ? 1 << 8 : 1 << 16};
   if (op < 0x40 || within(op, 0x88, 0x8B))
      return unless_rsp(op & 2 ? operands.reg : operands.direct);
   if (op == 0x69 || op == 0x6B)
      take_bytes(cursor, op == 0x69 ? word : 1);
   if (is_lea || op == 0x63 || op == 0x69 || op == 0x6B)
      return unless_rsp(operands.reg);
   return take_grouped(cursor, operands, op, word);
}

static Effect take_constant_move(Cursor *cursor, UChar rex, UChar op, UInt word) {
   UInt written = (op & 7) | (rex & REX_B ? 8 : 0);
   Bool is_byte = op < 0xB8;
   ULong constant = take_unsigned(cursor, is_byte ? 1 : rex & REX_W ? 8 : word);
   if (is_byte && rex && written == RSP && constant == 0)
      return (Effect){ALIGNS_RSP, 1 << 8};
   return unless_rsp(written);
}

static Effect take_instruction(Cursor *cursor) {
   UInt word = 4;
   UChar op = take_byte(cursor);
   for (; op == 0x66 || op == 0x64 || op == 0x2E || op == 0xF2 || op == 0xF3;
        op = take_byte(cursor))
      word = op == 0x66 ? 2 : word;
   UChar rex = (op & 0xF0) == REX ? op : 0;
   if (rex)
      op = take_byte(cursor);

   if (within(op, 0x50, 0x57))
      return (Effect){PUSHES, 8};
   if (within(op, 0x70, 0x7F) || op == 0xE8 || op == 0xE9 || op == 0xEB || op == 0xC9)
      return (Effect){BRANCHES, 0};
   if (op == 0x81 || op == 0x83)
      return take_arithmetic(cursor, rex, op == 0x81 ? word : 1);
   if (op == 0x0F || op == 0xC4 || op == 0xC5 || op == 0x62)
      return take_escaped(cursor, op);
   if (within(op, 0xB0, 0xBF))
      return take_constant_move(cursor, rex, op, word);
   if (op == 0x90 || op == 0x98 || op == 0x99)
      return (Effect){KEEPS_RSP, 0};
   if (op < 0x40 && (op & 7) >= 4) {
      take_bytes(cursor, op & 1 ? word : 1);
      return (Effect){(op & 7) <= 5 ? KEEPS_RSP : UNKNOWN, 0};
   }
   return take_plain(cursor, rex, op, word);
}

static Effect next_change(Cursor *cursor) {
   for (UInt count = 0; count < LONGEST_PROLOGUE; count++) {
      Effect effect = take_instruction(cursor);
      if (cursor->failed || effect.bytes < 0)
         break;
      if (effect.kind != KEEPS_RSP)
         return effect;
   }
   return (Effect){UNKNOWN, 0};
}

/* How far the rest of the prologue lowers RSP, or -1. */
static Long bytes_after_alignment(Cursor *cursor, Bool probes_stack) {
   for (Long total = 0; total < LARGEST_FRAME;) {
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

void scan_realignment(Bytes code, FunctionShape *shape) {
   Cursor cursor = cursor_over(code);
   Long before = 0;
   Effect effect = next_change(&cursor);
   for (; effect.kind == PUSHES || effect.kind == LOWERS_RSP; effect = next_change(&cursor))
      before += effect.bytes;
   if (effect.kind != ALIGNS_RSP)
      return;
   shape->is_realigned = True;
   Long after = bytes_after_alignment(&cursor, shape->probes_stack);
   if (after < 0 || before + after >= LARGEST_FRAME)
      return;
   shape->alignment = (UInt)effect.bytes;
   shape->bytes_before_alignment = (UInt)before;
   shape->bytes_after_alignment = (UInt)after;
}

/* Whether this is `or $0`, `xor $0` or `mov $0` to a word on the stack, or GCC 16's `or $0` to a
 * byte. */
static Bool is_probe(Cursor cursor) {
   UChar first = take_byte(&cursor);
   UChar op = first == (REX | REX_W) ? take_byte(&cursor) : 0;
   return (first == 0x80 || op == 0x83 || op == 0xC7) && take_operands(&cursor, 0).is_stack &&
          take_byte(&cursor) == 0 && !cursor.failed;
}

/* To probe a frame with a large alignment, Clang aligns a copy of RSP in R11. */
static Bool aligns_copy_of_rsp(Cursor cursor) {
   const ULong copy_then_and = 0xE38149E38949;
   return take_unsigned(&cursor, 6) == copy_then_and && is_alignment(-take_signed(&cursor, 4));
}

/* These instructions are long enough to be searched for without decoding the ones between. */
void scan_function(Bytes code, FunctionShape *shape) {
   enum { SHORTEST_PROBE = 5 };
   for (const UChar *at = code.start; code.end - at > 3; at++) {
      Cursor cursor = {at, code.end, False};
      if (at[0] == (REX | REX_W | REX_B) && at[1] == 0x89 && aligns_copy_of_rsp(cursor))
         shape->is_realigned = True;
      if (at[0] != (REX | REX_W) || (at[1] != 0x81 && at[1] != 0x83))
         continue;
      Effect effect = take_instruction(&cursor);
      if (effect.kind == ALIGNS_RSP)
         shape->is_realigned = True;
      if (effect.kind == LOWERS_RSP && effect.bytes == PROBE_INTERVAL &&
          (is_probe(cursor) || (at - code.start >= SHORTEST_PROBE &&
                                is_probe((Cursor){at - SHORTEST_PROBE, at, False}))))
         shape->probes_stack = True;
   }
}
