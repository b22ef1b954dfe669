/* A model of the general registers and the flags, in which some bits are not set. It knows the
   commonest instructions that change nothing else. */
#pragma once

#include "amd64/registers.h"

typedef struct {
   ULong value, unset; /* the second has a 1 for each bit of the first that is not set */
} PartlyKnown;

/* Reads up to eight bytes. False if they cannot be read. */
typedef Bool (*MemoryReader)(Addr addr, UInt size, PartlyKnown *found);

typedef struct {
   PartlyKnown registers[GENERAL_REGISTERS];
   UInt recipe; /* for the flags; see core/flag_recipes.h */
   PartlyKnown left, right;
} RegisterModel;

/* The flags start out unset. */
void begin_model(RegisterModel *model, const PartlyKnown registers[GENERAL_REGISTERS]);

/* False for an instruction that it does not know, and the model is then as it was. */
Bool model_instruction(RegisterModel *model, const Instruction *found, Addr ip, MemoryReader read);

void forget_flags(RegisterModel *model);

/* The address of the instruction's memory operand. False if it has none, or that is not all set. */
Bool address_in_model(RegisterModel *model, const Instruction *found, Addr ip, Addr *addr);

/* 1 if the Condition holds, else 0. */
PartlyKnown condition_in(const RegisterModel *model, UInt condition);

static inline Bool is_same(PartlyKnown one, PartlyKnown other) {
   return one.value == other.value && one.unset == other.unset;
}

static inline Bool have_same_flags(const RegisterModel *one, const RegisterModel *other) {
   return one->recipe == other->recipe && is_same(one->left, other->left) &&
          is_same(one->right, other->right);
}
