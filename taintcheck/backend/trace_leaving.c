/* Makes a departure's code from its record. RAX, RDX and vector 0 are free there, as everywhere. */
#include "backend/trace_leaving.h"

#include "amd64/instruction.h"
#include "backend/emit.h"
#include "backend/output.h"
#include "backend/places.h"
#include "backend/runtime.h"
#include "backend/state.h"
#include "backend/trace_marks.h"
#include "backend/trace_room.h"
#include "base/give_up.h"
#include "base/search.h"
#include "base/stats.h"

#include "pub_tool_libcassert.h"

enum { LONGEST_WRITE = 128, MOST_DUE = MOST_OPERATIONS };

/* The writes that are due, in the program's order. */
static SunkWrite due[MOST_DUE];
static UInt due_count;

/* Copies of the words of the guest state that one write needs and another overwrites. */
static ULong rescued[STATE_SLOTS];
static Bool is_rescued[STATE_SLOTS];

/* For each lazy mark that is due, what its helper's call would overwrite in the registers. */
static struct { Addr frame, target; } lazy_bases[MOST_DUE];

static Bool is_put(const SunkWrite *write) { return write->base == NOWHERE; }

/* RSP comes first, so that the core grows the stack for the stores. */
static Int rank_of(const SunkWrite *write) {
   return is_put(write) && write->displacement == REGISTER(RSP) ? -1 : write->order;
}

static void find_due_writes(const Departures *all, const Departure *departure) {
   UInt number = departure - all->all;
   due_count = 0;
   for (const SunkWrite *write = all->writes; write < all->writes + all->write_count; write++) {
      if (write->first_departure > number || write->last_departure < number ||
          !is_needed_for(departure->needed, is_put(write), write->displacement))
         continue;
      UInt place = due_count++;
      for (; place && rank_of(&due[place - 1]) > rank_of(write); place--)
         due[place] = due[place - 1];
      due[place] = *write;
   }
}

static Bool is_in_state(Whereabouts place) {
   return place >= FIRST_HOME && place < FIRST_HOME + sizeof(Registers);
}

static Bool is_overwritten(Int offset) {
   for (const SunkWrite *write = due; write < due + due_count; write++)
      if (is_put(write) && (UInt)(offset - write->displacement) < write->size)
         return True;
   return False;
}

static void rescue(Assembler *code, Whereabouts place, UInt size) {
   Int start = place - FIRST_HOME;
   if (!is_in_state(place) || !is_overwritten(start))
      return;
   for (Int offset = start; offset < start + (Int)size; offset += 8) {
      if (is_rescued[offset / 8])
         continue;
      is_rescued[offset / 8] = True;
      put_instruction(code, OP_LOAD, 8, RAX, state_at(offset));
      put_instruction(code, OP_STORE, 8, RAX, variable_at(&rescued[offset / 8]));
   }
}

/* The register that has the value; `scratch` if it had to be loaded. */
static UInt fetch(Assembler *code, Whereabouts place, Bool is_vector, UInt scratch) {
   if (place < FIRST_HOME)
      return place % FIRST_VECTOR;
   Int offset = place - FIRST_HOME;
   Operand home = is_in_state(place) && is_rescued[offset / 8] ? variable_at(&rescued[offset / 8])
                                                               : state_at(offset);
   if (is_vector)
      put_avx(code, OP_LOAD_VECTOR, scratch, 0, home);
   else
      put_instruction(code, OP_LOAD, 8, scratch, home);
   return scratch;
}

/* One of 16 bytes is a word twice. */
static void put_constant_write(Assembler *code, const SunkWrite *write, Operand target) {
   UInt size = VG_MIN(write->size, 8);
   for (UInt done = 0; done < write->size; done += 8, target.address.displacement += 8) {
      if (!write->constant) {
         put_sized(code, OP_STORE, size, ALWAYS_ZERO, target);
      } else if (size < 8 || fits_int(write->constant)) {
         put_stored_constant(code, target, size, (Int)write->constant);
      } else {
         put_constant(code, RAX, write->constant);
         put_instruction(code, OP_STORE, 8, RAX, target);
      }
   }
}

