/* Checks the allocation of registers and the encoding, one operation at a time. It keeps its own
   list of live values, and so does not rest on the allocator's bookkeeping. */
#include "amd64/host_code.h"
#include "backend/places.h"
#include "backend/verify.h"

#define RESERVED                                                                                   \
   (1U << RAX | 1U << RDX | 1U << RSP | 1U << STATE_BASE | 1U << MARKS_BASE | 1U << ALWAYS_ZERO |  \
    1U << (FIRST_VECTOR + SCRATCH_VECTOR))

static Value live[MOST_OPERATIONS];
static UInt live_count;
static Value first_unseen;

void begin_verifying_places(void) {
   live_count = 0;
   first_unseen = ZERO_VECTOR;
}

static RegisterSet registers_spoilt_by(const Operation *operation) {
   if (operation->kind == DO_VEX_CODE)
      return ~0U;
   Bool calls = operation->kind == DO_PURE_CALL || operation->kind == DO_ENTER ||
                (operation->kind == DO_CALL && !operation->left);
   return calls ? CALLER_SAVED : 0;
}

static Bool overwrites_home(const Operation *operation, Value value) {
   Int home = operations[value].home, size = operations[value].is_vector ? 16 : 8;
   if (operation->kind == DO_PUT)
      return operation->first != value && home < operation->displacement + operation->size &&
             operation->displacement < home + size;
   return operation->kind == DO_VEX_CODE ||
          (operation->touches_state && home < (Int)sizeof(Registers));
}

/* A constant can be made again, and a result in RAX and RDX is taken at once. */
static Bool needs_no_place(Value value) {
   return value < FIRST_OPERATION || is_constant(value) || is_made_by(value, DO_WIDE) ||
          is_made_by(value, DO_SWAP);
}

/* `taken` has the registers of the values that have been looked at. */
static const HChar *fault_in_place(const Operation *emitted, Value value, RegisterSet *taken) {
   const Operation *made = &operations[value];
   if (made->home && overwrites_home(emitted, value))
      return "overwrites the memory of a value that is still needed";
   if (made->reg == NO_REGISTER)
      return made->home || needs_no_place(value) ? NULL : "loses a value that is still needed";
   RegisterSet own = 1U << (made->reg + FIRST_VECTOR * made->is_vector);
   if (own & RESERVED)
      return "leaves a value in a reserved register";
   if (own & *taken)
      return "leaves two values in one register";
   *taken |= own;
   return made != emitted && (own & registers_spoilt_by(emitted))
             ? "leaves a value in a register that its call spoils"
             : NULL;
}

Slip slip_in_places(Value emitted) {
   while (first_unseen <= emitted)
      live[live_count++] = first_unseen++;
   RegisterSet taken = 0;
   for (UInt index = live_count; index-- > 0;) {
      if (operations[live[index]].last_use <= emitted) {
         live[index] = live[--live_count];
         continue;
      }
      const HChar *fault = fault_in_place(&operations[emitted], live[index], &taken);
      if (fault)
         return (Slip){fault, emitted};
   }
   return (Slip){0};
}

Slip slip_in_code(Value emitted, const UChar *start, const UChar *end) {
   if (!has_only_whole_instructions(start, end))
      return (Slip){"does not end with a whole instruction", emitted};
   return (Slip){0};
}
