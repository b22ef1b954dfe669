/* Holds all wraps of VEX's translator, and offers its stages as plain functions.

   VEX has two ways in: LibVEX_Translate, and its first half, LibVEX_FrontEnd.

      VEX's step               the wrapped function          what the wrap does
      (the core's request)     LibVEX_Translate              calls on_translation instead
      decode and flatten runs  do_minimal_initial_iropt_BB   calls on_decoded_run first
      check the IR             sanityCheckIRSB               may skip it
      optimise                 do_iropt_BB                   skips it for vex_decode
      instrument, if asked
      fold constants again     cprop_BB                      may skip it
      make code (not in LibVEX_FrontEnd) */
#include "core/vex.h"

#include "pub_tool_libcprint.h"

typedef Bool (*ExactnessTest)(Int first_offset, Int last_offset, VexRegisterUpdates updates);

CORE_WRAPPED(VexTranslateResult, LibVEX_Translate, (VexTranslateArgs * arguments));
CORE_WRAPPED(IRSB *, do_minimal_initial_iropt_BB, (IRSB * block));
CORE_WRAPPED(void, sanityCheckIRSB,
             (const IRSB *block, const HChar *stage, Bool must_be_flat, IRType type));
CORE_WRAPPED(IRSB *, do_iropt_BB,
             (IRSB * block, Specialiser specialise, ExactnessTest must_be_exact,
              VexRegisterUpdates updates, Addr address, VexArch processor));
CORE_WRAPPED(IRSB *, cprop_BB, (IRSB * block));

CORE_FUNCTION(IRExpr *, guest_amd64_spechelper, (const HChar *, IRExpr **, IRStmt **, Int));
CORE_FUNCTION(Bool, guest_amd64_state_requires_precise_mem_exns, (Int, Int, VexRegisterUpdates));
CORE_VARIABLE(VexGuestLayout, amd64guest_layout);
CORE_VARIABLE(Int, VG_(clo_sanity_level));

/* The bits of --trace-flags that print the IR after optimisation, and after instrumentation. */
enum { TRACE_OPTIMISED = 0x40, TRACE_INSTRUMENTED = 0x20 | 0x10 };

const Specialiser vex_specialiser = guest_amd64_spechelper;

/* The call into VEX that is under way. VEX passes the wraps nothing that leads to it. */
static struct {
   const TranslationJob *job;
   Bool only_decodes;
} call;

static Bool skips_folding, skips_checks;

void vex_skip_needless_passes(Bool keeps_checks) {
   skips_folding = True;
   skips_checks = !keeps_checks;
}

static UInt choose_updates(void *closure, VexRegisterUpdates *updates,
                           const VexGuestExtents *extents) {
   const TranslationJob *job = job_of(closure);
   UInt checked_extents = job->needs_self_check(closure, updates, extents);
   if (*updates < job->least_updates)
      *updates = job->least_updates;
   return checked_extents;
}

VexTranslateResult WRAP(LibVEX_Translate)(VexTranslateArgs *arguments) {
   TranslationJob job = {.closure = *(const VgCallbackClosure *)arguments->callback_opaque,
                         .arguments = *arguments,
                         .version = version_being_made,
                         .needs_self_check = arguments->needs_self_check};
   job.arguments.callback_opaque = &job.closure;
   job.arguments.needs_self_check = choose_updates;
   on_translation(&job);
   return job.result;
}

IRSB *WRAP(do_minimal_initial_iropt_BB)(IRSB *block) {
   on_decoded_run(call.job, block);
   return call.job->is_for_own_back_end ? block : REAL(do_minimal_initial_iropt_BB)(block);
}

void WRAP(sanityCheckIRSB)(const IRSB *block, const HChar *stage, Bool must_be_flat, IRType type) {
   if (!skips_checks || VG_(clo_sanity_level) > 1)
      REAL(sanityCheckIRSB)(block, stage, must_be_flat, type);
}

/* VEX drops a write of an x87 register that a later one replaces, even across an access at which
   all registers must be exact. Only its strictest setting keeps such writes. */
static VexRegisterUpdates updates_for(const IRSB *block, VexRegisterUpdates wanted) {
   for (Int index = 0; wanted == VexRegUpdAllregsAtMemAccess && index < block->stmts_used; index++)
      if (block->stmts[index]->tag == Ist_PutI)
         return VexRegUpdAllregsAtEachInsn;
   return wanted;
}

IRSB *WRAP(do_iropt_BB)(IRSB *block, Specialiser specialise, ExactnessTest must_be_exact,
                        VexRegisterUpdates updates, Addr address, VexArch processor) {
   return call.only_decodes ? block
                            : REAL(do_iropt_BB)(block, specialise, must_be_exact,
                                                updates_for(block, updates), address, processor);
}

IRSB *WRAP(cprop_BB)(IRSB *block) { return skips_folding ? block : REAL(cprop_BB)(block); }

IRSB *vex_decode(TranslationJob *job) {
   VexTranslateArgs arguments = job->arguments;
   arguments.instrument1 = arguments.instrument2 = NULL;
   arguments.traceflags &= ~(TRACE_OPTIMISED | TRACE_INSTRUMENTED);
   call = (typeof(call)){job, True};
   return LibVEX_FrontEnd(&arguments, &job->result, &job->updates);
}

IRSB *vex_optimise(const TranslationJob *job, IRSB *block) {
   return REAL(do_iropt_BB)(REAL(do_minimal_initial_iropt_BB)(block), guest_amd64_spechelper,
                            guest_amd64_state_requires_precise_mem_exns,
                            updates_for(block, job->updates), job->arguments.guest_bytes_addr,
                            job->arguments.arch_guest);
}

static void trace(const TranslationJob *job, Int bits, const HChar *stage, const IRSB *block) {
   if (LIKELY(!(job->arguments.traceflags & bits)))
      return;
   VG_(printf)("\n---- %s ----\n\n", stage);
   ppIRSB(block);
}

IRSB *vex_instrument(const TranslationJob *job, IRSB *block) {
   const VexTranslateArgs *arguments = &job->arguments;
   const typeof(arguments->instrument1) passes[] = {arguments->instrument1, arguments->instrument2};
   trace(job, TRACE_OPTIMISED, "Before instrumentation", block);
   for (UInt index = 0; index < 2 && passes[index]; index++)
      block = passes[index](arguments->callback_opaque, block, &amd64guest_layout,
                            arguments->guest_extents, &arguments->archinfo_host, Ity_I64, Ity_I64);
   trace(job, TRACE_INSTRUMENTED, "After instrumentation", block);
   WRAP(sanityCheckIRSB)(block, "after instrumentation", True, Ity_I64);
   return block;
}

void vex_translate(TranslationJob *job, VexTranslateArgs *arguments) {
   call = (typeof(call)){job, False};
   job->result = REAL(LibVEX_Translate)(arguments);
}
