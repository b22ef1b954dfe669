/* Drives the passes: select.c, then emit.c. */
#include "backend/backend.h"

#include "amd64/registers.h"
#include "backend/emit.h"
#include "backend/output.h"
#include "backend/recovery.h"
#include "backend/runtime.h"
#include "backend/select.h"
#include "backend/verify.h"
#include "base/options.h"
#include "base/stats.h"
#include "core/dispatch.h"
#include "core/syscalls.h"
#include "core/translation.h"
#include "marks/address_space.h"

#include "pub_tool_machine.h"
#include "pub_tool_tooliface.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

#include <cpuid.h>

const HChar inline_check_name[] = "taintcheck_check";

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
                   set_segment(VKI_ARCH_SET_FS, SHADOW_START);
}

static BlockSetting setting;

static IRSB *select_exits(IRSB *block) {
   begin_selection(&setting);
   select_around_vex_code(block);
   return block;
}

static Bool emit_block(VexTranslateArgs *arguments, const UChar *extra, UInt extra_size) {
   begin_output(arguments);
   if (options.verify_passes && !is_beyond_us)
      expect_no_slip("selection", setting.ip, slip_in_operations());
   if (!is_beyond_us)
      emit_operations(setting.ip);
   return !is_beyond_us && finish_output(arguments, setting.ip, extra, extra_size);
}

/* Without chaining, each exit of VEX's code goes to one address, which we may choose. */
static VexTranslateResult make_code_with_vex(VexTranslateArgs *arguments) {
   static UChar code[1 << 15];
   Int size = 0, count_length = LibVEX_evCheckSzB(arguments->arch_host);
   VexTranslateArgs inner = *arguments;
   inner.host_bytes = code;
   inner.host_bytes_size = sizeof code;
   inner.host_bytes_used = &size;
   inner.finaltidy = select_exits;
   inner.sigill_diag = False;
   inner.disp_cp_chain_me_to_slowEP = inner.disp_cp_chain_me_to_fastEP = NULL;
   inner.disp_cp_xindir = NULL;
   inner.disp_cp_xassisted = routines[LEAVE_VEX_CODE];
   stats.blocks_left_to_vex++;
   VexTranslateResult result = translate_with_vex(&inner);
   if (result.status == VexTransOK &&
       !emit_block(arguments, code + count_length, size - count_length))
      result.status = VexTransOutputFull;
   return result;
}

VexTranslateResult make_code(VexTranslateArgs *arguments, CodeAhead ahead) {
   if (!runs_own_code)
      return translate_with_vex(arguments);
   const VgCallbackClosure *closure = arguments->callback_opaque;
   setting =
      (BlockSetting){closure->nraddr, ahead, VexRegUpd_INVALID, arguments->disp_cp_xindir != NULL};
   VexTranslateResult result = {0};
   is_for_own_back_end = True;
   IRSB *block = LibVEX_FrontEnd(arguments, &result, &setting.updates);
   is_for_own_back_end = False;
   if (!block)
      return result;
   if (setting.updates > VexRegUpdUnwindregsAtMemAccess)
      setting.ahead = (CodeAhead){0};
   begin_selection(&setting);
   select_block(block);
   return emit_block(arguments, NULL, 0) ? result : make_code_with_vex(arguments);
}

void recover_registers(ThreadId tid, const UChar *faulting_instruction) {
   Recovery recovery = runs_own_code ? recovery_for(faulting_instruction) : (Recovery){0, 0};
   Addr stack_pointer = VG_(get_SP)(tid) + recovery.stack_lag;
   VG_(set_shadow_regs_area)(tid, 0, REGISTER(RSP), sizeof(Addr), (UChar *)&stack_pointer);
   if (recovery.ip)
      VG_(set_shadow_regs_area)(tid, 0, REGISTER(RIP), sizeof(Addr), (UChar *)&recovery.ip);
}
