/* Finds `lea -32(%rbp), %rdi; call T::~T`, where no variable lies at that place. The address may
   go through other registers, or wait in one of Clang's spill slots. */
#include "areas/stack/destructors.h"

#include "amd64/opcodes.h"
#include "amd64/patterns.h"
#include "areas/stack/uses.h"
#include "core/redirection.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_wordfm.h"

/* The return address lies at this offset, so no object does. */
#define UNKNOWN (-8)

/* The offsets in the frame that registers and unnamed slots point to. */
typedef struct {
   const FramePlan *plan;
   Long registers[R15 + 1];
   WordFM *slots; /* UNKNOWN unless every store to the slot agrees */
} Pointees;

/* The mangled name of a function with no parameters ends in "Ev". */
static Bool is_destructor(const HChar *name) {
   SizeT length = VG_(strlen)(name);
   if (length < sizeof "_ZND1Ev" || name[0] != '_' || VG_(strcmp)(name + length - 2, "Ev") != 0)
      return False;
   const HChar *demangled = NULL;
   VG_(demangle)(True, False, name, &demangled);
   const HChar *tilde = VG_(strrchr)(demangled, '~');
   return tilde && tilde - demangled >= 2 && tilde[-1] == ':' && !VG_(strstr)(tilde, "::");
}

void decide_by_callee(LifeEnd *end) {
   Addr stub_target = target_of_stub(end->callee);
   const HChar *name = NULL;
   if (VG_(get_fnname_no_cxx_demangle)(VG_(current_DiEpoch)(),
                                       stub_target ? stub_target : end->callee, &name, NULL)) {
      /* The demangler reuses the core's buffers. */
      HChar *copy = VG_(strdup)("taintcheck.life_ends", name);
      end->kind = is_destructor(copy) ? ENDS_TEMPORARY : ENDS_NOTHING;
      VG_(free)(copy);
   } else if (!stub_target || object_at(stub_target) != end->plan->object) {
      end->kind = ENDS_NOTHING;
   }
}

static void forget_registers(Pointees *pointees) {
   for (UInt reg = 0; reg <= R15; reg++)
      pointees->registers[reg] = UNKNOWN;
}

static Long pointee_of_slot(const Pointees *pointees, Long slot, Long fallback) {
   UWord pointee = 0;
   return VG_(lookupFM)(pointees->slots, NULL, &pointee, slot) ? (Long)pointee : fallback;
}

static Bool is_unnamed(const FramePlan *plan, Long offset, Addr ip) {
   return !unsized_variable_at(plan, offset, ip) &&
          !variable_cell_at(plan, offset, function_has(plan->info, SHARES_NO_SLOT) ? 0 : ip);
}

/* Any instruction but a plain move may change any register. */
static void follow(Pointees *pointees, const Instruction *found, Bool reads_slots) {
   Long *registers = pointees->registers, offset = 0;
   Bool is_named = names_place(found, &offset) && found->address.index == NO_REGISTER;
   Bool is_word = found->is_wide && is_named;
   if (found->opcode == OP_LEA)
      registers[found->reg] = is_word ? offset : UNKNOWN;
   else if (found->opcode == OP_LOAD)
      registers[found->reg] =
         is_word && reads_slots ? pointee_of_slot(pointees, offset, UNKNOWN) : UNKNOWN;
   else if (found->opcode == OP_STORE && !found->has_memory)
      registers[found->direct] = found->is_wide ? registers[found->reg] : UNKNOWN;
   else if (!is_store(found->opcode) || !found->has_memory)
      forget_registers(pointees);
}

/* A slot whose address is taken may be written by anyone. */
static void find_spills(Pointees *pointees) {
   for (Sweep sweep = sweep_of(pointees->plan->shape); next_instruction(&sweep);) {
      const Instruction *found = &sweep.instruction;
      Long slot = 0;
      if (names_place(found, &slot) && !is_plain_load(found->opcode)) {
         Long stored = found->opcode == OP_STORE && found->is_wide &&
                             is_unnamed(pointees->plan, slot, sweep.ip)
                          ? pointees->registers[found->reg]
                          : UNKNOWN;
         VG_(addToFM)
         (pointees->slots, slot,
          pointee_of_slot(pointees, slot, stored) == stored ? stored : UNKNOWN);
      }
      follow(pointees, found, False);
   }
}

void find_destructor_calls(FramePlan *plan, XArray *ends) {
   Pointees pointees = {.plan = plan,
                        .slots = VG_(newFM)(VG_(malloc), "taintcheck.spills", VG_(free), NULL)};
   forget_registers(&pointees);
   if (function_has(plan->info, SHARES_NO_SLOT))
      find_spills(&pointees);
   forget_registers(&pointees);
   for (Sweep sweep = sweep_of(plan->shape); next_instruction(&sweep);) {
      const Instruction *found = &sweep.instruction;
      Long object = pointees.registers[RDI];
      follow(&pointees, found, True);
      /* In an inlined destructor, such a call destroys only the member that lies at offset 0. */
      if (found->opcode != OP_CALL || object == UNKNOWN || !is_unnamed(plan, object, sweep.ip) ||
          is_in_inlined_call(plan->info, sweep.ip))
         continue;
      LifeEnd end = {sweep.ip + found->length, plan, MAY_END_TEMPORARY, (Int)object,
                     target_of(found, sweep.ip)};
      decide_by_callee(&end);
      if (end.kind != ENDS_NOTHING)
         VG_(addToXA)(ends, &end);
   }
   VG_(deleteFM)(pointees.slots, NULL, NULL);
}
