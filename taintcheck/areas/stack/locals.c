/* Decides which variable each site in a frame means. Each site settles on one cell, at its first
   run or at the first access through its guess. */
#include "areas/stack/locals.h"

#include "amd64/roundings.h"
#include "analysis/frame_uses.h"
#include "areas/stack/frames.h"
#include "areas/stack/life_ends.h"
#include "areas/stack/stack.h"
#include "areas/stack/unnamed.h"
#include "areas/stack/vacancies.h"
#include "base/stats.h"
#include "core/memory.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_vki.h"

/* Beyond this, a constant is no offset in a frame. */
#define FARTHEST (1L << 29)

static Bool is_from_cfa_base(const FrameRule *rule, Bool is_from_rsp) {
   return is_from_rsp == (rule->cfa_kind == CFA_FROM_RSP);
}

Bool may_be_local(Object *object, const FrameRule *rule, Bool is_from_rsp, Long constant,
                  Bool is_indexed) {
   if (!has_locals_under(rule) || constant < -FARTHEST || constant > FARTHEST)
      return False;
   if (!is_from_cfa_base(rule, is_from_rsp))
      return is_from_rsp;
   /* Unwinders follow the frame pointer from frame to frame. */
   if (!is_from_rsp && constant == 0 && !is_indexed)
      return False;
   /* Above the locals, only DWARF tells a parameter from the start of a va_list. */
   const FramePlan *plan = plan_for(object, rule);
   Long offset = rule->cfa_kind == CFA_BEHIND_RBP ? constant : constant - rule->cfa_offset;
   return offset < plan->whole->end + !is_indexed || plan->cell_count;
}

/* Hand-written code can have unwind rules that are wrong. */
static Bool has_return_address(Addr cfa) {
   return VG_(am_is_valid_for_client)(cfa - sizeof(Addr), sizeof(Addr), VKI_PROT_READ) &&
          VG_(am_is_valid_for_client)(*(const Addr *)(cfa - sizeof(Addr)), 1, VKI_PROT_EXEC);
}

static Range range_or_empty(const Cell *cell, const FramePlace *place) {
   return cell ? range_of_cell(cell, place) : (Range){0, 0};
}

typedef struct {
   Addr ip; /* where the variables were looked up */
   Cell *own, *below;
   Candidates candidates;
} Choice;

/* Whether the stretch is too short for anything but padding, and the function never names it. */
static Bool is_unused(const FramePlan *plan, Long start, Long end) {
   return end - start < SMALLEST_USED_GAP && !kinds_of_use(plan->shape, start, end);
}

/* Optimised code may have an array with no description in the gap under a variable. The sign is an
   address taken there or, under the lowest variable, any use of a large gap. */
static Range unnamed_below(const FramePlan *plan, const Cell *own, const FramePlace *place) {
   enum { LARGE_GAP = 16 };
   if (!function_has(plan->info, SHARES_ANY_SLOT) || own->is_realigned)
      return (Range){0, 0};
   Gap gap = gap_around(plan, own->start - 1);
   Int start = gap.below ? gap.start : plan->whole->start, room = own->start - start;
   Bool has_sign =
      !gap.below && room >= LARGE_GAP
         ? !is_unused(plan, start, own->start)
         : room > 0 && kinds_of_use(plan->shape, start, own->start) & USE_TAKES_ADDRESS;
   return has_sign ? (Range){place->origin + start, room} : (Range){0, 0};
}

static Choice choice_at(const Site *site, const FramePlan *plan, const FramePlace *place,
                        Addr addr) {
   Addr ip = ip_of_meaning(site, plan);
   Choice choice = {
      ip, cell_at(plan, place, addr, ip), cell_at(plan, place, addr - 1, ip), {.constant = addr}};
   Range below = range_or_empty(choice.below, place);
   if (choice.own && !choice.below) {
      below = unnamed_below(plan, choice.own, place);
      choice.below = plan->whole;
   }
   if (below.start + below.size != addr) {
      choice.below = NULL;
      below = (Range){0, 0};
   }
   choice.candidates.own = range_or_empty(choice.own, place);
   choice.candidates.below = below;
   choice.candidates.is_own_scalar =
      choice.own && !choice.own->variable->is_array && is_scalar_size(choice.own->variable->size);
   choice.candidates.may_fold_bias = site->is_loose || may_be_folded(site);
   return choice;
}

