/* Keeps the ends that the analysis has found, and tells a destructor from any other callee by its
   name. */
#include "areas/stack/life_ends.h"

#include "amd64/patterns.h"
#include "analysis/plain_ends.h"
#include "base/options.h"
#include "core/redirection.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_oset.h"
#include "pub_tool_xarray.h"

/* Each is NULL if it would be empty. */
typedef struct LifeEnds {
   XArray *list;    /* sorted by ip */
   OSet *destroyed; /* offsets */
} LifeEnds;

/* The mangled name of a function with no parameters ends in "Ev". */
static Bool is_destructor(const HChar *name) {
   SizeT length = VG_(strlen)(name);
   if (length < sizeof "_ZND1Ev" || name[0] != '_' || VG_(strcmp)(name + length - 2, "Ev") != 0)
      return False;
   const HChar *demangled = NULL;
   VG_(demangle)(True, False, name, &demangled);
   const HChar *tilde = VG_(strrchr)(demangled, '~');
   return tilde && tilde - demangled >= 2 && tilde[-1] == ':' && !VG_(strstr)(tilde, "::");
}

void decide_by_callee(LifeEnd *end) {
   Addr stub_target = target_of_stub(end->callee);
   const HChar *name = NULL;
   if (VG_(get_fnname_no_cxx_demangle)(VG_(current_DiEpoch)(),
                                       stub_target ? stub_target : end->callee, &name, NULL)) {
      /* The demangler reuses the core's buffers. */
      HChar *copy = VG_(strdup)("taintcheck.life_ends", name);
      end->kind = is_destructor(copy) ? ENDS_TEMPORARY : ENDS_NOTHING;
      VG_(free)(copy);
   } else if (!stub_target || object_at(stub_target) != end->plan->object) {
      end->kind = ENDS_NOTHING;
   }
}

/* An end begins with its ip. */
static Int compare_ips(const void *one, const void *other) {
   return (*(const Addr *)one > *(const Addr *)other) - (*(const Addr *)one < *(const Addr *)other);
}

static void add_end(LifeEnd end) {
   LifeEnds *ends = end.plan->life_ends;
   if (!ends->list) {
      ends->list = VG_(newXA)(VG_(malloc), "taintcheck.life_ends", VG_(free), sizeof end);
      VG_(setCmpFnXA)(ends->list, compare_ips);
   }
   VG_(addToXA)(ends->list, &end);
}

static void add_end_of_blocks(void *plan, Addr ip) {
   add_end((LifeEnd){.ip = ip, .plan = plan, .kind = ENDS_BLOCKS});
}

static void add_if_destructor(void *plan, CallOnTemporary call) {
   LifeEnd end = {call.returns_to, plan, MAY_END_TEMPORARY, call.offset, call.callee};
   decide_by_callee(&end);
   if (end.kind == ENDS_NOTHING)
      return;
   add_end(end);
   LifeEnds *ends = end.plan->life_ends;
   if (!ends->destroyed)
      ends->destroyed = VG_(OSetWord_Create)(VG_(malloc), "taintcheck.life_ends", VG_(free));
   if (!VG_(OSetWord_Contains)(ends->destroyed, call.offset))
      VG_(OSetWord_Insert)(ends->destroyed, call.offset);
}

static const LifeEnds *ends_of(FramePlan *plan) {
   if (plan->life_ends)
      return plan->life_ends;
   plan->life_ends = VG_(perm_malloc)(sizeof(LifeEnds), sizeof(Addr));
   *plan->life_ends = (LifeEnds){NULL, NULL};
   if (options.check_scopes && plan->info->has_blocks)
      find_ends_of_blocks(plan->shape, add_end_of_blocks, plan);
   if (options.check_scopes && !plan->info->compilation.is_c)
      find_calls_on_temporaries(plan->shape, add_if_destructor, plan);
   if (plan->life_ends->list)
      VG_(sortXA)(plan->life_ends->list);
   return plan->life_ends;
}

LifeEnd *life_ends_at(FramePlan *plan, Addr ip, UInt *count) {
   XArray *ends = ends_of(plan)->list;
   Word first = 0, last = 0;
   *count = ends && VG_(lookupXA)(ends, &ip, &first, &last) ? last - first + 1 : 0;
   return *count ? VG_(indexXA)(ends, first) : NULL;
}

Bool may_be_destroyed(FramePlan *plan, Long offset) {
   const OSet *destroyed = ends_of(plan)->destroyed;
   return destroyed && VG_(OSetWord_Contains)(destroyed, offset);
}
