/* Tracks which value each of the program's registers holds, and leaves out the writes to the guest
   state that nothing can read. */
#include "backend/state.h"

#include "amd64/registers.h"
#include "backend/integers.h"
#include "backend/trace_registers.h"
#include "backend/trace_selection.h"
#include "backend/vectors.h"
#include "core/flag_recipes.h"

#include "pub_tool_machine.h"

#define WORD(name) (REGISTER(name) / 8)
enum { FIRST_MARK = sizeof(VexGuestAMD64State) / 8 };
/* Each value that waits to be written takes a register of the host. */
enum { MOST_WAITING = 7 };

static struct { Slot slots[STATE_SLOTS]; } state;

static Addr block_ip;
static const CodeAhead *code_ahead;
/* The general registers, their marks and the flags that may differ from what memory holds. */
static LiveSet unwritten;
static VexRegisterUpdates exactness;
/* A write to the guest state that comes before the operation `seen_until` may have been read, and
   so cannot be dropped. `frame_seen_until` is the same for a write of RBP, for unwinding. */
static UInt seen_until, frame_seen_until;
/* The flags have changed, and no later instruction has asked whether a fault would need them. */
static Bool has_new_flags;
static Addr new_flags_at;

Slot *slot_for(UInt word) { return &state.slots[word]; }

Addr current_ip(void) {
   Value ip = state.slots[WORD(RIP)].current;
   return is_constant(ip) ? constant_in(ip) : 0;
}

void forget_state(void) {
   state = (typeof(state)){0};
   unwritten = 0;
}

void begin_state(Addr ip, const CodeAhead *ahead, VexRegisterUpdates updates) {
   forget_state();
   state.slots[WORD(RIP)].current = make_constant((Long)ip);
   block_ip = ip;
   code_ahead = ahead;
   exactness = updates;
   seen_until = frame_seen_until = 0;
   has_new_flags = False;
}

static Bool is_flags_word(UInt word) { return word >= WORD(CC_OP) && word <= WORD(CC_NDEP); }

static Bool holds_vectors(Int offset) {
   offset %= (Int)sizeof(VexGuestAMD64State);
   return offset >= REGISTER(YMM0) && offset < REGISTER(FTOP);
}

Value add_put(UInt word) {
   Value value = state.slots[word].current;
   Operation *put = add_operation(DO_PUT, operations[value].is_vector ? 16 : 8);
   put->displacement = (Int)word * 8;
   put->first = value;
   return value_made_by(put);
}

static void write_slot(UInt word) {
   Slot *slot = &state.slots[word];
   if (slot->stored == slot->current || !slot->current)
      return;
   slot->stored = slot->current;
   slot->latest_put = add_put(word);
}

static Bool defers_registers(void) { return code_ahead->body.size != 0; }

static UInt word_of_bit(UInt bit) {
   return WORD(RAX) + bit % FIRST_MARK_BIT + (bit < FIRST_MARK_BIT ? 0 : FIRST_MARK);
}

void forget_general_registers(void) {
   for (UInt bit = 0; bit < 2 * FIRST_MARK_BIT; bit++)
      state.slots[word_of_bit(bit)] = (Slot){0};
}

static LiveSet bit_of_word(UInt word) {
   UInt reg = word % FIRST_MARK - WORD(RAX);
   return reg <= R15 && word < 2 * FIRST_MARK ? 1ULL << (reg + word / FIRST_MARK * FIRST_MARK_BIT)
                                              : 0;
}

LiveSet live_bit_at(Int offset) {
   return is_flags_word(offset / 8) ? ALL_FLAGS : bit_of_word(offset / 8);
}

/* Calls `write` for each word that holds a part of the set. It goes in the order of their
   addresses, since a processor can do two stores at once if they share a cache line. */
static inline void write_words(LiveSet wanted, void (*write)(UInt word)) {
   Value recipe = state.slots[WORD(CC_OP)].current;
   UInt operands = is_constant(recipe) ? operands_of_recipe(constant_in(recipe)) : 3;
   for (UInt word = WORD(CC_OP); wanted & ALL_FLAGS && word <= WORD(CC_OP) + operands; word++)
      write(word);
   for (wanted &= ALL_REGISTERS; wanted; wanted &= wanted - 1)
      write(word_of_bit(__builtin_ctzl(wanted)));
}

static void write_registers(LiveSet wanted) {
   wanted &= unwritten;
   unwritten &= ~wanted;
   write_words(wanted, write_slot);
}

static void write_oldest_if_crowded(void) {
   UInt count = 0, oldest = MOST_OPERATIONS;
   LiveSet choice = 0;
   for (LiveSet rest = unwritten & ALL_REGISTERS; rest; rest &= rest - 1) {
      Value value = state.slots[word_of_bit(__builtin_ctzl(rest))].current;
      Bool takes_register = !is_constant(value) && !is_made_by(value, DO_GET);
      count += takes_register;
      if (takes_register && value < oldest)
         oldest = value, choice = rest & -rest;
   }
   if (count > MOST_WAITING)
      write_registers(choice);
}

