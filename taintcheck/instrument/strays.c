/* Makes a site for each stray that the modules of the stack and of the globals recognise. */
#include "instrument/strays.h"

#include "amd64/operands.h"
#include "areas/globals/globals.h"
#include "areas/globals/overruns.h"
#include "areas/stack/locals.h"
#include "areas/stack/overruns.h"
#include "base/options.h"
#include "instrument/markers.h"

static IRExpr *marked_if_local_stray(const Run *run, Long constant, IRExpr *address) {
   Instruction found = instruction_at(run->ip);
   FrameRule rule;
   if (found.address.displacement != constant || !frame_rule_at(run->ip, &rule))
      return address;
   Cell *array = run->plain_frame ? local_overrun_at(run->plain_frame, run->ip, &found)
                                  : underrun_of_frame_at(run->object, &rule, run->ip, &found);
   if (!array)
      return address;
   Site *site = site_at(run->object, run->ip, AREA_LOCAL);
   site->rule = rule;
   site->is_from_rsp = found.address.base == RSP;
   site->constant = constant;
   if (!site->is_settled)
      settle_on_cell(site, array);
   Int base = offset_of_register(found.address.base);
   return site_marker(address, site, guest_word(base), guest_word(base));
}

static IRExpr *marked_if_global_stray(const Run *run, Addr addr, IRExpr *address) {
   Instruction found = instruction_at(run->ip);
   Addr operand = found.address.base == RIP ? relative_address(&found, run->ip)
                                            : (Addr)found.address.displacement;
   const Symbol *array = operand == addr ? global_overrun_at(run->object, run->ip, &found) : NULL;
   if (!array)
      return address;
   /* The instruction's own site is for an address that it may be storing. */
   Site *site = site_at(run->object, run->ip + 1, AREA_GLOBAL);
   settle_on_global(site, array);
   return site_marker(address, site, word(0), word(0));
}

IRExpr *marked_if_stray(const Run *run, const Sum *sum, IRExpr *address) {
   if (sum->other_terms || sum->thread_pointer || sum->thread_offset)
      return address;
   if (sum->rsp_terms || sum->rbp_terms)
      return options.check_stack && sum->constant <= 0 && !run->has_moved_rsp
                ? marked_if_local_stray(run, sum->constant, address)
                : address;
   return options.check_globals &&
                (Addr)sum->constant - run->object->start < run->object->end - run->object->start
             ? marked_if_global_stray(run, sum->constant, address)
             : address;
}
