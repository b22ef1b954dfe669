/* Weighs a block's statements, and translates it again, shorter, if its code does not fit. VEX has
   no second try for running out of room for IR, so the weights alone must keep clear of that. */
#include "instrument/block_size.h"

#include "backend/backend.h"
#include "base/stats.h"
#include "core/dispatch.h"
#include "core/translation.h"
#include "instrument/builder.h"
#include "instrument/code_ahead.h"
#include "instrument/records.h"
#include "instrument/simplify.h"

#include "pub_tool_libcsetjmp.h"

enum { HEAVIEST_RUN = 800, GUARDED_ACCESS = 12, FUSED_LANE = 4 };

static Int allowed_weight;

static VexTranslateResult try_to_translate(VexTranslateArgs *arguments) {
   begin_log(arguments->guest_bytes_addr);
   return make_code(arguments, code_ahead_of(arguments->guest_bytes_addr));
}

VexTranslateResult (*translate_or_reuse)(VexTranslateArgs *arguments) = translate_block;

VexTranslateResult on_translation(VexTranslateArgs *arguments) {
   return translate_or_reuse(arguments);
}

static Bool stops_after_decoding;
static VG_MINIMAL_JMP_BUF(when_decoded);

IRSB *on_decoded_block(IRSB *block, Addr address, Specialiser specialise) {
   if (stops_after_decoding)
      VG_MINIMAL_LONGJMP(when_decoded);
   return is_for_own_back_end ? simplify(block, address, specialise) : NULL;
}

/* VEX starts each translation by freeing all that the last has allocated. */
void decode_only(VexTranslateArgs *arguments) {
   allowed_weight = HEAVIEST_RUN;
   begin_log(arguments->guest_bytes_addr);
   stops_after_decoding = True;
   is_for_own_back_end = runs_own_code;
   if (!VG_MINIMAL_SETJMP(when_decoded))
      translate_with_vex(arguments);
   stops_after_decoding = is_for_own_back_end = False;
}

VexTranslateResult translate_block(VexTranslateArgs *arguments) {
   allowed_weight = HEAVIEST_RUN;
   VexTranslateResult result = try_to_translate(arguments);
   while (result.status == VexTransOutputFull && (allowed_weight /= 2) > 0)
      result = try_to_translate(arguments);
   translation_log.is_for_this_run |= allowed_weight != HEAVIEST_RUN;
   if (result.status == VexTransOK)
      stats.host_bytes += *arguments->host_bytes_used;
   return result;
}

/* A lane of a masked move or a gather is a guarded access. One of a fused multiply-add loads its
   own operand and calls a helper. */
static Int weight_of(const IRStmt *statement) {
   if (statement->tag == Ist_LoadG || statement->tag == Ist_StoreG)
      return GUARDED_ACCESS;
   if (statement->tag != Ist_Put)
      return 1;
   const IRExpr *value = statement->Ist.Put.data;
   if (value->tag == Iex_ITE && value->Iex.ITE.iftrue->tag == Iex_Load)
      return GUARDED_ACCESS;
   return (value->tag == Iex_Unop ? value->Iex.Unop.arg : value)->tag == Iex_Qop ? FUSED_LANE : 1;
}

Int cut_short(IRSB *block) {
   Int weight = 0;
   for (Int index = 0; index < block->stmts_used; index++) {
      const IRStmt *statement = block->stmts[index];
      if (statement->tag == Ist_IMark && weight > allowed_weight) {
         block->next = word(statement->Ist.IMark.addr);
         block->jumpkind = Ijk_Boring;
         return index;
      }
      weight += weight_of(statement);
   }
   return block->stmts_used;
}
