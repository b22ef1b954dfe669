/* Symbolic arithmetic on addresses and indexes, for --sub-objects. A wrong constant would name the
   wrong member, so any operation that could hide one gives an unknown value. */
#include "features/members/values.h"

#include "instrument/builder.h"

/* No struct is this large, and the product of two such numbers fits in 64 bits. */
#define LARGEST (1L << 31)

static const Value unknown;

static Bool is_small(Long number) { return number > -LARGEST && number < LARGEST; }

Value any_number(IRExpr *temp) {
   return (Value){.kind = VALUE_NUMBER,
                  .index_count = 1,
                  .indexes = {{.source = temp->Iex.RdTmp.tmp, .stride = 1, .bytes = temp}}};
}

static Long common_divisor(Long one, Long other) {
   while (other) {
      Long rest = one % other;
      one = other;
      other = rest;
   }
   return one < 0 ? -one : one;
}

static Long stride_of(const Value *number) {
   Long stride = number->constant;
   for (UInt i = 0; i < number->index_count; i++)
      stride = common_divisor(stride, number->indexes[i].stride);
   return stride;
}

/* Arithmetic that the source itself does on two numbers, as in `a[i - j]`, gives one new index. */
static Value merged(const Value *left, const Value *right, IRExpr *result, Bool may_count_back) {
   if (left->is_folded || right->is_folded)
      return unknown;
   Value value = any_number(result);
   value.indexes[0].stride = VG_MAX(common_divisor(stride_of(left), stride_of(right)), 1);
   value.indexes[0].may_count_back = may_count_back;
   return value;
}

static IRExpr *bytes_by(IROp op, IRExpr *left, IRExpr *right) {
   return left && right ? IRExpr_Binop(op, left, right) : NULL;
}

static Bool add_index(Value *value, const Index *index) {
   for (Index *own = value->indexes; own < value->indexes + value->index_count; own++)
      if (own->source == index->source && !own->is_added) {
         own->stride += index->stride;
         own->may_count_back |= own->stride < 0;
         own->bytes = bytes_by(Iop_Add64, own->bytes, index->bytes);
         return is_small(own->stride);
      }
   if (value->index_count == MAX_INDEXES)
      return False;
   value->indexes[value->index_count++] = *index;
   return True;
}

static Value with_number(Value value, const Value *number) {
   value.constant += number->constant;
   value.is_folded |= number->is_folded;
   for (UInt i = 0; i < number->index_count; i++)
      if (!add_index(&value, &number->indexes[i]))
         return unknown;
   return value;
}

static Value sum(const Value *left, const Value *right, IRExpr *result, Bool folds_offsets) {
   if (right->kind != VALUE_NUMBER || is_constant(left)) {
      const Value *other = left;
      left = right;
      right = other;
   }
   if (left->kind == VALUE_ON_STACK)
      return *left;
   if (left->kind == VALUE_UNKNOWN || right->kind != VALUE_NUMBER)
      return unknown;
   Long added = is_constant(right) ? right->constant : 0;
   if (left->kind == VALUE_NUMBER && left->index_count && added) {
      if (added < 0 || !folds_offsets)
         return merged(left, right, result, added < 0);
      /* The constant may be a member's offset, or the LENGTH in `a + LENGTH - i`. */
      if (left->indexes[0].may_count_back)
         return unknown;
      Value value = with_number(*left, right);
      value.is_folded = True;
      return value;
   }
   /* Subtracting a constant from a member's address lands in another member, which the source does
      not mean. */
   Bool is_frame_pointer = left->kind == VALUE_IN_FRAME && left->constant >= 0;
   if (added < 0 && left->kind != VALUE_NUMBER && !is_frame_pointer)
      return unknown;
   return with_number(*left, right);
}

static Value scaled(Value value, Long factor) {
   if (factor == 1)
      return value;
   if (value.kind != VALUE_NUMBER || !factor || !is_small(factor) || !is_small(value.constant))
      return unknown;
   value.constant *= factor;
   for (Index *index = value.indexes; index < value.indexes + value.index_count; index++) {
      index->stride *= factor;
      index->bytes = bytes_by(Iop_Mul64, index->bytes, word(factor));
      index->may_count_back |= factor < 0;
      if (!is_small(index->stride))
         return unknown;
   }
   return value;
}

static Bool have_one_source(const Value *left, const Value *right) {
   return left->index_count == 1 && right->index_count == 1 &&
          left->indexes[0].source == right->indexes[0].source;
}

static Value difference(const Value *left, const Value *right, IRExpr *result, Bool folds_offsets) {
   if (left->kind == VALUE_POINTER && right->kind == VALUE_POINTER)
      return any_number(result);
   /* Two multiples of one index stay one index, since GCC computes `7 * i` as `8 * i - i`. */
   if (left->kind == VALUE_NUMBER && right->kind == VALUE_NUMBER && right->index_count &&
       !have_one_source(left, right))
      return merged(left, right, result, True);
   Value negated = scaled(*right, -1);
   return sum(left, &negated, result, folds_offsets);
}

static Value product(const Value *left, const Value *right, IRExpr *result) {
   if (is_constant(left) || is_constant(right))
      return is_constant(left) ? scaled(*right, left->constant) : scaled(*left, right->constant);
   return left->kind == VALUE_NUMBER && right->kind == VALUE_NUMBER ? any_number(result) : unknown;
}

static Value noting_step(Value value, const Value *left, const Value *right, Long sign) {
   Bool is_fixed = is_constant(right);
   value.is_displaced = left->is_displaced || (is_fixed && right->constant);
   value.may_have_stepped_back = !is_fixed || sign * right->constant < 0;
   return value;
}

Value value_of_operation(IROp op, const Value *left, const Value *right, IRExpr *result,
                         Bool folds_offsets) {
   Value value = unknown;
   switch (op) {
   case Iop_Add64:
      return noting_step(sum(left, right, result, folds_offsets), left, right, 1);
   case Iop_Sub64:
      return noting_step(difference(left, right, result, folds_offsets), left, right, -1);
   case Iop_Mul64:
      return product(left, right, result);
   case Iop_Shl64:
      if (!is_constant(right))
         return any_number(result);
      return (ULong)right->constant < 31 ? scaled(*left, 1L << right->constant) : unknown;
   case Iop_And64:
      value = left->kind == VALUE_ON_STACK ? *left : any_number(result);
      value.may_have_stepped_back = True;
      return value;
   default:
      return any_number(result);
   }
}

Value value_at_rest(Value value) {
   value.is_displaced = value.may_have_stepped_back = False;
   if (value.kind == VALUE_NUMBER)
      return value;
   for (Index *index = value.indexes; index < value.indexes + value.index_count; index++) {
      if (index->is_added)
         continue;
      /* GCC may have moved a part of a local's offset into an index that it adds to RBP. */
      if (value.kind == VALUE_IN_FRAME && value.constant >= 0 && index->may_count_back)
         return unknown;
      index->is_added = True;
      index->added_at = value.constant;
   }
   return value;
}