/* Whether the site needs no guess. Unoptimised GCC code takes a variable's own address, and adds
   any offset later. Clang may fold the offset in, as in `lea -24(%rbp), %rax` for `array + 2`,
   except in an indexed access to the start of an array. */
static Bool is_certain(const Site *site, const FramePlan *plan, const Choice *choice) {
   if (!choice->own || site->is_loose)
      return False;
   if (is_plain_code(site->object, site->ip) &&
       (function_has(plan->info, NAMES_VARIABLE_FIRST) ||
        (site->is_indexed && !site->may_count_down && !choice->candidates.may_fold_bias &&
         !choice->candidates.is_own_scalar &&
         choice->candidates.constant == choice->candidates.own.start)))
      return True;
   return !is_ambiguous(&choice->candidates);
}

void settle_on_cell(Site *site, Cell *cell) {
   site->is_settled = True;
   site->target = cell;
   if (cell) {
      site->next_of_cell = cell->sites;
      cell->sites = site;
   }
}

static Bool is_stack_top(const Site *site, const FramePlan *plan) {
   return !is_from_cfa_base(&site->rule, site->is_from_rsp) && !plan->shape->prologue.alignment;
}

/* Under the stack protector a variable's cell takes in the gap above it, where a temporary with a
   place of its own may lie. */
static Bool names_temporary_in_gap(const Site *site, FramePlan *plan, const Cell *own) {
   Long offset = site->constant - FRAME_POINTER_OFFSET;
   return own && function_has(plan->info, NAMES_VARIABLE_FIRST) &&
          is_plain_frame(plan, &site->rule) && !site->is_from_rsp &&
          offset >= end_of_variable(own) && may_be_destroyed(plan, offset);
}

/* Settles the site if it can, or else makes its target the cell that a guess starts from. */
static __attribute__((noinline)) void examine(Site *site, FramePlan *plan, const FramePlace *place,
                                              Addr addr) {
   Long offset = (Long)(addr - place->origin);
   Bool is_above_locals = offset > plan->whole->end;
   if (!has_return_address(place->cfa)) {
      settle_on_cell(site, NULL);
      return;
   }
   Cell *unnamed = is_stack_top(site, plan) ? constant_alloca_at(site, plan)
                                            : watched_temporary_at(site, plan, offset);
   if (unnamed) {
      settle_on_cell(site, unnamed);
      return;
   }
   if (!plan->cell_count || is_stack_top(site, plan)) {
      /* An address of a frame with no room in it shows that its unwind rules are wrong. */
      Bool is_empty = offset == plan->whole->end && offset == plan->whole->start;
      settle_on_cell(
         site, is_above_locals || is_empty ? NULL : cell_for_unnamed(site, plan, offset, offset));
      return;
   }
   Choice choice = choice_at(site, plan, place, addr);
   if (names_temporary_in_gap(site, plan, choice.own))
      settle_on_cell(site, cell_for_unnamed(site, plan, offset, offset));
   else if (is_certain(site, plan, &choice))
      settle_on_cell(site, choice.own);
   else if (!choice.own && is_above_locals && !site->is_loose)
      settle_on_cell(site, NULL);
   else
      site->target = choice.own ? choice.own : choice.below ? choice.below : plan->whole;
}

static Local *guess_for(Frame *frame, Site *site, Cell *cell, Addr addr) {
   for (Local *local = frame->fixed; local; local = local->next) {
      if (local->guessing_site == site) {
         local->has_ended = False;
         return local;
      }
   }
   Local *local = add_local(frame, cell, range_of_cell(cell, &frame->place));
   local->guessing_site = site;
   local->named_at = addr;
   info_of(local->mark)->detail = id_of_local(local);
   open_guess(local->mark);
   return local;
}

/* GCC aligns the address that it forms at `ip`, and has asked for enough to do so. Returns 0 if the
   size is not known. */
static Addr end_of_asked_bytes(Addr ip, Addr addr, SizeT size_asked) {
   UInt alignment = size_asked == SIZE_NOT_KNOWN ? 0 : alignment_applied_at(ip, &addr);
   SizeT slack = alignment > sizeof(Addr) ? alignment - sizeof(Addr) : 0;
   return alignment && size_asked >= slack ? addr + size_asked - slack : 0;
}

