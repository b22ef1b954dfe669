/* The opcodes that the tool looks for or emits. 0x0F10 stands for the bytes 0F 10, and 0x3800 for
   0F 38 00. "STORE" forms write the register to the other operand, and "LOAD" forms the reverse. */
#pragma once

enum {
   OP_ADD_STORE = 0x01,
   OP_ADD = 0x03,
   OP_ADD_TO_RAX = 0x05,
   OP_AND = 0x23,
   OP_AND_TO_RAX = 0x25,
   OP_SUB_STORE = 0x29,
   OP_SUB = 0x2B,
   OP_SUB_FROM_AL = 0x2C,
   OP_SUB_FROM_RAX = 0x2D,
   OP_XOR_STORE_BYTE = 0x30,
   OP_XOR_STORE = 0x31,
   OP_XOR = 0x33,
   OP_COMPARE_STORE = 0x39,
   OP_COMPARE = 0x3B,
   OP_PUSH = 0x50, /* and the next seven, one for each register */
   OP_POP = 0x58,  /* likewise */
   OP_SIGN_EXTEND = 0x63,
   OP_PUSH_CONSTANT = 0x68,
   OP_MULTIPLY_BY_CONSTANT = 0x69,
   OP_PUSH_SMALL = 0x6A,
   OP_MULTIPLY_BY_SMALL = 0x6B,
   OP_JUMP_IF_SHORT = 0x70, /* plus a Condition */
   OP_ARITHMETIC_BYTE = 0x80,
   OP_ARITHMETIC = 0x81,       /* with a constant; `reg` is a GROUP_ADD or one of its kin */
   OP_ARITHMETIC_SMALL = 0x83, /* the same, with a constant of one byte */
   OP_TEST_BYTE = 0x84,
   OP_TEST = 0x85,
   OP_EXCHANGE_BYTE = 0x86,
   OP_EXCHANGE = 0x87, /* the decoder also gives this for the short form, with RAX */
   OP_STORE_BYTE = 0x88,
   OP_STORE = 0x89,
   OP_LOAD_BYTE = 0x8A,
   OP_LOAD = 0x8B,
   OP_LEA = 0x8D,
   OP_POP_TO_MEMORY = 0x8F,
   OP_NOP = 0x90,
   OP_EXTEND_RAX = 0x98,
   OP_EXTEND_TO_RDX = 0x99,
   OP_FLAGS_TO_AH = 0x9F,
   OP_MOVS_BYTE = 0xA4,
   OP_MOVS = 0xA5,
   OP_TEST_AL = 0xA8,
   OP_STOS_BYTE = 0xAA,
   OP_STOS = 0xAB,
   OP_LAST_STRING = 0xAF,
   OP_SET_BYTE_REGISTER = 0xB0, /* and the next seven */
   OP_SET_REGISTER = 0xB8,      /* likewise */
   OP_SHIFT_BYTE = 0xC0,
   OP_SHIFT = 0xC1,
   OP_RETURN_AND_POP = 0xC2,
   OP_RETURN = 0xC3,
   OP_STORE_CONSTANT_BYTE = 0xC6,
   OP_STORE_CONSTANT = 0xC7,
   OP_LEAVE = 0xC9,
   OP_BREAKPOINT = 0xCC,
   OP_FIRST_SHORT_SHIFT = 0xD0, /* by 1 or by CL */
   OP_LAST_SHORT_SHIFT = 0xD3,
   OP_FIRST_X87 = 0xD8,
   OP_LAST_X87 = 0xDF,
   OP_CALL = 0xE8,
   OP_JUMP = 0xE9,
   OP_JUMP_SHORT = 0xEB,
   OP_HALT = 0xF4,
   OP_UNARY_BYTE = 0xF6,
   OP_UNARY = 0xF7, /* `reg` is GROUP_TEST, GROUP_NEGATE, ... */
   OP_STEP_BYTE = 0xFE,
   OP_INDIRECT = 0xFF, /* `reg` is GROUP_CALL, GROUP_JUMP, ... */

