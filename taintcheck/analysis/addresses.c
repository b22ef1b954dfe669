/* Works out which frame address each register holds at each step, and from that lists every use of
   the frame.

   An address is followed through moves, sums and spill slots, and no further: not through other
   memory, a vector register or a callee. A spill slot is a word whose own address is never taken,
   and that lies in no variable or is one that the optimiser would rather have in a register. It is
   taken to hold anything that is ever stored in it. */
#include "amd64/opcodes.h"
#include "amd64/operands.h"
#include "amd64/registers.h"
#include "analysis/callees.h"
#include "analysis/model.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_wordfm.h"

enum { WORD = 8, FRAME_POINTER_PLACE = -16, FARTHEST = 1 << 29, MOST_ROUNDS = 24 };

static const Held nothing = {HOLDS_NO_PLACE, 0, 0};

typedef struct {
   const Analysis *analysis;
   HeldRegisters registers;
   const Step *step;
   Bool learns_spills;
   Bool has_changed, has_reloaded; /* a spill slot, in this round and in this block */
   XArray *uses;                   /* NULL unless they are being listed */
} Flow;

static Held exactly(Long offset) {
   return offset < -FARTHEST || offset > FARTHEST ? nothing
                                                  : (Held){HOLDS_EXACT_PLACE, offset, offset};
}

static Held roughly(Held held) {
   held.kind = held.kind == HOLDS_NO_PLACE ? HOLDS_NO_PLACE : MAY_HOLD_PLACE;
   return held;
}

static Held moved_by(Held held, Long distance) {
   return held.kind == HOLDS_EXACT_PLACE ? exactly(held.low + distance) : held;
}

static Bool is_same(Held one, Held other) {
   return one.kind == other.kind && one.low == other.low && one.high == other.high;
}

static Held either(Held one, Held other) {
   if (is_same(one, other))
      return one;
   if (one.kind == HOLDS_NO_PLACE || other.kind == HOLDS_NO_PLACE)
      return roughly(one.kind == HOLDS_NO_PLACE ? other : one);
   return (Held){MAY_HOLD_PLACE, VG_MIN(one.low, other.low), VG_MAX(one.high, other.high)};
}

static Held held_in(const Flow *flow, UInt reg) {
   return reg <= R15 ? flow->registers.of[reg] : nothing;
}

static Bool is_frame_register(const Flow *flow, UInt reg) {
   return reg == RSP || (reg == RBP && flow->analysis->shape->uses_frame_pointer &&
                         is_same(held_in(flow, RBP), exactly(FRAME_POINTER_PLACE)));
}

static Held address_of_operand(const Flow *flow, const MemoryOperand *operand) {
   Held base = moved_by(held_in(flow, operand->base), operand->displacement);
   if (operand->index == NO_REGISTER)
      return base;
   return roughly(base.kind != HOLDS_NO_PLACE || operand->scale
                     ? base
                     : moved_by(held_in(flow, operand->index), operand->displacement));
}

static void add_use(const Flow *flow, Held place, FrameUse use) {
   if (!flow->uses || place.kind == HOLDS_NO_PLACE)
      return;
   use.ip = flow->step->ip;
   use.offset = place.low;
   use.last_offset = place.high;
   use.is_exact = place.kind == HOLDS_EXACT_PLACE;
   VG_(addToXA)(flow->uses, &use);
}

static void note_address(const Flow *flow, Held place, UseKind kind, UInt reg, Bool is_direct) {
   add_use(flow, place, (FrameUse){.kinds = kind, .reg = reg, .is_direct = is_direct});
}

static Held *spill_at(const Analysis *analysis, Long offset) {
   UWord held = 0;
   return VG_(lookupFM)(analysis->spills, NULL, &held, offset) ? (Held *)held : NULL;
}

static void note_spill(Flow *flow, Long offset, Held value) {
   Held *known = spill_at(flow->analysis, offset);
   if (known) {
      Held merged = either(*known, value);
      flow->has_changed |= !is_same(*known, merged);
      *known = merged;
      return;
   }
   known = new_items(0, sizeof *known);
   *known = value;
   VG_(addToFM)(flow->analysis->spills, offset, (UWord)known);
   flow->has_changed |= value.kind != HOLDS_NO_PLACE;
}

