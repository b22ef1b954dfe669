/* The rules for which array member an address means, under --sub-objects. Casts leave no trace in
   machine code, so each rule asks for a pattern that a cast seldom produces. */
#include "features/members/paths.h"

#define MAX_DEPTH 32
/* GCC splits a member's offset: it adds the multiple of this to the index first, and the remainder
   afterwards. */
#define GCC_OFFSET_UNIT 16

static Bool is_last(const Table *table, const TableType *holder, const TableMember *member) {
   return member == &table->members[holder->first_member + holder->member_count - 1];
}

/* If members overlap, the later one wins, as it may share the space of an empty base class or lie
   in a base's padding. */
const TableMember *member_at(const Table *table, const TableType *holder, Long offset) {
   for (UInt left = holder->member_count; left > 0; left--) {
      const TableMember *member = &table->members[holder->first_member + left - 1];
      const TableType *type = table_type(table, member->type);
      Bool is_flexible = type->kind == TYPE_ARRAY && !type->size && left == holder->member_count;
      UInt size = is_flexible ? table_type(table, type->target)->size : type->size;
      if ((ULong)offset - member->offset < size)
         return member;
   }
   return NULL;
}

UInt size_of_aggregate_before(const Table *table, const Step *step) {
   const TableMember *before = member_at(table, step->holder, (Long)step->member->offset - 1);
   const TableType *type = table_type(table, before ? before->type : 0);
   return before && before->offset + type->size == step->member->offset &&
                (type->kind == TYPE_ARRAY || type->kind == TYPE_STRUCT || type->size > sizeof(Addr))
             ? type->size
             : 0;
}

UInt size_of_like_array_after(const Table *table, const Step *step) {
   Long end = (Long)step->member->offset + table_type(table, step->member->type)->size;
   const TableMember *after = member_at(table, step->holder, end);
   const TableType *type = table_type(table, after ? after->type : 0);
   if (type->kind != TYPE_ARRAY || table_type(table, type->target)->size != step->element->size)
      return 0;
   return is_last(table, step->holder, after) ? INT32_MAX : type->size;
}

static IndexSet indexes_over(const Value *value, IndexSet among, UInt element_size) {
   IndexSet found = 0;
   for (UInt i = 0; i < value->index_count && element_size; i++)
      if (value->indexes[i].stride % element_size == 0)
         found |= 1U << i;
   return found & among;
}

Path path_in(const Table *table, UInt type_number, Long offset, const Value *value) {
   const TableType *type = table_type(table, type_number);
   Path path = {.origin = value->constant - offset};
   IndexSet left = (1U << value->index_count) - 1;
   if (value->kind == VALUE_POINTER)
      left &= ~indexes_over(value, left, type->size);
   for (UInt depth = 0; depth < MAX_DEPTH && offset >= 0; depth++) {
      const TableType *element = table_type(table, type->target);
      const TableMember *member = type->kind == TYPE_STRUCT ? member_at(table, type, offset) : NULL;
      if (type->kind == TYPE_ARRAY && element->size) {
         left &= ~indexes_over(value, left, element->size);
         offset %= element->size;
         type = element;
      } else if (member) {
         const TableType *holder = type;
         offset -= member->offset;
         type = table_type(table, member->type);
         element = table_type(table, type->target);
         if (type->kind == TYPE_ARRAY && path.step_count < MAX_STEPS)
            path.steps[path.step_count++] = (Step){
               holder, member, element, offset, left, indexes_over(value, left, element->size)};
      } else {
         path.leaf = offset == 0 ? type : NULL;
         return left ? (Path){0} : path;
      }
   }
   return (Path){0};
}

/* `((T *)((char *)p + n))->name` adds the same numbers as `&p->name[n]`, but adds the index before
   the member's offset. GCC does so for `p->name[n]` too, but its access then has no
   displacement. */
static Bool is_added_too_early(const Index *index, const Value *value, const Path *path,
                               const Step *step, Use use) {
   Long start = value->constant - step->into;
   if (!index->is_added || index->added_at >= start)
      return False;
   if (!use.adds_in_steps)
      return True;
   if (index->stride != 1 || step->inner != (1U << value->index_count) - 1 ||
       (use.access_size && !value->is_displaced))
      return False;
   return index->added_at <= path->origin || start - index->added_at >= GCC_OFFSET_UNIT;
}

