/* Runs the stages of a translation in order, from the core's request to machine code. Start reading
   at on_translation, at the end. */
#include "instrument/translate.h"

#include "backend/backend.h"
#include "base/options.h"
#include "base/stats.h"
#include "check/access.h"
#include "core/debugger.h"
#include "core/dispatch.h"
#include "instrument/block_size.h"
#include "instrument/code_ahead.h"
#include "instrument/extensions.h"
#include "instrument/hot_paths.h"
#include "instrument/long_doubles.h"
#include "instrument/prepare.h"
#include "instrument/quick.h"
#include "instrument/records.h"
#include "instrument/simplify.h"
#include "instrument/tracing.h"
#include "instrument/verify.h"
#include "kernel/faults.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_options.h"

Bool (*reuse_translation)(TranslationJob *job);
void (*keep_translation)(const TranslationJob *job);

void translation_init(void) {
   long_doubles_init();
   /* VEX would merge two branches into one, and a report on either would name the wrong line. */
   if (checks_values())
      VG_(clo_vex_control).guest_chase = False;
   if (options.fast_paths != FAST_PATHS_ALL)
      return;
   vex_skip_needless_passes(options.verify_passes);
   backend_init(access_check);
   if (runs_own_code)
      hot_paths_init();
   /* Following a jump would translate its target twice, and our jumps cost next to nothing. */
   VG_(clo_vex_control).guest_chase = False;
}

void on_decoded_run(const TranslationJob *job, IRSB *run) { prepare_run(run, job->allowed_weight); }

IRSB *decode_block(TranslationJob *job) {
   begin_log(job->arguments.guest_bytes_addr);
   job->is_for_own_back_end = runs_own_code;
   return vex_decode(job);
}

/* Our one pass does nearly every block, and VEX's optimiser the rest. NULL if the block is to be
   quick, and cannot be. */
static IRSB *optimise(const TranslationJob *job, IRSB *block) {
   Addr address = job->arguments.guest_bytes_addr;
   Bool is_quick = checks_values() && !job->is_careful;
   IRSB *simplified = simplify(block, address, job->version != PART_OF_TRACE, vex_specialiser);
   /* VEX drops writes of registers that the careful version would need. */
   if (!simplified)
      return is_quick || job->version == PART_OF_TRACE ? NULL : vex_optimise(job, block);
   if (options.verify_passes) {
      sanityCheckIRSB(simplified, "after simplification", True, Ity_I64);
      expect_no_slip("simplification", address, slip_in_simplified(block, simplified));
   }
   return !is_quick || prepare_for_quick_version(simplified) ? simplified : NULL;
}

static Bool try_own_back_end(TranslationJob *job, CodeAhead ahead, WideConstants *constants) {
   IRSB *block = decode_block(job); /* VEX's decoder, and prepare.c */
   block = optimise(job, block);    /* simplify.c */
   return block && make_code(job, vex_instrument(job, block), ahead, constants); /* instrument.c */
}

static void become_careful(TranslationJob *job) {
   job->is_careful = True;
   job->allowed_weight = VG_MIN(job->allowed_weight, HEAVIEST_CAREFUL_RUN);
}

/* False if the code does not fit the core's buffer. */
static Bool try_to_translate(TranslationJob *job, WideConstants *constants) {
   CodeAhead ahead = code_ahead_of(job->arguments.guest_bytes_addr);
   if (runs_own_code && try_own_back_end(job, ahead, constants))
      return True;
   if (checks_values() && !job->is_careful) {
      become_careful(job);
      job->arguments.sigill_diag = False; /* the first try has described any unknown instruction */
      if (try_own_back_end(job, ahead, constants))
         return True;
   }
   /* VEX's back end takes only IR that it has just made, so all stages run again within VEX. */
   begin_log(job->arguments.guest_bytes_addr);
   job->is_for_own_back_end = False;
   return make_code_with_vex(job, ahead, constants);
}

/* The careful version runs a quick block's last instruction again. gdb and the features that watch
   each instruction would see it twice; and the original of a wrapped function would be wrapped. */
static Bool may_be_quick(const TranslationJob *job) {
   FOR_EACH_EXTENSION(sees_each_instruction)
      return False;
   return job->version == FIRST_VERSION && runs_own_code && job->arguments.disp_cp_xindir &&
          !has_met_debugger;
}

/* A trace is kept only as long as its blocks are, so it holds none that checks its own bytes. */
static void translate_part_of_trace(TranslationJob *job) {
   job->arguments.sigill_diag = False;
   CodeAhead ahead = code_ahead_of(job->arguments.guest_bytes_addr);
   IRSB *block = decode_block(job);
   block = ahead.code.size && !job->result.n_sc_extents ? optimise(job, block) : NULL;
   take_part_of_trace(job, block ? vex_instrument(job, block) : NULL, ahead);
   *job->arguments.host_bytes_used = 1; /* the core expects some code, which nothing will use */
}

void on_translation(TranslationJob *job) {
   job->allowed_weight = HEAVIEST_RUN;
   /* A signal handler may resume the program at any access, which takes all of its registers. */
   if (program_handles_faults)
      job->least_updates = VexRegUpdAllregsAtMemAccess;

   if (job->version == PART_OF_TRACE) {
      translate_part_of_trace(job);
      return;
   }
   if (reuse_translation && reuse_translation(job))
      return;

   if (checks_values() && !may_be_quick(job))
      become_careful(job);
   WideConstants constants;
   while (!try_to_translate(job, &constants)) {
      job->allowed_weight /= 2;
      if (!job->allowed_weight)
         return; /* The job's result has the failure, and the core ends the run. */
   }
   stats.host_bytes += *job->arguments.host_bytes_used;

   stats.careful_blocks += job->is_careful;
   log_relocations(job->arguments.host_bytes, &constants);
   if (keep_translation)
      keep_translation(job);
}