Bool may_be_spilled(const Analysis *analysis, const Placed *placed) {
   const Variable *variable = placed->variable;
   return analysis->info->compilation.is_optimised && variable->size == WORD &&
          !variable->is_array && !variable->is_volatile;
}

static Bool may_be_spill_slot(const Flow *flow, Held place) {
   const Analysis *analysis = flow->analysis;
   Bool is_own_memory = function_has(analysis->info, SHARES_NO_SLOT);
   if (place.kind != HOLDS_EXACT_PLACE || place.low % WORD != 0)
      return False;
   const Placed *placed =
      variable_at(analysis->variables, place.low, is_own_memory ? 0 : flow->step->ip);
   return !placed || may_be_spilled(analysis, placed);
}

/* Returns what a load of the operand would give. */
static Held visit_memory(Flow *flow, const Instruction *found) {
   Held place = address_of_operand(flow, &found->address);
   UInt kinds = use_of_memory(found), source = register_copied_by(found);
   Held stored = kinds == WRITES_MEMORY ? held_in(flow, source) : nothing;
   Bool is_spill = is_frame_register(flow, found->address.base) && may_be_spill_slot(flow, place);
   if (is_spill && flow->learns_spills && kinds & WRITES_MEMORY)
      note_spill(flow, place.low, stored);
   Held *spill = is_spill ? spill_at(flow->analysis, place.low) : NULL;
   flow->has_reloaded |= is_spill && kinds & READS_MEMORY;
   /* A slot that holds other things too may be part of an unnamed object. */
   if (!spill || spill->kind != HOLDS_EXACT_PLACE)
      note_address(flow, stored, USE_STORES_ADDRESS, source, is_frame_register(flow, source));
   if (kinds)
      add_use(flow, place,
              (FrameUse){.size = operand_size(found),
                         .kinds = (kinds & READS_MEMORY ? USE_READS : 0) |
                                  (kinds & WRITES_MEMORY ? USE_WRITES : 0),
                         .reg = NO_REGISTER,
                         .is_direct = is_frame_register(flow, found->address.base),
                         .is_move = is_store(found->opcode) || is_plain_load(found->opcode)});
   return spill ? *spill : nothing;
}

static void set_register(Flow *flow, UInt reg, Held value) {
   flow->registers.of[reg] = reg == RSP && value.kind != HOLDS_EXACT_PLACE ? nothing : value;
}

static void take_address(Flow *flow, UInt reg, Held value, Bool is_direct) {
   set_register(flow, reg, value);
   if (!is_direct || is_frame_register(flow, reg))
      return;
   note_address(flow, value, USE_TAKES_ADDRESS, reg, True);
   if (flow->learns_spills && may_be_spill_slot(flow, value))
      note_spill(flow, value.low, nothing);
}

static Bool is_changed_by_calls(UInt reg) { return !is_callee_saved(reg) && reg != RSP; }

/* GCC knows which registers a function of its own unit leaves alone, and that memcpy and its kin
   return their first argument. */
static void visit_call(Flow *flow, const Instruction *found) {
   const Analysis *analysis = flow->analysis;
   Addr target = found->opcode == OP_CALL ? target_of(found, flow->step->ip) : 0;
   Bool may_keep = function_has(analysis->info, KEEPS_REGISTERS_IN_CALLS), has_places = False;
   for (UInt reg = 0; reg <= R15; reg++)
      has_places |= is_changed_by_calls(reg) && held_in(flow, reg).kind != HOLDS_NO_PLACE;
   if (!has_places)
      return;
   Bool is_own = may_keep && target && function_info_at(analysis->object, target);
   CalleeRegisters callee = is_own ? registers_of_callee(target) : (CalleeRegisters){~0U, 0};
   for (UInt index = 0; index < ARGUMENT_REGISTERS; index++) {
      UInt reg = argument_register(index);
      if (held_in(flow, reg).kind == HOLDS_EXACT_PLACE || callee.read >> reg & 1)
         note_address(flow, held_in(flow, reg), USE_PASSES_ADDRESS, reg, False);
   }
   Held first = held_in(flow, RDI);
   for (UInt reg = 0; reg <= R15; reg++)
      if (is_changed_by_calls(reg))
         set_register(flow, reg, callee.kept >> reg & 1 ? roughly(held_in(flow, reg)) : nothing);
   if (may_keep && !is_own)
      set_register(flow, RAX, roughly(first));
}

