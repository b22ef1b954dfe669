/* Decides which slots of an optimised function are watched, and notes for each step what DWARF and
   the uses of the frame say about their tenants. */
#include "analysis/tenants.h"

#include "amd64/opcodes.h"
#include "amd64/operands.h"
#include "analysis/callees.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

enum { MOST_TENANTS_OF_SLOT = 8, LONGEST_UNSIZED = 64 };

/* An inlined destructor of an object that DWARF does not describe. */
typedef struct {
   Int start, end;
   const TableNote *note; /* its NOTE_OBJECT */
} Temporary;

typedef struct {
   const Analysis *analysis;
   Lifetimes *lifetimes;
   const Temporary *temporaries; /* sorted */
   UInt temporary_count;
} Search;

UInt register_of_note(const TableNote *note) {
   static const UChar lowest[] = {RAX, RDX, RCX, RBX, RSI, RDI, RBP, RSP};
   return note->reg < sizeof lowest ? lowest[note->reg]
          : note->reg <= R15        ? note->reg
                                    : NO_REGISTER;
}

Bool offset_of_note(const Analysis *analysis, const TableNote *note, Long *offset) {
   const FunctionShape *shape = analysis->shape;
   *offset = note->number;
   if (note->base == FROM_CFA)
      return True;
   *offset -= note->base == FROM_RBP ? FRAME_POINTER_OFFSET : (Long)shape->body_offset;
   return note->base == FROM_RBP ? shape->uses_frame_pointer
                                 : note->base == FROM_RSP && shape->body_offset;
}

static Bool is_tenant(const Analysis *analysis, const Placed *placed) {
   return !placed->is_vague || function_has(analysis->info, LISTS_OWN_MEMORY);
}

/* For a register that DWARF says is in use at `ip`. Any way there then shows its value; and a call
   on the way has left it alone, unless results come back in it. */
static Bool find_place_in(const Analysis *analysis, Addr ip, UInt reg, Long *offset) {
   enum { FARTHEST = 32 };
   if (holds_place_at(analysis->shape, ip, reg, offset))
      return True;
   const Step *step = step_at(analysis, ip);
   for (UInt count = 0; step && count < FARTHEST && reg != RAX && reg != RDX; count++) {
      step = earlier_step(analysis, step);
      if (!step || registers_changed_by(&step->instruction) >> reg & 1)
         break;
      if (is_call(&step->instruction) && holds_place_at(analysis->shape, step->ip, reg, offset))
         return True;
   }
   return False;
}

static Bool find_object(const Analysis *analysis, const TableNote *note, Long *offset) {
   Addr ip = note->start + analysis->info->bias;
   UInt reg = register_of_note(note);
   if (note->reg == NOTE_IN_NO_REGISTER
          ? !offset_of_note(analysis, note, offset)
          : reg == NO_REGISTER || !find_place_in(analysis, ip, reg, offset))
      return False;
   const SharedSlot *slot = slot_up_to(analysis->variables, *offset, False);
   const Placed *variable = variable_at(analysis->variables, *offset, ip);
   return *offset > -LARGEST_OFFSET && *offset < -(Long)analysis->shape->saved_bytes &&
          !(variable && !variable->is_vague) &&
          !(slot && *offset > slot->start && *offset < slot->end);
}

static Int compare_temporaries(const void *one, const void *other) {
   return ((const Temporary *)one)->start - ((const Temporary *)other)->start;
}

static void find_temporaries(Search *search) {
   const FunctionInfo *info = search->analysis->info;
   XArray *found = new_list(sizeof(Temporary));
   for (const TableNote *note = info->notes; note < info->notes + info->note_count; note++) {
      Long offset = 0;
      Int size = note->detail ? (Int)VG_MIN(note->detail, LARGEST_OFFSET) : LONGEST_UNSIZED;
      if (note->kind == NOTE_OBJECT && find_object(search->analysis, note, &offset))
         VG_(addToXA)(found, &(Temporary){offset, offset + size, note});
   }
   Temporary *sorted = items_of_list(found, sizeof(Temporary), &search->temporary_count);
   VG_(ssort)(sorted, search->temporary_count, sizeof *sorted, compare_temporaries);
   search->temporaries = sorted;
}

static void mark_inside(const Search *search, Addr start, Addr end, TenantSet tenant) {
   const Analysis *analysis = search->analysis;
   for (const Step *step = step_from(analysis, start + analysis->info->bias);
        step < end_of_steps(analysis) && step->ip < end + analysis->info->bias; step++)
      search->lifetimes->facts[step - analysis->steps].inside |= tenant;
}