/* Whether the index is really for this member. In `*(p->second + i - 1)`, the constant part of the
   address lies in the middle of `p->first`. */
static Bool is_indexed_as_array(const Value *value, const Path *path, const Step *step, Use use) {
   for (UInt i = 0; i < value->index_count; i++) {
      const Index *index = &value->indexes[i];
      /* `(p->name - offset)[i]` may index the whole struct, and `v + 2 - i` hides an offset. */
      Bool is_way_back = index->may_count_back && value->index_count > 1;
      if ((step->own >> i & 1) &&
          (is_way_back || is_added_too_early(index, value, path, step, use)))
         return False;
   }
   Bool is_in_first_element =
      step->element->kind == TYPE_STRUCT ? step->into < step->element->size : step->into == 0;
   return is_in_first_element || (value->is_folded && value->kind == VALUE_POINTER);
}

/* A first member has its struct's address, so `p->first[i]` must be told from `((char *)p)[i]`. GCC
   adds the cast's index before the access, and the member's in the access. Clang emits the same
   code for both, so its first arrays of bytes are not narrowed. */
static Bool is_first_member_meant(const Value *value, const Step *step, Use use) {
   if (!use.access_size || use.access_size > step->element->size)
      return False;
   if (!use.adds_in_steps || step->element->kind == TYPE_STRUCT)
      return step->element->size > 1;
   for (UInt i = 0; i < value->index_count; i++)
      if ((step->own >> i & 1) && value->indexes[i].is_added)
         return False;
   return True;
}

/* An index for larger elements shows that the code means another array, and that only its constant
   lies in this one. */
static Bool is_for_larger_elements(const Index *index, const Step *step, UInt size, Use use) {
   UInt element_size = step->element->size;
   return index->stride > element_size && (index->stride >= size || use.access_size > element_size);
}

static Bool is_worth_narrowing(const Table *table, const Value *value, const Step *step, Use use) {
   UInt size = table_type(table, step->member->type)->size;
   if (size < use.access_size || !size ||
       (!step->own && (use.access_size || step->into || step->inner)))
      return False;
   for (UInt i = 0; i < value->index_count; i++) {
      const Index *index = &value->indexes[i];
      if (((step->inner >> i & 1) && !index->bytes) ||
          ((step->own >> i & 1) && is_for_larger_elements(index, step, size, use)))
         return False;
   }
   return step->member->offset || is_first_member_meant(value, step, use);
}

void keep_sure_steps(const Table *table, Path *path, const Value *value, Use use) {
   UInt kept = 0;
   for (const Step *step = path->steps; step < path->steps + path->step_count; step++) {
      if (step->own && !is_indexed_as_array(value, path, step, use))
         break;
      if (is_worth_narrowing(table, value, step, use))
         path->steps[kept++] = *step;
   }
   path->step_count = kept;
}

/* Clang folds a whole access into one instruction, including the constant in a 64-bit index such as
   `i - 1`. */
Doubts doubts_about(const Table *table, const Step *step, const Value *value, Use use) {
   Doubts doubts = use.access_size && !value->is_folded ? 0 : DOUBT_BEFORE;
   if (is_last(table, step->holder, step->member))
      doubts |= DOUBT_LENGTH;
   /* In `*(p->next + i - 1)`, the constant can be the start of a very short array before `next`. */
   if (!use.adds_in_steps && use.access_size &&
       table_type(table, step->member->type)->size <= 2 * step->element->size)
      doubts |= DOUBT_AFTER;
   for (UInt i = 0; i < value->index_count; i++) {
      const Index *index = &value->indexes[i];
      if ((step->inner >> i & 1) && index->may_count_back)
         doubts |= DOUBT_BEFORE;
      if (!(step->own >> i & 1) || use.adds_in_steps || index->is_added)
         continue;
      if (index->is_loaded)
         doubts |= DOUBT_BEFORE | DOUBT_AFTER;
      if (index->stride == 1 && value->kind == VALUE_POINTER)
         doubts |= DOUBT_FAR;
   }
   return doubts;
}

Bool first_text_member(const Table *table, const Path *path, const Value *value, Step *step) {
   if (!path->step_count || value->index_count)
      return False;
   *step = path->steps[path->step_count - 1];
   return !step->member->offset && !step->into && step->element->kind == TYPE_OTHER &&
          !is_last(table, step->holder, step->member);
}
