/* The table of sites, and the rule that binds a guess. */
#include "areas/site.h"

#include "base/peek.h"
#include "base/stats.h"
#include "objects/dwarf/variables.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"

static VgHashTable *tables[AREA_KIND_COUNT];

/* Eight bytes hold the opcode and the constant of most instructions that are sites. */
static ULong code_at(Addr ip) {
   ULong code = 0;
   peek(ip, &code, VG_MIN(sizeof code, VG_PGROUNDUP(ip + 1) - ip));
   return code;
}

/* 0 for the same instruction, as the hash table wants it. Those of an unloaded object stay in the
   table for its return, and those that were patched since a guess may still refer to them. */
static Word compare_sites(const void *first, const void *second) {
   const Site *one = first, *other = second;
   return one->object != other->object || one->code != other->code;
}

Site *site_at(Object *object, Addr ip, AreaKind kind) {
   if (!tables[kind])
      tables[kind] = VG_(HT_construct)("taintcheck.sites");
   Site blank = {.key = ip,
                 .valid_for = VALID_FOR_NOTHING,
                 .object = object,
                 .ip = ip,
                 .code = code_at(ip),
                 .reloads = object->reloads,
                 .kind = kind};
   Site *site = VG_(HT_gen_lookup)(tables[kind], &blank, compare_sites);
   if (!site) {
      site = VG_(perm_malloc)(sizeof *site, sizeof(Addr));
      *site = blank;
      VG_(HT_add_node)(tables[kind], site);
      stats.sites++;
   } else if (kind != AREA_LOCAL && site->reloads != object->reloads) {
      /* Globals and thread-locals have ended with their library. A frame's cells have not. */
      blank.next = site->next;
      *site = blank;
   }
   return site;
}

void sites_forget_cached_marks(AreaKind kind) {
   if (!tables[kind])
      return;
   VG_(HT_ResetIter)(tables[kind]);
   for (Site *site = VG_(HT_Next)(tables[kind]); site; site = VG_(HT_Next)(tables[kind]))
      site->valid_for = VALID_FOR_NOTHING;
}

Bool is_plain_code(Object *object, Addr ip) {
   const FunctionInfo *function = function_info_at(object, ip);
   return function && !function->compilation.is_optimised;
}

Bool may_be_folded(const Site *site) {
   const FunctionInfo *function = function_info_at(site->object, site->ip);
   return site->may_hide_bias ||
          (!site->is_passed && (!function || function_has(function, FOLDS_ANY_BIAS)));
}

void close_guess(Mark mark, Range range, UInt detail) {
   give_up_guess(mark, detail);
   mark_set_range(mark, range);
}

/* Whether the constant may lie outside the array that it is for. Even with no optimiser, the source
   can say `array - 1`; but that seldom lands exactly on the start of anything larger than a
   scalar. */
static Bool may_be_biased(const Candidates *candidates) {
   return candidates->may_fold_bias || candidates->is_own_scalar || !candidates->own.size ||
          candidates->constant != candidates->own.start;
}

Bool is_ambiguous(const Candidates *candidates) {
   return candidates->below.size || may_be_biased(candidates);
}

Binding binding_for(const Candidates *candidates, Addr first_access) {
   if (range_holds(candidates->own, first_access, 1))
      return BIND_OWN;
   if (range_holds(candidates->below, first_access, 1))
      return BIND_BELOW;
   return may_be_biased(candidates) ? BIND_ELSEWHERE : BIND_OWN;
}
