/* Carries what is known of registers from one run of instructions to the next. A jump may reach the
   start of a run too, as the other arm of `c ? p->a : p->b` does. So only what both arms would
   agree on is carried: a pointer's type, or an index's scale. */
#include "features/members/knowledge.h"

#include "instrument/builder.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_mallocfree.h"

typedef struct {
   Long place; /* a register's number, or a slot's offset, which is negative */
   Value value;
} Fact;

typedef struct Handover {
   struct Handover *next; /* these two are the hash table's */
   UWord start;
   const Object *object;
   Break cause;
   UInt fact_count;
   Fact facts[];
} Handover;

static VgHashTable *handovers;

Value *spilled_at(Knowledge *known, Long offset) {
   for (UInt slot = 0; slot < MAX_SLOTS && offset < 0; slot++)
      if (known->slot_offsets[slot] == offset)
         return &known->slots[slot];
   return NULL;
}

void note_spill(Knowledge *known, Long offset, const Value *value) {
   Value *old = spilled_at(known, offset);
   if (old)
      known->slot_offsets[old - known->slots] = 0;
   if (offset >= 0 || value->kind == VALUE_NUMBER || value->kind == VALUE_UNKNOWN)
      return;
   UInt slot = known->next_slot++ % MAX_SLOTS;
   known->slot_offsets[slot] = offset;
   known->slots[slot] = *value;
}

Bool is_kept_by_callee(UInt number) {
   return number == register_number(REGISTER(RBX)) || number >= register_number(REGISTER(R12));
}

static Bool is_bare_pointer(const Value *value) {
   return value->kind == VALUE_POINTER && !value->constant && !value->index_count;
}

static Bool outlasts(const Value *value, UInt number, Break cause) {
   if (cause == BREAK_AFTER_ENTRY)
      return False;
   if (cause == BREAK_AT_CALL)
      return is_kept_by_callee(number) && is_bare_pointer(value);
   return is_bare_pointer(value) || (value->kind == VALUE_NUMBER && value->index_count == 1);
}

void hand_over(const Knowledge *known, const Object *object, Addr next, Break cause) {
   static Fact facts[GENERAL_REGISTERS + MAX_SLOTS];
   UInt count = 0;
   for (UInt number = 0; number < GENERAL_REGISTERS; number++)
      if (outlasts(&known->registers[number], number, cause))
         facts[count++] = (Fact){number, known->registers[number]};
   /* Clang spills the result of `c ? p->a : p->b` at the very end of each arm. So a slot that was
      filled before a call is not such a result, and can be carried in full. */
   for (UInt slot = 0; slot < MAX_SLOTS; slot++)
      if (known->slot_offsets[slot] &&
          (cause == BREAK_AT_CALL || is_bare_pointer(&known->slots[slot])))
         facts[count++] = (Fact){known->slot_offsets[slot], known->slots[slot]};

   if (!handovers)
      handovers = VG_(HT_construct)("taintcheck.handovers");
   Handover *handover = VG_(HT_remove)(handovers, next);
   if (handover)
      VG_(free)(handover);
   handover = VG_(malloc)("taintcheck.handover", sizeof *handover + count * sizeof(Fact));
   *handover = (Handover){.start = next, .object = object, .cause = cause, .fact_count = count};
   for (UInt i = 0; i < count; i++)
      handover->facts[i] = facts[i];
   VG_(HT_add_node)(handovers, handover);
}

static IRExpr *read_register(IRSB *block, UInt number) {
   return assign(block, Ity_I64, guest_word(offset_of_register(number)));
}

/* The temporaries of the earlier run are gone, but a lone index can be read from its register. */
static void restore(Knowledge *known, Fact fact, IRSB *block) {
   /* Keeps these sources apart from the numbers of this run's temporaries. */
   enum { EARLIER_SOURCE = 1 << 20 };
   for (UInt i = 0; i < fact.value.index_count; i++) {
      fact.value.indexes[i].bytes = NULL;
      fact.value.indexes[i].source += EARLIER_SOURCE;
   }
   if (fact.place < 0) {
      note_spill(known, fact.place, &fact.value);
      return;
   }
   if (fact.value.kind == VALUE_NUMBER)
      fact.value.indexes[0].bytes =
         plus(block, read_register(block, fact.place), -fact.value.constant);
   known->registers[fact.place] = fact.value;
}

void take_over(Knowledge *known, const Object *object, Addr start, IRSB *block) {
   const Handover *handover = handovers ? VG_(HT_lookup)(handovers, start) : NULL;
   if (!handover || handover->object != object)
      return;
   /* No call comes in the middle of the arithmetic for an address, so after one these registers
      hold no part of an address. */
   for (UInt number = 0; number < GENERAL_REGISTERS && handover->cause == BREAK_AT_CALL; number++)
      if (number == register_number(REGISTER(RAX)) || is_kept_by_callee(number))
         known->registers[number] = any_number(read_register(block, number));
   for (UInt i = 0; i < handover->fact_count; i++)
      restore(known, handover->facts[i], block);
}