static void set_slot(UInt word, Value value) {
   Slot *slot = &state.slots[word];
   if (slot->current == value)
      return;
   slot->current = value;
   if (is_in_trace) {
      if (word != WORD(RIP))
         note_changed_word(word);
      return;
   }
   if (is_flags_word(word)) {
      unwritten |= ALL_FLAGS;
      has_new_flags = True;
      new_flags_at = current_ip();
      return;
   }
   if (word == WORD(RSP) || word == WORD(RIP))
      return;
   if (slot->latest_put > (word == WORD(RBP) ? frame_seen_until : seen_until)) {
      operations[slot->latest_put].kind = DO_NOTHING;
      slot->stored = slot->latest_put = NO_VALUE;
   }
   if (defers_registers() && bit_of_word(word)) {
      unwritten |= bit_of_word(word);
      write_oldest_if_crowded();
   } else {
      write_slot(word);
   }
}

static Value add_get(Int offset, UInt size) {
   Operation *get = add_operation(DO_GET, size);
   get->displacement = offset;
   get->is_vector = size == 16;
   return value_made_by(get);
}

/* `size` is 8 or 16, and `offset` a multiple of it. */
static Value whole_value(Int offset, UInt size) {
   Slot *slot = &state.slots[offset / 8];
   if (!slot->current)
      slot->current = slot->stored = add_get(offset, size);
   return slot->current;
}

static Bool is_in_one_slot(Int offset, UInt size, Bool is_vector) {
   UInt room = holds_vectors(offset) ? 16 : 8;
   is_beyond_us |=
      offset / 8 >= STATE_SLOTS || offset % room + size > room || (is_vector && room == 8);
   return !is_beyond_us;
}

Value get_state(Int offset, UInt size, Bool as_vector) {
   if (!is_in_one_slot(offset, size, as_vector))
      return ZERO;
   if (!holds_vectors(offset))
      return part_of(whole_value(offset & -8, 8), offset % 8);
   if (as_vector)
      return vector_lane(whole_value(offset & -16, 16), offset % 16);
   Value vector = state.slots[(offset & -16) / 8].current;
   return vector ? integer_lane(vector, offset % 16) : part_of(add_get(offset & -8, 8), offset % 8);
}

void put_state(Int offset, UInt size, Value value) {
   if (!is_in_one_slot(offset, size, operations[value].is_vector))
      return;
   if (holds_vectors(offset))
      set_slot((offset & -16) / 8,
               size == 16 ? value
                          : with_lane(whole_value(offset & -16, 16), value, offset % 16, size));
   else
      set_slot(offset / 8,
               size == 8 ? value : with_part(whole_value(offset & -8, 8), value, offset % 8, size));
}

/* Whatever unwinds the stack needs RBP. */
LiveSet unwritten_for(Addr target) {
   return live_at(target, code_ahead, unwritten & ~(1ULL << RBP)) | (unwritten & 1ULL << RBP);
}

/* Registers are deferred only in a program that has no handler for faults. */
LiveSet unwritten_for_fault(Addr ip) {
   return defers_registers() ? 1ULL << RBP : unwritten_for(ip);
}

/* A handler may return to the instruction that faulted, so the flags that it or a later one reads
   must be in memory. */
static Operation *add_observed(OperationKind kind, UInt size) {
   Addr ip = current_ip();
   if (defers_registers() || (has_new_flags && (ip != new_flags_at || !code_ahead->code.size))) {
      has_new_flags = False;
      write_registers(unwritten_for_fault(ip));
   }
   if (fits_int((Long)(ip - block_ip)) && ip) {
      state.slots[WORD(RIP)].stored = NO_VALUE;
   } else {
      write_slot(WORD(RIP));
      ip = 0;
   }
   frame_seen_until = operation_count;
   if (exactness > VexRegUpdUnwindregsAtMemAccess)
      seen_until = operation_count;
   Operation *operation = add_operation(kind, size);
   operation->ip = ip;
   return operation;
}

/* The core grows the stack for a fault no further below the stored RSP than the red zone. */
Operation *add_faulting(OperationKind kind, UInt size, Value address) {
   if (is_in_trace)
      return add_faulting_in_trace(kind, size);
   const Slot *stack = &state.slots[WORD(RSP)];
   RootedValue now = root_of(stack->current), stored = root_of(stack->stored);
   RootedValue place = root_of(address);
   Long lag = (Long)now.offset - stored.offset;
   Bool is_near = address && place.root == stored.root &&
                  (Long)place.offset - stored.offset >= -VG_STACK_REDZONE_SZB;
   if (now.root != stored.root || lag != (Short)lag || (lag < 0 && !is_near)) {
      write_slot(WORD(RSP));
      lag = 0;
   }
   Operation *operation = add_observed(kind, size);
   operation->can_fault = True;
   operation->stack_lag = (Short)lag;
   return operation;
}

Operation *add_unwinding(OperationKind kind, UInt size) {
   write_slot(WORD(RSP));
   return add_observed(kind, size);
}

void settle_for_exit(LiveSet needed) {
   write_slot(WORD(RSP));
   write_registers(needed);
   seen_until = frame_seen_until = operation_count;
}

static void write_slot_aside(UInt word) {
   const Slot *slot = &state.slots[word];
   if (slot->stored == slot->current || !slot->current)
      return;
   /* A sum that the block has only folded into addresses need not be worked out for this. */
   RootedValue value = root_of(slot->current);
   Operation *put = add_operation(DO_PUT_ASIDE, 8);
   put->displacement = (Int)word * 8;
   put->first = value.root;
   put->constant = value.offset;
}

void add_puts_aside(Addr ip) {
   write_slot_aside(WORD(RSP));
   write_words(unwritten_for(ip), write_slot_aside);
   seen_until = frame_seen_until = operation_count;
}

void settle_state(void) {
   write_slot(WORD(RIP));
   settle_for_exit(unwritten);
}