   OP_SYSCALL = 0x0F05,
   OP_UNDEFINED = 0x0F0B, /* ud2 */
   OP_PREFETCH_TO_WRITE = 0x0F0D,
   OP_LOAD_VECTOR = 0x0F10, /* movups, movss, movsd */
   OP_STORE_VECTOR = 0x0F11,
   OP_LOAD_LOW_HALF = 0x0F12,
   OP_STORE_LOW_HALF = 0x0F13,
   OP_LOAD_HIGH_HALF = 0x0F16,
   OP_STORE_HIGH_HALF = 0x0F17,
   OP_PREFETCH = 0x0F18,
   OP_END_BRANCH = 0x0F1E,
   OP_LONG_NOP = 0x0F1F,
   OP_LOAD_ALIGNED = 0x0F28,
   OP_STORE_ALIGNED = 0x0F29,
   OP_INTEGER_TO_FLOAT = 0x0F2A,
   OP_TRUNCATE_TO_INTEGER = 0x0F2C,
   OP_ROUND_TO_INTEGER = 0x0F2D,
   OP_MOVE_IF = 0x0F40, /* plus a Condition */
   OP_VECTOR_SIGNS = 0x0F50,
   OP_XOR_VECTORS = 0x0F57,
   OP_WORD_TO_VECTOR = 0x0F6E,
   OP_LOAD_INTEGERS = 0x0F6F,
   OP_CLEAR_VECTORS = 0x0F77,
   OP_VECTOR_TO_WORD = 0x0F7E,
   OP_STORE_INTEGERS = 0x0F7F,
   OP_JUMP_IF = 0x0F80, /* plus a Condition */
   OP_SET_IF = 0x0F90,  /* likewise */
   OP_TEST_BIT = 0x0FA3,
   OP_CONTROL = 0x0FAE, /* `reg` is GROUP_LOAD_MXCSR, GROUP_FENCE, ... */
   OP_MULTIPLY = 0x0FAF,
   OP_COMPARE_AND_SWAP_BYTE = 0x0FB0,
   OP_COMPARE_AND_SWAP = 0x0FB1,
   OP_ZERO_EXTEND_BYTE = 0x0FB6,
   OP_ZERO_EXTEND_SHORT = 0x0FB7,
   OP_COUNT_ONES = 0x0FB8,
   OP_UNDEFINED_1 = 0x0FB9,     /* ud1 */
   OP_BIT_BY_CONSTANT = 0x0FBA, /* tests it, and may change it */
   OP_TRAILING_ZEROS = 0x0FBC,  /* after PREFIX_REP */
   OP_LEADING_ZEROS = 0x0FBD,   /* likewise */
   OP_SIGN_EXTEND_BYTE = 0x0FBE,
   OP_SIGN_EXTEND_SHORT = 0x0FBF,
   OP_EXCHANGE_AND_ADD_BYTE = 0x0FC0,
   OP_INSERT_SHORT = 0x0FC4,
   OP_EXTRACT_SHORT = 0x0FC5,
   OP_SWAP_BYTES = 0x0FC8,
   OP_STORE_VECTOR_WORD = 0x0FD6,
   OP_BYTE_SIGNS = 0x0FD7,        /* pmovmskb */
   OP_SHIFT_BY_REGISTER = 0x38F7, /* shlx, shrx, sarx */
   OP_EXTRACT_BYTE = 0x3A14,
   OP_EXTRACT_FLOAT = 0x3A17,
   OP_INSERT_BYTE = 0x3A20,
   OP_INSERT_WORD = 0x3A22,
   OP_ROTATE_INTO = 0x3AF0, /* rorx */
};

/* Which operation of a group the `reg` field chooses. */
enum { GROUP_ADD = 0, GROUP_OR = 1, GROUP_AND = 4, GROUP_SUB, GROUP_XOR, GROUP_COMPARE };
enum { GROUP_ROTATE_RIGHT = 1, GROUP_SHIFT_LEFT = 4, GROUP_SHIFT_RIGHT, GROUP_SHIFT_SIGNED = 7 };
enum {
   GROUP_TEST = 0,
   GROUP_NEGATE = 3,
   GROUP_MULTIPLY,
   GROUP_MULTIPLY_SIGNED,
   GROUP_DIVIDE,
   GROUP_DIVIDE_SIGNED
};
enum { GROUP_DECREMENT = 1, GROUP_CALL, GROUP_JUMP = 4, GROUP_PUSH = 6 };
enum { GROUP_LOAD_MXCSR = 2, GROUP_FENCE = 6 };

enum {
   PREFIX_REX = 0x40,
   PREFIX_FS = 0x64,
   PREFIX_GS = 0x65,
   PREFIX_16_BITS = 0x66,
   PREFIX_SHORT_ADDRESS = 0x67,
   PREFIX_LOCK = 0xF0,
   PREFIX_REPNE = 0xF2,
   PREFIX_REP = 0xF3,
};
enum { REX_B = 1, REX_X = 2, REX_R = 4, REX_W = 8 };

/* The lowest bit negates a condition. */
typedef enum {
   IF_OVERFLOW,
   IF_NO_OVERFLOW,
   IF_BELOW,
   IF_NOT_BELOW,
   IF_EQUAL,
   IF_NOT_EQUAL,
   IF_NOT_ABOVE,
   IF_ABOVE,
   IF_NEGATIVE,
   IF_NOT_NEGATIVE,
   IF_EVEN,
   IF_ODD,
   IF_LESS,
   IF_NOT_LESS,
   IF_NOT_GREATER,
   IF_GREATER,
   ALWAYS
} Condition;
