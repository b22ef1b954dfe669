/* While our back end is on, takes over where the core enters generated code, and where it links one
   block to the next or unlinks them. */
#include "core/dispatch.h"
#include "core/block_versions.h"
#include "core/early_blocks.h"

#include "pub_tool_machine.h"

#include "libvex.h"

CORE_VARIABLE(Bool, VG_(clo_profyle_sbs));
CORE_FUNCTION(void, VG_(disp_cp_chain_me_to_slowEP), (void));
CORE_FUNCTION(void, VG_(disp_cp_evcheck_fail), (void));
CORE_FUNCTION(void, VG_(disp_cp_xassisted), (void));
CORE_WRAPPED(void, VG_(disp_run_translations), (UWord * results, void *state, Addr block));
CORE_WRAPPED(VexInvalRange, LibVEX_Chain,
             (VexArch host, VexEndness order, void *place, const void *exit, const void *target));
CORE_WRAPPED(VexInvalRange, LibVEX_UnChain,
             (VexArch host, VexEndness order, void *place, const void *target, const void *exit));

Bool runs_own_code;
VexGuestAMD64State *latest_guest_state;

const DispatcherExits dispatcher_exits = {VG_(disp_cp_chain_me_to_slowEP),
                                          VG_(disp_cp_evcheck_fail), VG_(disp_cp_xassisted)};

Bool core_offers_avx2(void) {
   VexArch host = VexArch_INVALID;
   VexArchInfo processor = {0};
   VG_(machine_get_VexArchInfo)(&host, &processor);
   return (processor.hwcaps & VEX_HWCAPS_AMD64_AVX2) != 0;
}

Bool core_profiles_blocks(void) { return VG_(clo_profyle_sbs); }

/* The core's fast cache marks a free place with the address 1, which is also SIG_IGN. A program
   that calls SIG_IGN would match that place, and jump to stale code. So those places get the
   address 2, which hashes to another set and is never looked for in this one. */
static void hide_free_places(void) {
   for (UInt way = 0; way < FAST_CACHE_WAYS; way++)
      if (UNLIKELY(fast_cache[1][way].address == 1))
         fast_cache[1][way].address = 2;
}

void WRAP(VG_(disp_run_translations))(UWord *results, void *state, Addr block) {
   latest_guest_state = state;
   hide_free_places();
   REAL(VG_(disp_run_translations))(results, state, runs_own_code ? on_run(state, block) : block);
   /* The scheduler would go on with the block's first version. */
   while ((block = make_wanted_version())) {
      results[0] = results[1] = 0;
      hide_free_places();
      REAL(VG_(disp_run_translations))(results, state, on_run(state, block));
   }
   exit_being_linked = (const void *)results[1];
}

VexInvalRange WRAP(LibVEX_Chain)(VexArch host, VexEndness order, void *place, const void *exit,
                                 const void *target) {
   if (!runs_own_code)
      return REAL(LibVEX_Chain)(host, order, place, exit, target);
   on_chain(place, target);
   return (VexInvalRange){(HWord)place, 1};
}

VexInvalRange WRAP(LibVEX_UnChain)(VexArch host, VexEndness order, void *place, const void *target,
                                   const void *exit) {
   if (!runs_own_code)
      return REAL(LibVEX_UnChain)(host, order, place, target, exit);
   on_unchain(place);
   return (VexInvalRange){(HWord)place, 1};
}