static void put_write(Assembler *code, const SunkWrite *write, Operand target) {
   if (write->source == NOWHERE) {
      put_constant_write(code, write, target);
   } else if (write->is_vector) {
      put_avx(code, vector_move(write->size) + 1, fetch(code, write->source, True, SCRATCH_VECTOR),
              0, target);
   } else {
      UInt source = fetch(code, write->source, False, RAX);
      if (write->constant)
         put_instruction(code, OP_LEA, 8, RAX, memory_at(source, (Int)write->constant));
      put_sized(code, OP_STORE, write->size, write->constant ? RAX : source, target);
   }
}

static Operand target_of_write(const SunkWrite *write, UInt base) {
   Operand target =
      is_put(write) ? state_at(write->displacement) : memory_at(base, write->displacement);
   target.segment = write->segment;
   return target;
}

/* These come last, since making a mark needs its frame's handle in memory. */
static void put_lazy_marks(Assembler *code, const void *const *sites) {
   for (const SunkWrite *write = due; write < due + due_count; write++) {
      if (!write->site)
         continue;
      put_instruction(code, OP_LOAD, 8, RDI, variable_at(&lazy_bases[write - due].frame));
      put_constant(code, RSI, (Addr)sites[write->site]);
      put_constant(code, RDX, write->has_ended);
      put_instruction(code, OP_INDIRECT, 4, GROUP_CALL, variable_at(&local_rules.make_mark));
      put_instruction(code, OP_LOAD, 8, RDX, variable_at(&lazy_bases[write - due].target));
      put_instruction(code, OP_STORE, 8, RAX, target_of_write(write, RDX));
   }
}

static void put_due_writes(Assembler *code) {
   __builtin_memset(is_rescued, 0, sizeof is_rescued);
   for (const SunkWrite *write = due; write < due + due_count; write++) {
      rescue(code, write->source, write->is_vector ? 16 : 8);
      rescue(code, write->base, 8);
   }
   Whereabouts latest_base = NOWHERE;
   UInt base = NO_REGISTER;
   for (const SunkWrite *write = due; write < due + due_count; write++) {
      if (!is_put(write) && write->base != latest_base) {
         base = fetch(code, write->base, False, RDX);
         latest_base = write->base;
      }
      if (write->site && !is_put(write))
         put_instruction(code, OP_STORE, 8, base, variable_at(&lazy_bases[write - due].target));
      put_write(code, write,
                write->site ? variable_at(&lazy_bases[write - due].frame)
                            : target_of_write(write, base));
   }
}

/* The calls that have not returned become the host's now, so that it predicts their returns. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST_CALL */
static void put_open_calls(Assembler *code, const OpenCall *calls, UInt innermost) {
   if (!innermost)
      return;
   put_open_calls(code, calls, calls[innermost].outer);
   put_return_address(code, calls[innermost].returns_to);
   put_byte(code, OP_CALL);
   put_number(code, 0, sizeof(Int));
   UChar *end_of_call = code->next;
   put_link(code, calls[innermost].returns_to);
   aim_jump(end_of_call, code->next);
}

void put_end_of_trace(const Operation *exit) {
   const Way *way = way_of(exit);
   UInt target = way->kind == WAY_JUMP ? NO_REGISTER : in_register(exit->first);
   put_open_calls(&hot, open_calls, way->call);
   if (way->kind == WAY_JUMP)
      put_link(&hot, way->ip);
   else
      put_indirect_jump(&hot, target, way->kind == WAY_RETURN);
}

/* `function` takes the guest state first. */
static void put_call_with_state(Assembler *code, void *function) {
   put_instruction(code, OP_LEA, 8, RDI, state_at(0));
   put_constant(code, RAX, (Addr)function);
   put_instruction(code, OP_INDIRECT, 4, GROUP_CALL, direct(RAX));
}