/* For the slot that is being added. With `may_share`, it joins the tenant before it. */
static TenantSet add_tenant(Lifetimes *lifetimes, Tenant tenant, Bool may_share) {
   tenant.slot = lifetimes->slot_count;
   if (may_share && lifetimes->tenant_count) {
      Tenant *last = &lifetimes->tenants[lifetimes->tenant_count - 1];
      last->start = VG_MAX(last->start, tenant.start);
      last->end = VG_MIN(last->end, tenant.end);
   } else {
      lifetimes->tenants[lifetimes->tenant_count++] = tenant;
   }
   TenantSet bit = 1ULL << (lifetimes->tenant_count - 1) % MOST_TENANTS;
   lifetimes->tenants_of[tenant.slot] |= bit;
   return bit;
}

static void add_variables(const Search *search, const SharedSlot *slot) {
   Lifetimes *lifetimes = search->lifetimes;
   UInt count = 0;
   for (const Placed *next = slot->first; next <= slot->last; next++) {
      const Variable *variable = next->variable;
      if (!is_tenant(search->analysis, next))
         continue;
      Bool is_crowded =
         count >= MOST_TENANTS_OF_SLOT || lifetimes->tenant_count + 1 >= MOST_TENANTS;
      TenantSet bit = add_tenant(
         lifetimes, (Tenant){.variable = variable, .start = next->offset, .end = next->end},
         count++ && is_crowded);
      for (UInt index = 0; index < variable->scope_count; index++)
         mark_inside(search, variable->scopes[index].start, variable->scopes[index].end, bit);
   }
}

/* They all lie at one offset, and count as one tenant. */
static void add_temporaries(const Search *search, const Temporary *first, const Temporary *end,
                            WatchedSlot *slot) {
   const FunctionInfo *info = search->analysis->info;
   for (const Temporary *next = first; next < end; next++) {
      TenantSet bit = add_tenant(search->lifetimes,
                                 (Tenant){.start = next->start, .end = next->end}, next > first);
      search->lifetimes->temporaries |= bit;
      slot->end_of_temporary = VG_MAX(slot->end_of_temporary, next->end);
      for (const TableNote *note = next->note + 1;
           note < info->notes + info->note_count && note->kind == NOTE_DESTRUCTOR; note++)
         mark_inside(search, note->start, note->start + note->size, bit);
      if (!slot->destructor || next->note->start + info->bias < slot->destructor)
         slot->destructor = next->note->start + info->bias;
   }
}

/* Every variable in it must end before the function does. */
static Bool can_fall_empty(const Analysis *analysis, const SharedSlot *slot) {
   for (const Placed *next = slot->first; next <= slot->last; next++)
      if (is_tenant(analysis, next) &&
          (!next->variable->scope_count || next->variable->may_outlive_block))
         return False;
   return True;
}

/* `shared` is NULL for a slot with temporaries alone. What lies next starts at `limit`. */
static void add_slot(const Search *search, const SharedSlot *shared, const Temporary *first,
                     const Temporary *end, Int limit) {
   Lifetimes *lifetimes = search->lifetimes;
   Int start = shared ? shared->start : first->start;
   WatchedSlot slot = {
      .start = start, .end = shared ? shared->end : start, .end_of_temporary = start};
   if (lifetimes->tenant_count + 2 > MOST_TENANTS ||
       (shared && !can_fall_empty(search->analysis, shared)) ||
       !(kinds_of_use(search->analysis->shape, start, shared ? shared->end : first->end) &
         (USE_TAKES_ADDRESS | USE_ESCAPES)))
      return;
   if (shared)
      add_variables(search, shared);
   add_temporaries(search, first, end, &slot);
   slot.end_of_temporary = VG_MIN(slot.end_of_temporary, limit);
   slot.end = VG_MAX(slot.end, slot.end_of_temporary);
   if (lifetimes->tenants_of[lifetimes->slot_count])
      lifetimes->slots[lifetimes->slot_count++] = slot;
}

/* Goes up through the variables' slots and the temporaries together. */
static void add_slots(const Search *search) {
   const FrameVariables *variables = search->analysis->variables;
   const SharedSlot *slot = variables->slots, *last_slot = slot + variables->slot_count;
   const Temporary *next = search->temporaries, *last = next + search->temporary_count;
   while (slot < last_slot || next < last) {
      const SharedSlot *shared =
         slot < last_slot && (next == last || slot->start <= next->start) ? slot++ : NULL;
      const Temporary *first = next;
      while (next < last && next->start == (shared ? shared->start : first->start))
         next++;
      Int limit = -(Int)search->analysis->shape->saved_bytes;
      limit = slot < last_slot ? VG_MIN(limit, slot->start) : limit;
      add_slot(search, shared, first, next, next < last ? VG_MIN(limit, next->start) : limit);
   }
}

