/* Makes values of 128 bits. A floating-point number is the lowest lane of one. */
#pragma once

#include "backend/operation.h"

/* `opcode` is for put_avx, and `left` is NO_VALUE if the instruction has one source. */
Operation *add_vector_operation(UInt opcode, Value left, Value right);
Value make_vector_operation(UInt opcode, Value left, Value right, Int immediate);
enum { NO_IMMEDIATE = -1 };

/* The other lanes are zero. */
Value vector_from(Value integer, UInt size);
Value vector_from_words(Value low, Value high);
/* Each bit of `bytes` sets one byte. */
Value make_vector_constant(UInt bytes);

/* The lane at byte `offset`, as an integer or as the lowest lane of a vector. */
Value integer_lane(Value vector, UInt offset);
Value vector_lane(Value vector, UInt offset);

/* `lane` is either of those. */
Value with_lane(Value vector, Value lane, UInt offset, UInt size);