static void visit_string_operation(Flow *flow, const Instruction *found) {
   UInt opcode = found->opcode | 1;
   FrameUse use = {.size = 1, .kinds = USE_READS, .reg = NO_REGISTER};
   if (opcode != OP_STOS)
      add_use(flow, roughly(held_in(flow, RSI)), use);
   use.kinds = opcode == OP_MOVS || opcode == OP_STOS ? USE_WRITES : USE_READS;
   add_use(flow, roughly(held_in(flow, RDI)), use);
   set_register(flow, RSI, roughly(held_in(flow, RSI)));
   set_register(flow, RDI, roughly(held_in(flow, RDI)));
   set_register(flow, RCX, nothing);
}

static Bool visit_stack_operation(Flow *flow, const Instruction *found) {
   UInt opcode = found->opcode;
   Bool pushes = is_push(found);
   if (opcode == OP_PUSH)
      note_address(flow, held_in(flow, found->reg), USE_STORES_ADDRESS, found->reg, False);
   if (opcode == OP_LEAVE)
      set_register(flow, RSP, held_in(flow, RBP));
   if (opcode == OP_LEAVE || opcode == OP_POP)
      set_register(flow, opcode == OP_POP ? found->reg : RBP, nothing);
   else if (!pushes && opcode != OP_POP_TO_MEMORY)
      return False;
   set_register(flow, RSP, moved_by(held_in(flow, RSP), pushes ? -WORD : WORD));
   return True;
}

/* The CFA is a multiple of 16, so an offset can be aligned up to that. */
static Held with_constant(Held held, UInt operation, Long constant) {
   if (operation == GROUP_ADD || operation == GROUP_SUB)
      return moved_by(held, operation == GROUP_ADD ? constant : -constant);
   if (operation != GROUP_AND)
      return roughly(held);
   if (constant >= -16 && constant < 0 && held.kind == HOLDS_EXACT_PLACE)
      return exactly(held.low & constant);
   return constant < 0 ? roughly(held) : nothing;
}

static void exchange(Flow *flow, UInt one, UInt other) {
   Held first = held_in(flow, one);
   set_register(flow, one, held_in(flow, other));
   set_register(flow, other, first);
}

/* For an instruction on 64 bits. `loaded` is its memory operand's value. False if it is none that
   can leave an address in a register. */
static Bool visit_computation(Flow *flow, const Instruction *found, Held loaded) {
   UInt opcode = found->opcode;
   Bool is_reversed = opcode == OP_STORE || opcode == OP_ADD_STORE || opcode == OP_SUB_STORE;
   UInt target = is_reversed ? found->direct : found->reg;
   UInt source = is_reversed ? found->reg : found->direct;
   Held value = source == NO_REGISTER ? loaded : held_in(flow, source), own = held_in(flow, target);
   if (target == NO_REGISTER && is_reversed)
      return False;
   if (opcode == OP_LEA)
      take_address(flow, target, address_of_operand(flow, &found->address),
                   is_frame_register(flow, found->address.base));
   else if (opcode == OP_STORE || opcode == OP_LOAD)
      take_address(flow, target, value, is_frame_register(flow, source));
   else if (opcode == OP_ADD || opcode == OP_ADD_STORE)
      take_address(flow, target, either(roughly(own), value), is_frame_register(flow, source));
   else if (opcode == OP_SUB || opcode == OP_SUB_STORE)
      set_register(flow, target, value.kind == HOLDS_EXACT_PLACE ? nothing : roughly(own));
   else if ((opcode & ~0xFU) == OP_MOVE_IF)
      set_register(flow, target, either(own, value));
   else if (opcode == OP_ADD_TO_RAX || opcode == OP_SUB_FROM_RAX || opcode == OP_AND_TO_RAX)
      set_register(flow, RAX, with_constant(held_in(flow, RAX), opcode / 8, found->constant));
   else if ((opcode | 2) == OP_ARITHMETIC_SMALL && source != NO_REGISTER &&
            (found->reg & 7) != GROUP_COMPARE)
      set_register(flow, source, with_constant(value, found->reg & 7, found->constant));
   else if (opcode == OP_INDIRECT && source != NO_REGISTER && (found->reg & 7) <= GROUP_DECREMENT)
      set_register(flow, source, moved_by(value, found->reg & 7 ? -1 : 1));
   else
      return False;
   return True;
}

