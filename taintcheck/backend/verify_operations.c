/* Checks the list of operations against the rules that the emitter takes for granted. */
#include "amd64/registers.h"
#include "backend/verify.h"

/* One bit for each of an operation's `operands`. */
enum {
   LEFT = 1,
   RIGHT = 2,
   BASE = 4,
   INDEX = 8,
   FIRST = 16,
   SECOND = 32,
   ROUNDING = 64,
   BOTH = LEFT | RIGHT,
   TERMS = BASE | INDEX,
   ANY = 0xFF,
};
/* A set of sizes is their sum. */
enum { WORDS = 4 | 8, INTEGERS = 1 | 2 | WORDS };

static const struct {
   UChar needs, may_have, sizes;
} shapes[] = {
   [DO_CONSTANT] = {0, 0, 8},
   [DO_GET] = {0, 0, 8 | 16},
   [DO_ADDRESS] = {0, TERMS, WORDS},
   [DO_ARITHMETIC] = {BOTH, 0, WORDS},
   [DO_MULTIPLY] = {BOTH, 0, WORDS},
   [DO_SHIFT] = {BOTH, 0, WORDS},
   [DO_EXTEND] = {LEFT, 0, 8},
   [DO_COUNT] = {LEFT, 0, WORDS},
   [DO_MERGE] = {BOTH, 0, 1 | 2},
   [DO_COMPARE] = {BOTH, 0, 4},
   [DO_CHOOSE] = {BOTH | FIRST | SECOND, 0, 8},
   [DO_WIDE] = {BOTH, FIRST, WORDS},
   [DO_TAKE] = {LEFT, 0, WORDS},
   [DO_VECTOR] = {RIGHT, LEFT | FIRST | ROUNDING, 16},
   [DO_PURE_CALL] = {0, ANY & ~BOTH, 8},
   [DO_TEST_FLAGS] = {TERMS | FIRST | SECOND | ROUNDING, 0, 8},
   [DO_LOAD] = {0, TERMS, INTEGERS | 16},
   [DO_PUT] = {FIRST, 0, 8 | 16},
   [DO_STORE] = {FIRST, TERMS, INTEGERS | 16},
   [DO_SWAP] = {FIRST | SECOND, TERMS, INTEGERS},
   [DO_CHECK] = {FIRST, TERMS, 8},
   [DO_CHECK_ABOVE] = {FIRST | SECOND, TERMS, 8},
   [DO_ENTER] = {FIRST | SECOND, 0, 8},
   [DO_TEST_SET] = {0, TERMS, INTEGERS | 16 | 32},
   [DO_PUT_ASIDE] = {FIRST, 0, 8},
   [DO_CALL] = {0, ANY, 8},
   [DO_EXIT] = {FIRST, BOTH, 8},
};

static Bool is_one_of(UInt size, UInt sizes) {
   return sizes ? (size & sizes) && !(size & (size - 1)) : !size;
}

static UInt bare_opcode(const Operation *operation) { return operation->code & 0xFFFF; }

static Bool reads_general_register(const Operation *vector) {
   UInt opcode = bare_opcode(vector);
   return opcode == OP_WORD_TO_VECTOR || opcode == OP_INTEGER_TO_FLOAT ||
          opcode == OP_INSERT_BYTE || opcode == OP_INSERT_SHORT || opcode == OP_INSERT_WORD;
}

static Bool writes_general_register(const Operation *vector) {
   UInt opcode = bare_opcode(vector);
   return vector->form == FORM_REVERSED || vector->form == FORM_FLAGS || opcode == OP_BYTE_SIGNS ||
          opcode == OP_TRUNCATE_TO_INTEGER || opcode == OP_ROUND_TO_INTEGER;
}