void put_admission(Assembler *code, RegisterParts read, RegisterParts overwritten) {
   put_constant(code, RSI, read);
   put_constant(code, RDX, overwritten);
   put_call_with_state(code, admit_quick_block);
}

static void put_making_set(Assembler *code, RegisterParts parts) {
   put_constant(code, RAX, parts);
   put_instruction(code, OP_TEST, 8, RAX, state_at(UNSET_SUMMARY));
   UChar *skip = begin_skip(code, IF_EQUAL);
   put_admission(code, 0, parts);
   end_skip(code, skip);
}

static void put_way_on(Assembler *code, Departures *all, Departure *departure) {
   if (departure->parts_to_make_set)
      put_making_set(code, departure->parts_to_make_set);
   put_open_calls(code, all->calls, departure->call);
   switch (departure->kind) {
   case WAY_JUMP:
      put_link(code, departure->ip);
      break;
   case WAY_INDIRECT:
      put_instruction(code, OP_LOAD, 8, RCX, state_at(REGISTER(RIP)));
      put_indirect_jump(code, RCX, False);
      break;
   case WAY_SLOW_PATH:
      put_constant(code, RDI, (Addr)all);
      put_constant(code, RSI, (Addr)departure);
      put_routine(code, GROUP_JUMP, COUNT_SLOW_PATH);
      break;
   case WAY_FOR_ROOM:
      put_call_with_state(code, measure_stack);
      /* fall through */
   default:
      put_constant(code, RCX, departure->ip);
      put_routine(code, GROUP_JUMP, GO_CAREFULLY);
   }
}

static const UChar *code_of(Departures *all, Departure *departure) {
   if (!departure->code) {
      find_due_writes(all, departure);
      if (!has_room_for_trace((SizeT)(due_count + 2 * DEEPEST_CALL) * LONGEST_WRITE))
         give_up("there is no room for the code of hot paths. Run with --second-tier=no.");
      departure->code = trace_code.next - all->trace->code;
      put_due_writes(&trace_code);
      put_lazy_marks(&trace_code, all->sites);
      put_way_on(&trace_code, all, departure);
      stats.departures_made++;
   }
   return all->trace->code + departure->code;
}

const UChar *depart(const UShort *number) {
   Departures *all = departures_around((const UChar *)number);
   UShort index = 0;
   __builtin_memcpy(&index, number, sizeof index);
   const UChar *code = code_of(all, &all->all[index]);
   aim_jump(all->trace->code + all->all[index].place, code);
   return code;
}

/* The trace is made again, with all the slow paths that it has often left for. */
Addr count_slow_path(Departures *departures, Departure *departure) {
   enum { COMMON = 32, TOO_COMMON = 250 };
   stats.slow_departures++;
   if (++departure->uses < TOO_COMMON || departures->era != era_of_traces)
      return departure->ip;
   for (const Departure *other = departures->all; other < departures->all + departures->count;
        other++)
      if (other->uses >= COMMON)
         note_common_slow_path(other->ip);
   Head *head = head_at(departures->trace->blocks[0]);
   if (head->trace == departures->trace)
      remove_trace(head);
   return departure->ip;
}

const UChar *way_out_of_fault(const UChar *instruction) {
   if (!is_in_code_of_traces(instruction))
      return NULL;
   Departures *all = departures_around(instruction);
   UInt place = instruction - all->trace->code;
   /* A jump that ends there comes first. */
   UInt count = COUNT_LEADING(index, all->count, all->all[index].place <= place);
   if (count && all->all[count - 1].place == place && all->all[count - 1].kind == WAY_RESTART)
      return code_of(all, &all->all[count - 1]);
   /* A sunk store has met a guard from madvise, which no mapping shows. The program will meet that
      end of its stack by itself. */
   Instruction store;
   tl_assert(decode(instruction, LONGEST_INSTRUCTION, &store));
   return instruction + store.length;
}