/* GCC forms the address of a new alloca block from RSP. With its outgoing arguments kept at the
   bottom of the frame, the block lies that much higher than the space that was taken. */
static Mark newest_block_mark(const Site *site, const Frame *frame, Addr stack_pointer, Addr addr) {
   Local *block = frame->dynamic;
   Range range = range_of(block->mark);
   if (!block->cell->is_named_by_rsp || range.start != stack_pointer || addr < stack_pointer)
      return NO_MARK;
   /* A stack probe adds RSP to a distance first. */
   if (!block->named_at && !(site->is_indexed && block->size_asked != SIZE_NOT_KNOWN)) {
      block->named_at = addr;
      range.size += (addr - stack_pointer) & -16UL;
      Addr end = end_of_asked_bytes(site->ip, addr, block->size_asked);
      range.size = end ? VG_MIN(range.size, end - range.start) : range.size;
      mark_set_range(block->mark, range);
   }
   return block->mark;
}

/* With its frame kept in RBP, a function may move RSP to another stack, as -fsplit-stack's does. */
static Bool is_on_another_stack(const Site *site, const Frame *frame, Addr stack_pointer) {
   Addr lowest = frame->dynamic ? range_of(frame->dynamic->mark).start : frame->place.origin;
   return is_stack_top(site, frame->plan) &&
          (stack_pointer > frame->place.origin || stack_pointer + VG_(clo_max_stackframe) < lowest);
}

static Mark mark_for(Site *site, Frame *frame, const FramePlace *place, Addr base) {
   Cell *cell = site->target;
   Addr addr = base + site->constant;
   if (UNLIKELY(frame->dynamic) && site->is_from_rsp && cell->kind != CELL_ALLOCA) {
      Mark block = newest_block_mark(site, frame, base, addr);
      if (block)
         return block;
      cell = cell->plan->whole;
   }
   if (is_on_another_stack(site, frame, base))
      return NO_MARK;
   if (cell->kind == CELL_FRAME && is_from_cfa_base(&site->rule, site->is_from_rsp) &&
       (Long)(addr - place->origin) < cell->start)
      cell->start = (Int)(addr - place->origin);
   return local_for(frame, cell, place)->mark;
}

Bool is_at_fixed_place(const Site *site, const FramePlan *plan) {
   return !plan->shape->prologue.is_realigned && site->rule.cfa_kind != CFA_BEHIND_RBP &&
          is_from_cfa_base(&site->rule, site->is_from_rsp);
}

static __attribute__((noinline)) void renew_any_site(Addr cfa_base, Addr base, Site *site) {
   FramePlan *plan = plan_for(site->object, &site->rule);
   FramePlace place = place_of(plan, &site->rule, cfa_base);
   Addr addr = base + site->constant;
   if (UNLIKELY(!site->is_settled && !site->target))
      examine(site, plan, &place, addr);
   if (UNLIKELY(!site->target)) {
      site->valid_for = 0;
      return;
   }
   Frame *frame = frame_begin(plan, &place);
   site->valid_for = frame->handle;
   site->mark = site->is_settled ? mark_for(site, frame, &place, base)
                                 : guess_for(frame, site, site->target, addr)->mark;
   site->is_plain = site->is_settled && is_at_fixed_place(site, plan);
}

void local_site_renew(Addr cfa_base, Addr base, Site *site) {
   stats.site_calls++;
   if (LIKELY(site->is_plain))
      renew_plain_site(site, cfa_base + site->rule.cfa_offset);
   else
      renew_any_site(cfa_base, base, site);
}

static Cell *cell_with_both(const Cell *cell, const Choice *choice) {
   Cell both = *cell;
   if (choice->own->is_realigned != choice->below->is_realigned)
      return cell->plan->whole;
   both.start =
      choice->own->start - (Int)(choice->candidates.own.start - choice->candidates.below.start);
   both.end = choice->own->end;
   both.limit = choice->own->limit;
   return add_cell(both);
}

/* In unoptimised code, an index from the very start of an array is for that array or, with a folded
   bias, for another variable. It is never for a gap. */
static Bool names_array_unless_folded(const Site *site, const FramePlan *plan,
                                      const Choice *choice) {
   return site->may_hide_bias && !site->is_loose && !plan->info->compilation.is_optimised &&
          choice->own && choice->own->variable->is_array &&
          choice->candidates.constant == choice->candidates.own.start;
}

