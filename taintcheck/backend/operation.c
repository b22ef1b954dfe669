/* Holds the block's list of operations, finds each value's last use, and drops dead operations. */
#include "backend/operation.h"

Operation operations[MOST_OPERATIONS];
UInt operation_count;
Bool is_beyond_us, is_in_trace;

Operation *add_operation(OperationKind kind, UInt size) {
   if (LIKELY(operation_count < MOST_OPERATIONS))
      operation_count++;
   else
      is_beyond_us = True;
   Operation *operation = &operations[operation_count - 1];
   *operation = (Operation){.kind = kind, .size = size, .reg = NO_REGISTER};
   return operation;
}

void begin_operations(Bool for_trace) {
   is_in_trace = for_trace;
   operation_count = 0;
   is_beyond_us = False;
   add_operation(DO_NOTHING, 0);
   add_operation(DO_CONSTANT, 8)->width = 1;
   add_operation(DO_NOTHING, 16)->is_vector = True;
   add_operation(DO_NOTHING, 8);
}

void find_last_uses(void) {
   for (Value value = operation_count - 1; value >= FIRST_OPERATION; value--) {
      Operation *operation = &operations[value];
      Bool must_load = operation->kind == DO_LOAD && operation->can_fault;
      if (operation->kind < FIRST_WITH_EFFECT && !operation->last_use && !must_load)
         operation->kind = DO_NOTHING;
      if (operation->kind <= DO_GET)
         continue;
      /* What a way out needs must outlast its operation. */
      Value use = operation->sunk_until ? operation->needed_until + 1 : value;
      for (UInt index = 0; index < MOST_OPERANDS; index++) {
         Operation *operand = &operations[operation->operands[index]];
         if (operand->last_use < use)
            operand->last_use = use;
      }
   }
}
