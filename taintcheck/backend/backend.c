/* Decides whether our back end can run on this machine, and takes a block through its two passes:
   select.c chooses operations, and emit.c writes their code. */
#include "backend/backend.h"

#include "amd64/host.h"
#include "amd64/registers.h"
#include "backend/emit.h"
#include "backend/output.h"
#include "backend/recovery.h"
#include "backend/runtime.h"
#include "backend/select.h"
#include "backend/trace_leaving.h"
#include "backend/verify.h"
#include "base/options.h"
#include "base/stats.h"
#include "core/dispatch.h"
#include "core/syscalls.h"
#include "marks/address_space.h"

#include "pub_tool_machine.h"
#include "pub_tool_tooliface.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

#include <cpuid.h>

const HChar inline_check_name[] = "taintcheck_check";
const HChar only_reads_marks_name[] = "taintcheck_only_reads_marks";
const HChar makes_marks_name[] = "taintcheck_makes_marks";
const HChar ends_marks_name[] = "taintcheck_ends_marks";
const HChar ends_lives_name[] = "taintcheck_ends_lives";
const HChar leaves_frame_name[] = "taintcheck_leaves_frame";

static Bool has_needed_instructions(void) {
   UInt eax = 0, ebx = 0, ecx = 0, edx = 0;
   return core_offers_avx2() && __get_cpuid(1, &eax, &ebx, &ecx, &edx) && (ecx & bit_FMA) &&
          __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) && (ebx & bit_BMI) && (ebx & bit_BMI2) &&
          __get_cpuid(0x80000001, &eax, &ebx, &ecx, &edx) && (ecx & bit_LZCNT);
}

static Bool set_segment(UWord which, Addr base) {
   return !sr_isError(raw_syscall(__NR_arch_prctl, which, base, 0, 0));
}

void backend_init(void (*failed_check)(Addr, ULong, UWord)) {
   on_failed_check = failed_check;
   runs_own_code = has_needed_instructions() && !core_profiles_blocks() &&
                   set_segment(VKI_ARCH_SET_GS, MARK_TABLE) &&
                   set_segment(VKI_ARCH_SET_FS, SHADOW_START - SHADOW_BIAS);
}

static void begin_block(const TranslationJob *job, CodeAhead ahead) {
   /* Nothing may be left out where all registers must be exact. */
   if (job->updates > VexRegUpdUnwindregsAtMemAccess)
      ahead = (CodeAhead){0};
   BlockSetting setting = {job->closure.nraddr, ahead, job->updates,
                           job->arguments.disp_cp_xindir != NULL, False};
   begin_selection(&setting);
}

/* Emits the operations that have been selected. `vex_code` is empty unless they call it. */
static Bool emit_block(const TranslationJob *job, Range vex_code, WideConstants *constants) {
   Addr ip = job->closure.nraddr;
   begin_output(job->arguments.host_bytes, job->arguments.host_bytes_size, constants);
   if (options.verify_passes && !is_beyond_us)
      expect_no_slip("selection", ip, slip_in_operations());
   if (!is_beyond_us) {
      emit_entry(ip);
      emit_operations(ip);
   }
   return !is_beyond_us && finish_output(&job->arguments, ip, vex_code);
}

Bool make_code(const TranslationJob *job, const IRSB *block, CodeAhead ahead,
               WideConstants *constants) {
   begin_block(job, ahead);
   select_block(block);
   return emit_block(job, (Range){0, 0}, constants);
}

static IRSB *select_exits(IRSB *block) {
   select_around_vex_code(block);
   return block;
}

/* Has VEX make the block into a subroutine, and returns that code. VEX is told not to chain blocks,
   so each of its exits jumps to one address, where we put the return. */
static Range make_subroutine(TranslationJob *job) {
   static UChar code[1 << 15];
   Int size = 0;
   VexTranslateArgs arguments = job->arguments;
   arguments.host_bytes = code;
   arguments.host_bytes_size = sizeof code;
   arguments.host_bytes_used = &size;
   arguments.finaltidy = select_exits;
   arguments.sigill_diag = False; /* the first try has described any unknown instruction */
   arguments.disp_cp_chain_me_to_slowEP = arguments.disp_cp_chain_me_to_fastEP = NULL;
   arguments.disp_cp_xindir = NULL;
   arguments.disp_cp_xassisted = routines[LEAVE_VEX_CODE];
   vex_translate(job, &arguments);
   /* VEX starts by counting the block towards the time slice, which our own entry does already. */
   Int count_length = LibVEX_evCheckSzB(arguments.arch_host);
   return (Range){(Addr)code + count_length, size - count_length};
}

Bool make_code_with_vex(TranslationJob *job, CodeAhead ahead, WideConstants *constants) {
   if (runs_own_code) {
      stats.blocks_left_to_vex++;
      begin_block(job, ahead);
      Range subroutine = make_subroutine(job);
      if (job->result.status == VexTransOK && !emit_block(job, subroutine, constants))
         job->result.status = VexTransOutputFull;
      return job->result.status == VexTransOK;
   }
   vex_translate(job, &job->arguments);
   if (job->result.status != VexTransOK)
      return False;
   begin_wide_constants(constants);
   find_wide_constants(job->arguments.host_bytes, 0, *job->arguments.host_bytes_used, constants);
   return True;
}

void recover_registers(ThreadId tid, struct vki_ucontext *host) {
   const UChar *faulting_instruction = faulting_code(host);
   const UChar *way_out = way_out_of_fault(faulting_instruction);
   if (way_out)
      go_on_at(host, way_out);
   Recovery recovery = runs_own_code ? recovery_for(faulting_instruction) : (Recovery){0, 0};
   set_thread_word(tid, REGISTER(RSP), VG_(get_SP)(tid) + recovery.stack_lag);
   if (recovery.ip)
      set_thread_word(tid, REGISTER(RIP), recovery.ip);
}
