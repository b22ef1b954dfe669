/* Runs the stages of a translation in order, from the core's request to machine code. Start reading
   at on_translation, at the end. */
#include "instrument/translate.h"

#include "backend/backend.h"
#include "base/options.h"
#include "base/stats.h"
#include "check/access.h"
#include "core/dispatch.h"
#include "instrument/block_size.h"
#include "instrument/code_ahead.h"
#include "instrument/long_doubles.h"
#include "instrument/prepare.h"
#include "instrument/records.h"
#include "instrument/simplify.h"
#include "instrument/verify.h"
#include "kernel/faults.h"

#include "pub_tool_options.h"

Bool (*reuse_translation)(TranslationJob *job);
void (*keep_translation)(const TranslationJob *job);

void translation_init(void) {
   long_doubles_init();
   if (options.fast_paths != FAST_PATHS_ALL)
      return;
   vex_skip_needless_passes(options.verify_passes);
   backend_init(access_check);
   /* Following a jump would translate its target twice, and our jumps cost next to nothing. */
   VG_(clo_vex_control).guest_chase = False;
}

void on_decoded_run(const TranslationJob *job, IRSB *run) { prepare_run(run, job->allowed_weight); }

IRSB *decode_block(TranslationJob *job) {
   begin_log(job->arguments.guest_bytes_addr);
   job->is_for_own_back_end = runs_own_code;
   return vex_decode(job);
}

/* Our one pass does nearly every block, and VEX's optimiser the rest. */
static IRSB *optimise(const TranslationJob *job, IRSB *block) {
   Addr address = job->arguments.guest_bytes_addr;
   IRSB *simplified = simplify(block, address, vex_specialiser);
   if (!simplified)
      return vex_optimise(job, block);
   if (options.verify_passes) {
      sanityCheckIRSB(simplified, "after simplification", True, Ity_I64);
      expect_no_slip("simplification", address, slip_in_simplified(block, simplified));
   }
   return simplified;
}

/* False if the code does not fit the core's buffer. */
static Bool try_to_translate(TranslationJob *job, WideConstants *constants) {
   CodeAhead ahead = code_ahead_of(job->arguments.guest_bytes_addr);
   if (runs_own_code) {
      IRSB *block = decode_block(job);    /* VEX's decoder, and prepare.c */
      block = optimise(job, block);       /* simplify.c */
      block = vex_instrument(job, block); /* instrument.c */
      if (make_code(job, block, ahead, constants))
         return True;
   }
   /* VEX's back end takes only IR that it has just made, so all stages run again within VEX. */
   begin_log(job->arguments.guest_bytes_addr);
   job->is_for_own_back_end = False;
   return make_code_with_vex(job, ahead, constants);
}

void on_translation(TranslationJob *job) {
   job->allowed_weight = HEAVIEST_RUN;
   /* A signal handler may resume the program at any access, which takes all of its registers. */
   if (program_handles_faults)
      job->least_updates = VexRegUpdAllregsAtMemAccess;

   if (reuse_translation && reuse_translation(job))
      return;

   WideConstants constants;
   while (!try_to_translate(job, &constants)) {
      job->allowed_weight /= 2;
      if (!job->allowed_weight)
         return; /* The job's result has the failure, and the core ends the run. */
   }
   stats.host_bytes += *job->arguments.host_bytes_used;

   /* A cache would decode the block at its full length, and so get other records. */
   translation_log.is_for_this_run |= job->allowed_weight != HEAVIEST_RUN;
   log_relocations(job->arguments.host_bytes, &constants);
   if (keep_translation)
      keep_translation(job);
}
