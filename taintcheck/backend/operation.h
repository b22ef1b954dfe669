/* The back end's form of a block: a list of operations, each about one host instruction. */
#pragma once

#include "amd64/assembler.h"

/* The number of the operation that makes it. Values never change. */
typedef UShort Value;
enum { NO_VALUE, ZERO, ZERO_VECTOR, GUEST_STATE, FIRST_OPERATION };

typedef enum {
   DO_NOTHING,

   /* These are left out if nothing uses their result. */
   DO_CONSTANT,
   DO_LAZY_MARK,  /* see trace_marks.h */
   DO_GET,        /* the word or vector at `displacement` in the guest state */
   DO_ADDRESS,    /* every addition: the sum that `base`, `index` and `displacement` stand for */
   DO_ARITHMETIC, /* `code` is GROUP_AND or one of its kin */
   DO_MULTIPLY,
   DO_SHIFT,   /* `code` is GROUP_SHIFT_LEFT or one of its kin */
   DO_EXTEND,  /* the low `constant` bytes of `left`; with their sign if `code` is set */
   DO_COUNT,   /* `code` is OP_LEADING_ZEROS or OP_TRAILING_ZEROS */
   DO_MERGE,   /* `left`, with the low `size` bytes of `right` */
   DO_COMPARE, /* 1 if the guard holds, else 0 */
   DO_CHOOSE,  /* `first` if the guard holds, else `second` */
   DO_WIDE,    /* multiplies or divides `first`:`left` by `right`, into RDX:RAX */
   DO_TAKE,    /* what the operation `left` has left in the register `code` */
   DO_VECTOR,  /* `code` is an opcode for put_avx, and `form` says where its operands go */
   DO_PURE_CALL,
   DO_TEST_FLAGS, /* a DO_PURE_CALL of amd64g_calculate_condition, which seldom needs the call */
   DO_LOAD,       /* but one that can fault stays */

   FIRST_WITH_EFFECT,
   DO_PUT = FIRST_WITH_EFFECT, /* `first` goes to `displacement` in the guest state */
   DO_STORE,                   /* `first` goes to the address */
   DO_SWAP,                    /* ... if that holds `second`; RAX gets what it held */
   DO_FENCE,
   DO_CHECK,       /* the address against the mark `first`; the result is the room that is left */
   DO_CHECK_ABOVE, /* the same, for an access that ends `code` bytes after the check `second` */
   /* The next four lead to the careful version of the instruction at `constant`. */
   DO_ENTER, /* if an unset register is among the RegisterParts `first`; it overwrites `second` */
   DO_TEST_SET,  /* unless the address holds zeros; the next two kinds follow, and are its stub */
   DO_PUT_ASIDE, /* `first + constant` goes to `displacement` in the guest state */
   DO_LEAVE_ASIDE,
   DO_CALL,     /* `constant(arguments)`, if the guard holds */
   DO_VEX_CODE, /* runs what VEX's own back end has made of the block */
   DO_EXIT,     /* to `first` if the guard holds; `code` is an ExitKind */
} OperationKind;

typedef enum {
   EXIT_JUMP,
   EXIT_CALL, /* `constant` is where it returns to */
   EXIT_RETURN,
   EXIT_TO_CORE, /* `constant` is the reason, a VEX_TRC_ number */
   EXIT_TRACE,   /* by the operation's `way_out` */
} ExitKind;

typedef enum {
   FORM_PLAIN,    /* result, left, right; or, with no left, result, right */
   FORM_REGISTER, /* the same, where `right` may not be in memory */
   FORM_REVERSED, /* the result goes where `right` would */
   FORM_SHIFT,    /* by `constant`, with `group` in the place of the result */
   FORM_ADDING,   /* the result starts as `first` */
   FORM_FLAGS,    /* the result is the zero, parity and carry flags, in their places */
} VectorForm;

/* FS points this far below the shadow. AMD's Zen guesses which store a load will read from their
   registers and displacements alone, and ignores the segment. With equal displacements it would
   take a mark for its pointer, and start again each time: a third of the time of unoptimised code.
 */
enum { SHADOW_BIAS = 36 };

enum { MOST_ARGUMENTS = 6, MOST_OPERANDS = 2 + MOST_ARGUMENTS };

typedef struct {
   union {
      Value operands[MOST_OPERANDS];
      struct {
         Value left, right;
         union {
            Value arguments[MOST_ARGUMENTS];
            struct {
               Value base, index, first, second;
               Value rounding; /* the mode, unless it is to nearest */
            };
         };
      };
   };
   UChar kind;
   UChar size;  /* in bytes, of what it works on */
   UChar width; /* the result is known to be zero above this many bytes; 0 if nothing is known */
   Bool is_vector;

   /* The guard, if it has one, compares the low `guard_size` bytes of `left` and `right`. */
   UChar condition, guard_size;
   Bool guard_tests_bits; /* it looks at `left & right` instead */

   UChar scale, segment;
   UChar form, group;
   Bool has_immediate;
   Bool touches_state; /* for a call */
   Bool can_fault;
   Bool is_above_floor; /* a check in a trace need not test its lower end */
   Int displacement;
   Int also_below; /* a check covers this many bytes before its access too */
   UInt code;
   Long constant;

   /* What RIP is, and how far RSP is from the guest state's, should it fault or call aside.
      `ip` is 0 if the guest state has it. */
   Addr ip;
   Short stack_lag;

   /* In a trace; see trace_ways_out.h. Any operation that may fail or fault has a way out. A sunk
      write is of `first + constant`. */
   UShort way_out;
   Value sunk_until, needed_until;
   Value lazy_mark; /* that a sunk write makes instead; the sum is then its frame's base */

   /* While code is emitted. */
   Value last_use;
   UChar reg;
   UShort home; /* where else the value lies, from the start of the guest state; or 0 */
} Operation;

enum { MOST_OPERATIONS = 8192 };

extern Operation operations[MOST_OPERATIONS];
extern UInt operation_count;

/* Set when the block needs something that this back end lacks, or too much room. */
extern Bool is_beyond_us;

/* Set if the operations are for a trace, and not for one block. */
extern Bool is_in_trace;

void begin_operations(Bool for_trace);

/* Returns a new operation that has only its kind and size set. */
Operation *add_operation(OperationKind kind, UInt size);

static inline Value value_made_by(const Operation *operation) { return operation - operations; }
static inline Bool is_made_by(Value value, UInt kind) { return operations[value].kind == kind; }
static inline Bool is_constant(Value value) { return is_made_by(value, DO_CONSTANT); }
static inline Long constant_in(Value value) { return operations[value].constant; }
static inline Bool is_same_value(Value one, Value other) {
   return one == other ||
          (is_constant(one) && is_constant(other) && constant_in(one) == constant_in(other));
}
static inline Bool fits_int(Long number) { return number == (Int)number; }

static inline Bool has_same_terms(const Operation *one, const Operation *other) {
   return one->base == other->base && one->index == other->index && one->scale == other->scale;
}

/* Whether an instruction of that size can have the value as its own constant. */
static inline Bool is_immediate(Value value, UInt size) {
   return is_constant(value) && (size < 8 || fits_int(constant_in(value)));
}

/* Drops the operations that nothing needs, and sets `last_use` in the others. */
void find_last_uses(void);
