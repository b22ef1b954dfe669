/* A helper only declares what it reads and writes. So if any of its input is unset, so is all of
   its output. */
#include "instrument/careful_helpers.h"

#include "instrument/careful_places.h"

#include "pub_tool_libcbase.h"

enum { MOST_WORDS = sizeof(VexGuestAMD64State) / 8 };

/* Lists the offsets of the words of the guest state that can be unset, and that the call uses in
   another way than `skipped`. Returns their number. */
static UInt list_words(const IRDirty *call, IREffect skipped, Int offsets[MOST_WORDS]) {
   UInt count = 0;
   for (Int effect = 0; effect < call->nFxState; effect++) {
      const typeof(*call->fxState) *own = &call->fxState[effect];
      for (Int repeat = 0; own->fx != skipped && repeat <= own->nRepeats; repeat++) {
         Int start = own->offset + repeat * own->repeatLen;
         for (Int offset = start & -8; offset < start + own->size && count < MOST_WORDS;
              offset += 8)
            if (can_be_unset(offset))
               offsets[count++] = offset;
      }
   }
   return count;
}

RegisterParts parts_written_by_helpers(const IRSB *block) {
   RegisterParts parts = 0;
   Int offsets[MOST_WORDS];
   for (Int index = 0; index < block->stmts_used; index++) {
      const IRStmt *statement = block->stmts[index];
      if (statement->tag == Ist_Dirty && is_helper_of_vex(statement->Ist.Dirty.details))
         for (UInt left = list_words(statement->Ist.Dirty.details, Ifx_Read, offsets); left--;)
            parts |= part_at(offsets[left]);
   }
   return parts;
}

/* `cpuid` reads ECX for only some questions, and the others leave whatever was there. An unused
   register of the x87 keeps its last value, and saving them all must not spread that to the rest.
 */
static Bool has_set_output(const IRDirty *call) {
   static const HChar *const parts_of_names[] = {"CPUID", "SAVE", "RSTOR", "ENV"};
   for (UInt index = 0; index < sizeof parts_of_names / sizeof *parts_of_names; index++)
      if (VG_(strstr)(call->cee->name, parts_of_names[index]))
         return True;
   return False;
}

static Unset unset_input(Translation *translation, const IRDirty *call) {
   IRSB *out = translation->out;
   Unset input = {NULL, NULL};
   Int offsets[MOST_WORDS];
   for (IRExpr **argument = call->args; *argument; argument++)
      input = merged(out, input, unset_in(translation, *argument));
   for (UInt left = list_words(call, Ifx_Write, offsets); left--;)
      input = merged(out, input, unset_in_register(out, offsets[left], Ity_I64));
   if (call->mFx == Ifx_Read || call->mFx == Ifx_Modify)
      input = merged(out, input,
                     any_unset_in_memory(translation, call->mAddr, call->mSize, call->guard));
   return input;
}

void follow_helper(Translation *translation, const IRDirty *call) {
   IRSB *out = translation->out;
   Unset input = has_set_output(call) ? (Unset){NULL, NULL} : unset_input(translation, call);
   if (call->tmp != IRTemp_INVALID)
      translation->unset[call->tmp] =
         (Unset){all_if_any(out, input.bits, out->tyenv->types[call->tmp]), input.origin};
   Int offsets[MOST_WORDS];
   Unset all = {or_zero(all_if_any(out, input.bits, Ity_I64), Ity_I64),
                or_zero(input.origin, Ity_I64)};
   for (UInt left = list_words(call, Ifx_Read, offsets); left--;) {
      Unset old = unset_in_register(out, offsets[left], Ity_I64);
      put_unset_in_register(out, offsets[left], Ity_I64,
                            (Unset){choose(out, call->guard, all.bits, old.bits),
                                    choose(out, call->guard, all.origin, old.origin)});
   }
   /* The memory has just been made set, along with the clearing of its marks. */
   if (call->mFx == Ifx_Write || call->mFx == Ifx_Modify)
      make_memory_unset_if(out, call->mAddr, call->mSize, input, call->guard);
}