/* Which operands must be vectors. The others must be integers. */
static UInt vector_operands(const Operation *operation) {
   if (operation->sunk_until && is_constant(operation->first))
      return 0;
   switch (operation->kind) {
   case DO_VECTOR:
      return LEFT | FIRST | (reads_general_register(operation) ? 0 : RIGHT);
   case DO_CHOOSE:
      return operation->is_vector ? FIRST | SECOND : 0;
   case DO_PUT:
      return operation->size == 16 ? FIRST : 0;
   case DO_STORE:
      return operation->size == 16 ||
                   (operation->size >= 4 && operations[operation->first].is_vector)
                ? FIRST
                : 0;
   default:
      return 0;
   }
}

static const HChar *fault_in_operands(const Operation *operation) {
   UInt present = 0, vectors = 0;
   for (UInt index = 0; index < MOST_OPERANDS; index++) {
      Value operand = operation->operands[index];
      if (operand >= value_made_by(operation))
         return "uses a value before it is made";
      if (operand >= FIRST_OPERATION && is_made_by(operand, DO_NOTHING))
         return "uses a value that has been dropped";
      present |= (operand != NO_VALUE) << index;
      vectors |= operations[operand].is_vector << index;
   }
   UInt needs = shapes[operation->kind].needs;
   if (needs & ~present)
      return "lacks an operand";
   if (present & ~(needs | shapes[operation->kind].may_have))
      return "has an operand that its kind does not take";
   if (vectors != (vector_operands(operation) & present))
      return "takes a vector for an integer, or the reverse";
   return NULL;
}

static Bool has_guard(const Operation *operation) {
   UInt kind = operation->kind;
   return operation->left &&
          (kind == DO_COMPARE || kind == DO_CHOOSE || kind == DO_CALL || kind == DO_EXIT);
}

/* Any other operation may use RAX and RDX as scratch. */
static Bool follows_its_source(const Operation *take) {
   const Operation *source = take;
   while (source->kind == DO_TAKE || source->kind == DO_NOTHING)
      source--;
   return value_made_by(source) == take->left &&
          (source->kind == DO_WIDE || source->kind == DO_SWAP);
}

static const HChar *fault_of_kind(const Operation *operation) {
   switch (operation->kind) {
   case DO_CONSTANT:
      return operation->width < 8 && (ULong)operation->constant >> 8 * operation->width
                ? "is a constant that is wider than it claims"
                : NULL;
   case DO_GET:
   case DO_PUT:
   case DO_PUT_ASIDE:
      return operation->displacement % operation->size ||
                   (UInt)operation->displacement > sizeof(Registers) - operation->size
                ? "is not at a register of the guest state"
                : NULL;
   case DO_TAKE:
      return follows_its_source(operation) ? NULL : "does not follow the result that it takes";
   case DO_VECTOR:
      return operation->is_vector == writes_general_register(operation)
                ? "has its result in the wrong kind of register"
                : NULL;
   case DO_CHECK_ABOVE:
      return is_made_by(operation->second, DO_CHECK) &&
                   operations[operation->second].first == operation->first
                ? NULL
                : "rests on no check of the same mark";
   default:
      return NULL;
   }
}

static const HChar *fault_in(const Operation *operation) {
   if (operation->kind > DO_EXIT || !is_one_of(operation->size, shapes[operation->kind].sizes))
      return "has a size that its kind does not have";
   if (has_guard(operation) && (!operation->right || operation->condition >= ALWAYS ||
                                !is_one_of(operation->guard_size, INTEGERS)))
      return "has a guard that is no comparison";
   Bool is_last = value_made_by(operation) == operation_count - 1;
   if (is_last != (operation->kind == DO_EXIT && !operation->left))
      return is_last ? "lets control run off the end" : "leaves the block before its end";
   const HChar *fault = fault_in_operands(operation);
   return fault ? fault : fault_of_kind(operation);
}

Slip first_slip_by(const HChar *(*fault_of)(const Operation *operation)) {
   for (UInt value = FIRST_OPERATION; value < operation_count; value++) {
      const HChar *fault = is_made_by(value, DO_NOTHING) ? NULL : fault_of(&operations[value]);
      if (fault)
         return (Slip){fault, value};
   }
   return (Slip){0};
}

Slip slip_in_operations(void) { return first_slip_by(fault_in); }
