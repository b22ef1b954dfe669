/* Drives VEX's front end and our back end. A block whose code does not fit is made again, shorter.
 */
#include "instrument/translate.h"

#include "backend/backend.h"
#include "base/options.h"
#include "base/stats.h"
#include "check/access.h"
#include "core/dispatch.h"
#include "core/translation.h"
#include "core/tuning.h"
#include "instrument/block_size.h"
#include "instrument/code_ahead.h"
#include "instrument/long_doubles.h"
#include "instrument/records.h"
#include "instrument/simplify.h"
#include "instrument/verify.h"
#include "kernel/faults.h"

#include "pub_tool_libcsetjmp.h"
#include "pub_tool_options.h"

VexTranslateResult (*translate_or_reuse)(VexTranslateArgs *arguments) = translate_block;

static UInt (*core_asks_for)(void *, VexRegisterUpdates *, const VexGuestExtents *);
static Bool stops_after_decoding;
static VG_MINIMAL_JMP_BUF(when_decoded);

void translation_init(void) {
   long_doubles_init();
   if (options.fast_paths != FAST_PATHS_ALL)
      return;
   vex_skips_passes = True;
   vex_must_check_ir = options.verify_passes;
   backend_init(access_check);
   /* Following a jump would translate its target twice, and our jumps cost next to nothing. */
   VG_(clo_vex_control).guest_chase = False;
}

/* A handler may resume the program at any access, which takes all of its registers. */
static UInt choose_exactness(void *closure, VexRegisterUpdates *updates,
                             const VexGuestExtents *extents) {
   UInt needs_self_check = core_asks_for(closure, updates, extents);
   if (program_handles_faults && *updates < VexRegUpdAllregsAtMemAccess)
      *updates = VexRegUpdAllregsAtMemAccess;
   return needs_self_check;
}

VexTranslateResult on_translation(VexTranslateArgs *arguments) {
   VexTranslateArgs ours = *arguments;
   core_asks_for = arguments->needs_self_check;
   ours.needs_self_check = choose_exactness;
   return translate_or_reuse(&ours);
}

IRSB *on_decoded_block(IRSB *block, Addr address, Specialiser specialise) {
   if (stops_after_decoding)
      VG_MINIMAL_LONGJMP(when_decoded);
   IRSB *simplified = is_for_own_back_end ? simplify(block, address, specialise) : NULL;
   if (simplified && options.verify_passes) {
      sanityCheckIRSB(simplified, "after simplification", True, Ity_I64);
      expect_no_slip("simplification", address, slip_in_simplified(block, simplified));
   }
   return simplified;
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

static VexTranslateResult try_to_translate(VexTranslateArgs *arguments) {
   begin_log(arguments->guest_bytes_addr);
   return make_code(arguments, code_ahead_of(arguments->guest_bytes_addr));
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