/* The unwind rules know best where RSP or RBP is, even where an edge is never taken. */
static void follow_unwind_rule(Flow *flow, Addr ip) {
   FrameRule rule;
   if (frame_rule_at(ip, &rule) && (rule.cfa_kind == CFA_FROM_RSP || rule.cfa_kind == CFA_FROM_RBP))
      set_register(flow, rule.cfa_kind == CFA_FROM_RSP ? RSP : RBP,
                   exactly(-(Long)rule.cfa_offset));
}

/* An unknown instruction may as well leave an address where it is. */
static void forget_changed(Flow *flow, UInt changed) {
   for (UInt left = changed; left; left &= left - 1) {
      UInt reg = __builtin_ctz(left);
      if (changed != UNKNOWN_CHANGES)
         set_register(flow, reg, nothing);
      else if (!is_frame_register(flow, reg))
         set_register(flow, reg, roughly(held_in(flow, reg)));
   }
}

static void visit_step(Flow *flow, const Step *step) {
   const Instruction *found = &step->instruction;
   flow->step = step;
   Bool knew_stack_pointer = held_in(flow, RSP).kind != HOLDS_NO_PLACE;
   Held loaded = found->has_memory ? visit_memory(flow, found) : nothing;
   if (found->opcode != OP_STORE) {
      UInt source = register_copied_by(found);
      note_address(flow, held_in(flow, source), USE_STORES_ADDRESS, source, source == RSP);
   }
   if (is_call(found)) {
      visit_call(flow, found);
   } else if (is_string_operation(found)) {
      visit_string_operation(flow, found);
   } else if (found->opcode == OP_EXCHANGE && found->is_wide && !found->has_memory) {
      exchange(flow, found->reg, found->direct);
   } else if (!visit_stack_operation(flow, found) &&
              !(found->is_wide && visit_computation(flow, found, loaded))) {
      forget_changed(flow, registers_changed_by(found));
   }
   if (knew_stack_pointer && held_in(flow, RSP).kind == HOLDS_NO_PLACE)
      follow_unwind_rule(flow, step->ip + found->length);
}

static void begin_block(Flow *flow, const Block *block) {
   flow->registers = block->at_start;
   set_register(flow, RSP, held_in(flow, RSP));
   follow_unwind_rule(flow, block->first->ip);
}

static void visit_block(Flow *flow, const Block *block) {
   begin_block(flow, block);
   for (const Step *step = block->first; step <= block->last; step++)
      visit_step(flow, step);
}

/* Returns whether that has changed what the block starts with. */
static Bool merge_into(Block *block, const HeldRegisters *registers, Bool is_first) {
   Bool has_changed = is_first;
   if (is_first)
      block->at_start = *registers;
   for (UInt reg = 0; !is_first && reg <= R15; reg++) {
      Held *own = &block->at_start.of[reg];
      if (is_same(*own, registers->of[reg]))
         continue;
      Held merged = either(*own, registers->of[reg]);
      has_changed |= !is_same(*own, merged);
      *own = merged;
   }
   return has_changed;
}

/* A loop of stack probes ends where RSP equals a register. Any other loop's pointer may go on to
   serve for the address that it has been found equal to. */
