/* In a trace, a Slot's `latest_put` is a write that nothing has observed, and `stored` is what
   memory holds without that write. */
#include "backend/trace_registers.h"

#include "backend/state.h"
#include "backend/trace_ways_out.h"

static UShort changed[STATE_SLOTS];
static Bool has_changed[STATE_SLOTS];
static UInt changed_count;

void begin_late_registers(void) {
   while (changed_count)
      has_changed[changed[--changed_count]] = False;
}

void note_changed_word(UInt word) {
   if (!has_changed[word])
      changed[changed_count++] = word;
   has_changed[word] = True;
}

static void commit(UInt word) {
   Slot *slot = slot_for(word);
   if (slot->latest_put && operations[slot->latest_put].first == slot->current)
      return;
   if (slot->latest_put)
      sink(&operations[slot->latest_put]);
   slot->latest_put = is_same_value(slot->current, slot->stored) ? NO_VALUE : add_put(word);
}

Bool commit_registers(void) {
   Bool has_any = changed_count != 0;
   for (UInt index = 0; index < changed_count; index++)
      commit(changed[index]);
   begin_late_registers();
   return has_any;
}

void observe_registers(LiveSet wanted) {
   for (UInt word = 0; word < STATE_SLOTS; word++) {
      Slot *slot = slot_for(word);
      LiveSet bit = slot->latest_put ? live_bit_at(8 * (Int)word) : 0;
      if (slot->latest_put && (wanted & (bit ? bit : ALL_FLAGS))) {
         slot->stored = operations[slot->latest_put].first;
         slot->latest_put = NO_VALUE;
      }
   }
}

void forget_late_registers(void) {
   for (UInt word = 0; word < STATE_SLOTS; word++)
      if (word != REGISTER(RSP) / 8 && word != REGISTER(RBP) / 8 && word != REGISTER(RIP) / 8)
         *slot_for(word) = (Slot){0};
}

void sink_registers_but(LiveSet needed) {
   for (UInt word = 0; word < STATE_SLOTS; word++) {
      Value put = slot_for(word)->latest_put;
      if (put && !is_needed_for(needed, True, 8 * (Int)word))
         sink(&operations[put]);
   }
}
