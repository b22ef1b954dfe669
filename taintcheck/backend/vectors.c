/* Makes the operations that build vectors, and that move lanes in and out of them. */
#include "backend/vectors.h"

#include "backend/integers.h"

enum {
   VMOVD_IN = WITH_66 | OP_WORD_TO_VECTOR,
   VMOVD_OUT = WITH_66 | OP_VECTOR_TO_WORD,
   VMOVQ_LOW_LANE = WITH_F3 | 0x0F7E,
   VPCMPEQD = WITH_66 | 0x0F76,
   VPSHUFD = WITH_66 | 0x0F70,
   VUNPCKLPD = WITH_66 | 0x0F14,
   VBLENDPD = WITH_66 | 0x3A0D,
   VINSERTPS = WITH_66 | 0x3A21,
   VPEXTRQ = WITH_66 | WITH_W | 0x3A16,
   VPINSRB = WITH_66 | OP_INSERT_BYTE,
   VPINSRW = WITH_66 | OP_INSERT_SHORT,
   VPINSRD = WITH_66 | OP_INSERT_WORD,
};

Operation *add_vector_operation(UInt opcode, Value left, Value right) {
   Operation *operation = add_operation(DO_VECTOR, 16);
   operation->code = opcode;
   operation->left = left;
   operation->right = right;
   operation->is_vector = True;
   return operation;
}

Value make_vector_operation(UInt opcode, Value left, Value right, Int immediate) {
   Operation *operation = add_vector_operation(opcode, left, right);
   operation->has_immediate = immediate != NO_IMMEDIATE;
   operation->constant = immediate;
   return value_made_by(operation);
}

Value vector_from(Value integer, UInt size) {
   if (integer == ZERO)
      return ZERO_VECTOR;
   return make_vector_operation(VMOVD_IN | (size == 8 ? WITH_W : 0), NO_VALUE,
                                size < 4 ? zero_extended(integer, size) : integer, NO_IMMEDIATE);
}

Value vector_from_words(Value low, Value high) {
   Value vector = vector_from(low, 8);
   return high == ZERO ? vector : with_lane(vector, high, 8, 8);
}

static Value word_of_bytes(UInt bytes) {
   ULong word = 0;
   for (UInt index = 0; index < 8; index++)
      word |= (bytes >> index & 1) * 0xFFULL << 8 * index;
   return make_constant((Long)word);
}

Value make_vector_constant(UInt bytes) {
   if (bytes == 0xFFFF)
      return make_vector_operation(VPCMPEQD, ZERO_VECTOR, ZERO_VECTOR, NO_IMMEDIATE);
   return vector_from_words(word_of_bytes(bytes), word_of_bytes(bytes >> 8));
}

static Value word_lane(Value vector, UInt lane) {
   const Operation *made = &operations[vector];
   if (vector == ZERO_VECTOR)
      return ZERO;
   if (made->kind == DO_VECTOR && made->code == (VMOVD_IN | WITH_W))
      return lane ? ZERO : made->right;
   if (made->kind == DO_VECTOR && made->code == (VPINSRD | WITH_W))
      return made->constant == lane ? made->right : word_lane(made->left, lane);
   Value word = lane ? make_vector_operation(VPEXTRQ, NO_VALUE, vector, 1)
                     : make_vector_operation(VMOVD_OUT | WITH_W, NO_VALUE, vector, NO_IMMEDIATE);
   operations[word].form = FORM_REVERSED;
   operations[word].is_vector = False;
   return word;
}

Value integer_lane(Value vector, UInt offset) {
   return part_of(word_lane(vector, offset / 8), offset % 8);
}

Value vector_lane(Value vector, UInt offset) {
   UInt first = offset / 4;
   if (!offset || vector == ZERO_VECTOR)
      return vector;
   return make_vector_operation(VPSHUFD, NO_VALUE, vector, (Int)(first | (first + 1) % 4 << 2));
}

static Value with_float_lane(Value vector, Value lane, UInt offset, UInt size) {
   if (size == 4)
      return make_vector_operation(VINSERTPS, vector, lane, (Int)offset / 4 << 4);
   if (offset)
      return make_vector_operation(VUNPCKLPD, vector, lane, NO_IMMEDIATE);
   return vector == ZERO_VECTOR
             ? make_vector_operation(VMOVQ_LOW_LANE, NO_VALUE, lane, NO_IMMEDIATE)
             : make_vector_operation(VBLENDPD, vector, lane, 1);
}

Value with_lane(Value vector, Value lane, UInt offset, UInt size) {
   if (operations[lane].is_vector)
      return with_float_lane(vector, lane, offset, size);
   if (vector == ZERO_VECTOR && (!offset || lane == ZERO))
      return vector_from(lane, size);
   UInt opcode = size == 1 ? VPINSRB : size == 2 ? VPINSRW : VPINSRD | (size == 8 ? WITH_W : 0);
   return make_vector_operation(opcode, vector, lane, (Int)(offset / size));
}