static HeldRegisters registers_along(const Flow *flow, const Block *block, const Edge *edge) {
   HeldRegisters registers = flow->registers;
   const Instruction *jump = &block->last->instruction;
   if (block->last == block->first || !is_conditional_jump(jump) ||
       (jump->opcode & 0xF) != (edge->kind == EDGE_JUMPS ? IF_EQUAL : IF_NOT_EQUAL))
      return registers;
   const Instruction *test = &block->last[-1].instruction;
   if ((test->opcode | 2) != OP_COMPARE || !test->is_wide || test->direct == NO_REGISTER)
      return registers;
   Held *one = &registers.of[test->direct], *other = &registers.of[test->reg];
   if (test->direct == RSP && other->kind == HOLDS_EXACT_PLACE)
      *one = *other;
   Held both = roughly(either(*one, *other));
   if (one->kind == MAY_HOLD_PLACE)
      *one = both;
   if (other->kind == MAY_HOLD_PLACE)
      *other = both;
   return registers;
}

typedef struct {
   Bool has_start;  /* some edge has set `at_start` */
   Bool is_done;    /* it has been visited since that last changed */
   Bool has_reload; /* it reads what may be a spill slot */
} Progress;

/* One round over the blocks; returns whether another is needed. Filler, and other code that is
   never reached, adds nothing. */
static Bool run_round(Analysis *analysis, Flow *flow, Progress *progress) {
   Bool has_gone_back = False, have_spills_changed = flow->has_changed;
   flow->has_changed = False;
   for (UInt rank = 0; rank < analysis->block_count; rank++) {
      UInt index = analysis->order[rank];
      const Block *block = &analysis->blocks[index];
      if (progress[index].is_done && !(have_spills_changed && progress[index].has_reload))
         continue;
      progress[index].is_done = True;
      flow->has_reloaded = False;
      visit_block(flow, block);
      progress[index].has_reload = flow->has_reloaded;
      FOR_EACH_EXIT(edge, block) {
         Block *next = &analysis->blocks[edge->to];
         if (!block->is_reached && next->is_reached)
            continue;
         HeldRegisters registers = registers_along(flow, block, edge);
         if (merge_into(next, &registers, !progress[edge->to].has_start)) {
            progress[edge->to].has_start = True;
            progress[edge->to].is_done = False;
            has_gone_back |= next->rank <= rank;
         }
      }
   }
   return has_gone_back || flow->has_changed;
}

static Int compare_uses(const void *first, const void *second) {
   const FrameUse *one = first, *other = second;
   if (one->offset != other->offset)
      return one->offset < other->offset ? -1 : 1;
   return (one->ip > other->ip) - (one->ip < other->ip);
}

void follow_addresses(Analysis *analysis) {
   analysis->spills = VG_(newFM)(VG_(malloc), "taintcheck.analysis", VG_(free), NULL);
   Progress *progress = new_items(analysis->block_count, sizeof *progress);
   const Step *entry = step_at(analysis, analysis->shape->start);
   if (entry)
      progress[entry->block].has_start = True;
   Flow flow = {.analysis = analysis, .learns_spills = True};
   Bool is_stable = False;
   for (UInt round = 0; !is_stable && round < MOST_ROUNDS; round++)
      is_stable = !run_round(analysis, &flow, progress);
   analysis->is_understood &= is_stable;
   VG_(free)(progress);

   flow = (Flow){.analysis = analysis, .uses = new_list(sizeof(FrameUse))};
   for (UInt index = 0; index < analysis->block_count; index++)
      visit_block(&flow, &analysis->blocks[index]);
   analysis->uses = items_of_list(flow.uses, sizeof(FrameUse), &analysis->use_count);
   VG_(ssort)(analysis->uses, analysis->use_count, sizeof(FrameUse), compare_uses);
}

HeldRegisters held_before(const Analysis *analysis, const Step *step) {
   const Block *block = &analysis->blocks[step->block];
   Flow flow = {.analysis = analysis};
   begin_block(&flow, block);
   for (const Step *earlier = block->first; earlier < step; earlier++)
      visit_step(&flow, earlier);
   return flow.registers;
}

HeldRegisters held_after(const Analysis *analysis, const Step *step) {
   Flow flow = {.analysis = analysis, .registers = held_before(analysis, step)};
   visit_step(&flow, step);
   return flow.registers;
}
