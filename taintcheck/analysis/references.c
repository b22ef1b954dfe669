/* Collects the constant addresses that an object's instructions form, and that its data holds. */
#include "analysis/references.h"

#include "amd64/opcodes.h"
#include "objects/sweep.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_oset.h"
#include "pub_tool_vki.h"

static void note_reference(const Object *object, Addr addr) {
   if (range_holds(object->constants, addr, 1) &&
       !VG_(OSetGen_Contains)(object->references, &addr)) {
      Addr *node = VG_(OSetGen_AllocNode)(object->references, sizeof addr);
      *node = addr;
      VG_(OSetGen_Insert)(object->references, node);
   }
}

/* A load does not count: it may take a piece from the middle of a constant. */
static void find_references(Object *object) {
   object->references = VG_(OSetGen_Create)(0, NULL, VG_(malloc), "taintcheck.literals", VG_(free));
   for (Sweep sweep = sweep_over(object->code.start, end_of(object->code)); sweep.ip < sweep.end;) {
      if (!next_instruction(&sweep))
         sweep.instruction.length = 1;
      else if (sweep.instruction.opcode == OP_LEA)
         note_reference(object, relative_address(&sweep.instruction, sweep.ip));
      else if (object->is_fixed)
         note_reference(object, sweep.instruction.constant);
   }
   for (Addr addr = object->data_start & -sizeof(Addr);
        addr + sizeof(Addr) <= object->data_end &&
        VG_(am_is_valid_for_client)(addr, sizeof(Addr), VKI_PROT_READ);
        addr += sizeof(Addr))
      note_reference(object, *(const Addr *)addr);
}

Addr next_reference(Object *object, Addr addr) {
   if (!object->references)
      find_references(object);
   VG_(OSetGen_ResetIterAt)(object->references, &addr);
   const Addr *next = VG_(OSetGen_Next)(object->references);
   return next ? *next : 0;
}
