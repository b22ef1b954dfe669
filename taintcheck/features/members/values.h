/* For --sub-objects: what is known of a 64-bit value at translation time, as a base, a constant and
   scaled indexes. */
#pragma once

#include "pub_tool_basics.h"
#include "pub_tool_tooliface.h"

typedef enum {
   VALUE_UNKNOWN, /* it may be any part of an address */
   VALUE_NUMBER,
   VALUE_IN_FRAME, /* the constant counts from RBP */
   VALUE_IN_IMAGE, /* the constant is the address */
   VALUE_POINTER,  /* the constant counts from an object of the value's type */
   VALUE_ON_STACK, /* it is based on RSP */
} ValueKind;

#define MAX_INDEXES 4

typedef struct {
   IRTemp source; /* two multiples of one source add up to one index */
   Long stride;
   IRExpr *bytes;       /* stride times source; NULL if an earlier run computed it */
   Bool is_added;       /* an earlier instruction has added it to the address */
   Long added_at;       /* the address's constant after that instruction */
   Bool may_count_back; /* something was subtracted in it */
   Bool is_loaded;      /* it was loaded from memory as 64 bits */
} Index;

typedef struct {
   ValueKind kind;
   UInt type;
   Long constant;
   UInt index_count;
   Index indexes[MAX_INDEXES];
   Bool is_folded; /* part of the constant came with an index, so it may be the 1 of `i + 1` */
   /* Whether the current instruction has added a constant to it, and whether it may have lowered
      it. */
   Bool is_displaced, may_have_stepped_back;
} Value;

static inline Value constant_value(ValueKind kind, Long constant) {
   return (Value){.kind = kind, .constant = constant};
}

static inline Bool is_constant(const Value *value) {
   return value->kind == VALUE_NUMBER && !value->index_count;
}

/* An unknown number that is at least known not to be part of an address. */
Value any_number(IRExpr *temp);

/* `result` is the temporary that holds the result. `folds_offsets` says that the compiler moves a
   part of a member's offset into the index, as GCC does. */
Value value_of_operation(IROp op, const Value *left, const Value *right, IRExpr *result,
                         Bool folds_offsets);

/* The value as later instructions see it. */
Value value_at_rest(Value value);