/* Whether the access lies under the frame, in what the function's callees overwrite. */
static Bool is_below_frame(FramePlan *plan, const FramePlace *place, Addr addr) {
   Activation activation;
   return (Long)(addr - place->origin) < plan->cells->start &&
          !plan->shape->prologue.is_realigned && !has_red_zone(plan) &&
          find_activation(place->cfa - 2 * sizeof(Addr), &activation) &&
          addr < activation.stack_pointer;
}

/* For a first access that lies in no cell, but among the locals. If no unnamed object can lie
   there, this is the variable that it has strayed from; else NULL. */
static Cell *cell_strayed_from(FramePlan *plan, const FramePlace *place, const Choice *choice,
                               Addr first_access) {
   Long offset = (Long)(first_access - place->origin);
   if (is_below_frame(plan, place, first_access))
      return choice->own ? choice->own : plan->cells;
   if (!plan->info->compilation.is_optimised || plan->shape->prologue.is_realigned)
      return NULL;
   Gap gap = gap_around(plan, offset);
   if (plan->canary.size && offset < plan->canary.offset)
      gap.end = VG_MIN(gap.end, plan->canary.offset);
   if (!choice->own || !is_unused(plan, gap.start, gap.end) ||
       variable_at(plan->variables, offset, 0))
      return NULL;
   /* The variable below may turn out to share its place with a longer temporary. */
   return gap.below && offset < gap.below->limit ? (Cell *)gap.below : choice->own;
}

/* Clang can lose the place of an object that only a loop names, by an address that the loop's first
   index carries out of the variable next to it. */
static Bool may_walk_unnamed(const Site *site, const Choice *choice) {
   const Candidates *candidates = &choice->candidates;
   return site->is_indexed && choice->own && choice->own->plan->info->compilation.is_optimised &&
          (candidates->constant != candidates->own.start || candidates->is_own_scalar) &&
          is_in_loop(site->ip);
}

static Cell *cell_elsewhere(const Local *guess, const Choice *choice, Addr first_access) {
   const Site *site = guess->guessing_site;
   FramePlan *plan = guess->cell->plan;
   const FramePlace *place = &guess->frame->place;
   Cell *hit = cell_at(plan, place, first_access, choice->ip);
   Long offset = (Long)(first_access - place->origin);
   Bool is_among_locals = offset < plan->whole->end && !is_in_canary(plan, offset);
   Cell *left = is_among_locals && !hit && !site->is_loose && !may_walk_unnamed(site, choice)
                   ? cell_strayed_from(plan, place, choice, first_access)
                   : NULL;
   if (left)
      return left;
   if (is_among_locals && !hit && !choice->own)
      return cell_for_unnamed(site, plan, (Long)(guess->named_at - place->origin), offset);
   if (!hit && names_array_unless_folded(site, plan, choice))
      return choice->own;
   if (is_among_locals)
      return hit && !may_serve_several(site, plan) ? hit : plan->whole;
   return hit ? hit : guess->cell;
}

static Cell *cell_meant(const Local *guess, Addr first_access) {
   const Site *site = guess->guessing_site;
   FramePlan *plan = guess->cell->plan;
   Choice choice = choice_at(site, plan, &guess->frame->place, guess->named_at);
   Bool is_shared = may_serve_several(site, plan);
   switch (binding_for(&choice.candidates, first_access)) {
   case BIND_OWN:
      return is_shared && choice.below ? cell_with_both(choice.own, &choice) : choice.own;
   case BIND_BELOW:
      return is_shared ? plan->whole : choice.below;
   default:
      return cell_elsewhere(guess, &choice, first_access);
   }
}

void local_bind(Mark mark, Addr first_access) {
   Local *guess = local_with_id(info_of(mark)->detail);
   Site *site = guess->guessing_site;
   if (!site->is_settled)
      settle_on_cell(site, cell_meant(guess, first_access));
   Bool has_ended = guess->has_ended && guess->cell == site->target;
   guess->cell = site->target;
   guess->guessing_site = NULL;
   close_guess(mark, range_of_cell(guess->cell, &guess->frame->place), guess->cell->id);
   if (has_ended)
      end_local_early(guess);
   else
      vacate_if_empty(guess);
}
