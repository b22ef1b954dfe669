/* Runs both ways of a branch on a model, for as long as they only compute and compare. Each way
   must stop at the same instruction, with the same values in the registers that are live there. */
#include "analysis/idle_branches.h"

#include "amd64/opcodes.h"
#include "analysis/liveness.h"
#include "objects/object.h"

#include "pub_tool_libcbase.h"

/* For all ways together. A way forks at each further branch on an unset value. */
enum { MOST_STEPS = 64, MOST_WAYS = 8, MOST_PUSHES = 6 };

typedef struct {
   Addr ip;
   RegisterModel model;
   Bool returns;
   Bool calls; /* directly, or has jumped to the PLT */
   PartlyKnown pushed[MOST_PUSHES];
   UInt push_count;
} Way;

typedef struct {
   CodeAhead code;
   MemoryReader read;
   Way ways[MOST_WAYS];
   UInt way_count, steps;
} Search;

static Bool fetch(const Search *search, Addr ip, Instruction *found) {
   Range code = search->code.code;
   return range_holds(code, ip, 1) &&
          decode((const UChar *)ip, VG_MIN(end_of(code) - ip, LONGEST_INSTRUCTION), found);
}

/* False if there are too many ways. */
static Bool take_branch(Search *search, Way *way, const Instruction *jump) {
   PartlyKnown holds = condition_in(&way->model, jump->opcode & 0xF);
   Addr target = target_of(jump, way->ip), next = way->ip + jump->length;
   way->ip = holds.value ? target : next;
   if (!holds.unset)
      return True;
   if (search->way_count == MOST_WAYS)
      return False;
   Way *other = &search->ways[search->way_count++];
   *other = *way;
   other->ip = holds.value ? next : target;
   return True;
}

/* A function may set up its frame only once it knows that it will make a call. */
static Bool step(const Search *search, Way *way, const Instruction *found) {
   if (found->opcode == OP_PUSH && !found->prefix && way->push_count < MOST_PUSHES) {
      way->pushed[way->push_count++] = way->model.registers[found->reg];
      way->model.registers[RSP].value -= sizeof(Addr);
      return True;
   }
   /* Memory does not really hold what was pushed. */
   if (way->push_count &&
       (found->opcode == OP_POP || (found->has_memory && found->opcode != OP_LEA)))
      return False;
   return model_instruction(&way->model, found, way->ip, search->read);
}

/* Runs a way up to the first instruction that it cannot follow. False if it does not stop. */
static Bool run(Search *search, Way *way) {
   Instruction found;
   while (fetch(search, way->ip, &found)) {
      if (++search->steps > MOST_STEPS)
         return False;
      way->returns = found.opcode == OP_RETURN;
      if (is_conditional_jump(&found)) {
         if (!take_branch(search, way, &found))
            return False;
      } else if (is_direct_jump(&found)) {
         way->ip = target_of(&found, way->ip);
      } else if (step(search, way, &found)) {
         way->ip += found.length;
      } else {
         way->calls = found.opcode == OP_CALL;
         return True;
      }
   }
   way->calls = True;
   return True;
}

static LiveSet differences_between(const RegisterModel *one, const RegisterModel *other) {
   LiveSet differences = have_same_flags(one, other) ? 0 : ALL_FLAGS;
   for (UInt number = 0; number < GENERAL_REGISTERS; number++)
      if (!is_same(one->registers[number], other->registers[number]))
         differences |= 1ULL << number;
   return differences;
}

static Bool have_same_effect(const Search *search, const Way *one, const Way *other) {
   const LiveSet dead_at_return = ALL_FLAGS | 1U << RCX | 1U << RSI | 1U << RDI | 0xFU << R8;
   LiveSet differences = differences_between(&one->model, &other->model);
   if (VG_(memcmp)(one->pushed, other->pushed, sizeof one->pushed) != 0)
      return False;
   if (one->returns && other->returns)
      return !(differences & ~dead_at_return);
   if (one->calls)
      differences &= ~(ALL_FLAGS | 1U << RAX | 1U << R11);
   return one->ip == other->ip && !live_at(one->ip, &search->code, differences);
}

Bool is_idle_branch(Addr ip, const PartlyKnown registers[GENERAL_REGISTERS], MemoryReader read) {
   static Search search;
   const Object *object = object_at(ip);
   Instruction found;
   if (!object)
      return False;
   search.code = (CodeAhead){object->code, object->code, NULL};
   search.read = read;
   search.way_count = 1;
   search.steps = 0;
   search.ways[0] = (Way){.ip = ip};
   begin_model(&search.ways[0].model, registers);
   if (!fetch(&search, ip, &found) || !is_conditional_jump(&found))
      return False;
   for (UInt index = 0; index < search.way_count; index++)
      if (!run(&search, &search.ways[index]) ||
          !have_same_effect(&search, &search.ways[0], &search.ways[index]))
         return False;
   return True;
}