/* An object that is made there may read parts of itself that nothing has written. A string must
   have been written, so passing one starts no life. */
static Bool may_pass_new_object(const FrameUse *use, const WatchedSlot *slot) {
   if (!use->is_exact || use->reg != RDI)
      return use->is_exact && use->offset == slot->start;
   const FunctionInfo *callee = use->kinds & USE_PASSES_ADDRESS ? callee_of(use->ip) : NULL;
   return use->offset == slot->start || !callee || !callee->takes_string;
}

static void note_use(const Search *search, const FrameUse *use, UInt slot) {
   const Analysis *analysis = search->analysis;
   const Lifetimes *lifetimes = search->lifetimes;
   StepFacts *facts = &search->lifetimes->facts[step_at(analysis, use->ip) - analysis->steps];
   TenantSet all = lifetimes->tenants_of[slot];
   facts->touches |= use->kinds == USE_TAKES_ADDRESS ? 0 : all;
   facts->fills |= use->kinds & USE_WRITES ? all : 0;
   if (!(use->kinds & USE_ESCAPES))
      return;
   facts->hands_on |= all;
   if (!may_pass_new_object(use, &lifetimes->slots[slot]))
      return;
   facts->fills |= all & lifetimes->temporaries;
   for (UInt index = 0; function_has(analysis->info, MERGES_COPIES) && index < MOST_TENANTS;
        index++)
      if (all >> index & 1 && lifetimes->tenants[index].variable &&
          !lifetimes->tenants[index].variable->is_array &&
          lifetimes->tenants[index].variable->size > sizeof(Addr))
         facts->fills |= 1ULL << index;
}

static void note_uses(const Search *search) {
   const Analysis *analysis = search->analysis;
   const Lifetimes *lifetimes = search->lifetimes;
   UInt first = 0;
   for (const FrameUse *use = analysis->uses; use < analysis->uses + analysis->use_count; use++) {
      while (first < lifetimes->slot_count && lifetimes->slots[first].end <= use->offset)
         first++;
      Long end = (Long)use->last_offset + VG_MAX(use->size, 1);
      for (UInt slot = first; slot < lifetimes->slot_count && lifetimes->slots[slot].start < end;
           slot++)
         note_use(search, use, slot);
   }
}

static void read_notes(const Search *search) {
   const Analysis *analysis = search->analysis;
   const FunctionInfo *info = analysis->info;
   for (UInt index = 0; index < info->note_count; index++) {
      const TableNote *note = &info->notes[index];
      Addr start = note->start + info->bias;
      const Step *step = step_from(analysis, start);
      if (step == end_of_steps(analysis))
         continue;
      StepFacts *facts = &search->lifetimes->facts[step - analysis->steps];
      if (note->kind == NOTE_STATEMENT && step->ip == start) {
         facts->first_statement = facts->statement_count ? facts->first_statement : index;
         facts->statement_count = index + 1 - facts->first_statement;
      }
      if (note->kind != NOTE_INLINED && note->kind != NOTE_CLEAN_UP)
         continue;
      search->lifetimes->enclosing[index] = facts->inlined;
      for (; step < end_of_steps(analysis) && step->ip < start + note->size; step++, facts++)
         facts->inlined = index + 1;
   }
}

static Bool may_have_tenants(const Analysis *analysis) {
   return analysis->is_understood && function_has(analysis->info, KEEPS_CALLS_IN_SCOPE) &&
          !analysis->info->has_other_base && !analysis->shape->prologue.is_realigned &&
          !analysis->shape->is_fragment;
}

Lifetimes *find_tenants(const Analysis *analysis) {
   if (!may_have_tenants(analysis))
      return new_items(0, sizeof(Lifetimes));
   SizeT size = sizeof(Lifetimes) + analysis->step_count * sizeof(StepFacts);
   Search search = {analysis, new_items(0, size + analysis->info->note_count * sizeof(UInt)), NULL,
                    0};
   search.lifetimes->enclosing = (UInt *)((Addr)search.lifetimes + size);
   find_temporaries(&search);
   add_slots(&search);
   VG_(free)((void *)search.temporaries);
   if (search.lifetimes->slot_count) {
      note_uses(&search);
      read_notes(&search);
   }
   return search.lifetimes;
}
