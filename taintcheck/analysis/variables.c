/* Brings DWARF's variables, which count from various registers, to the frame's origin, and indexes
   them. A long function may have thousands of blocks whose variables all share one slot. */
#include "analysis/variables.h"

#include "base/search.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

/* One stretch of code in which a variable is in scope. They are sorted by slot and then by start.
 */
typedef struct Tenancy {
   const SharedSlot *slot;
   Addr start, end;
   const Placed *placed;
   UInt enclosing; /* counting from 1: the last earlier one of the slot that ends later; or 0 */
} Tenancy;

static Bool place(const FunctionShape *shape, Placed *placed) {
   const Variable *variable = placed->variable;
   Bool is_origin_rbp = shape->has_cfa_behind_rbp;
   placed->offset = variable->offset;
   if (variable->size == 0 || variable->size > LARGEST_OFFSET || placed->offset > LARGEST_OFFSET ||
       placed->offset < -LARGEST_OFFSET)
      return False;
   switch (variable->base) {
   case BASE_CFA:
      return !is_origin_rbp;
   case BASE_RBP:
      placed->offset -= is_origin_rbp ? 0 : FRAME_POINTER_OFFSET;
      return shape->uses_frame_pointer;
   default:
      placed->is_realigned = shape->prologue.is_realigned;
      placed->offset -= (Int)shape->body_offset;
      return shape->prologue.is_realigned ? shape->prologue.alignment && !is_origin_rbp
                                          : shape->body_offset != 0;
   }
}

static Int compare_placed(const void *first, const void *second) {
   const Placed *one = first, *other = second;
   if (one->is_realigned != other->is_realigned)
      return one->is_realigned - other->is_realigned;
   if (one->offset != other->offset)
      return one->offset < other->offset ? -1 : 1;
   return (one->variable > other->variable) - (one->variable < other->variable);
}

static void place_all(FrameVariables *variables, const FunctionShape *shape,
                      const FunctionInfo *info) {
   UInt described = info->variable_count + info->vague_count;
   Placed *all = VG_(malloc)("taintcheck.variables", described * sizeof *all);
   for (UInt index = 0; index < described; index++) {
      Placed placed = {.variable = &info->variables[index],
                       .is_vague = index >= info->variable_count};
      if (!place(shape, &placed))
         continue;
      placed.end = placed.offset + (Int)placed.variable->size;
      all[variables->count++] = placed;
   }
   VG_(ssort)(all, variables->count, sizeof *all, compare_placed);
   variables->all = all;
}

static void find_slots(FrameVariables *variables) {
   SharedSlot *slots = VG_(malloc)("taintcheck.variables", variables->count * sizeof *slots + 1);
   SharedSlot *slot = NULL;
   for (const Placed *next = variables->all; next < variables->all + variables->count; next++) {
      if (!slot || next->offset >= slot->end || next->is_realigned != slot->is_realigned) {
         slot = &slots[variables->slot_count++];
         *slot = (SharedSlot){next->offset, next->end, next->is_realigned, next, next, next};
      }
      slot->last = next;
      slot->longest = next->end > slot->end ? next : slot->longest;
      slot->end = slot->longest->end;
   }
   variables->slots = slots;
}

static Int compare_tenancies(const void *first, const void *second) {
   const Tenancy *one = first, *other = second;
   if (one->slot != other->slot)
      return one->slot < other->slot ? -1 : 1;
   return (one->start > other->start) - (one->start < other->start);
}

static void add_tenancies(FrameVariables *variables, const SharedSlot *slot, const Placed *placed) {
   const Variable *variable = placed->variable;
   if (!variable->scope_count)
      variables->tenancies[variables->tenancy_count++] =
         (Tenancy){slot, variable->scope_start, variable->scope_end, placed, 0};
   for (const TableScope *scope = variable->scopes;
        scope < variable->scopes + variable->scope_count; scope++)
      variables->tenancies[variables->tenancy_count++] =
         (Tenancy){slot, scope->start + variable->bias, scope->end + variable->bias, placed, 0};
}

/* A slot with a single variable needs none. */
static void find_tenancies(FrameVariables *variables) {
   const SharedSlot *end = variables->slots + variables->slot_count;
   SizeT most = 1;
   for (const SharedSlot *slot = variables->slots; slot < end; slot++)
      for (const Placed *next = slot->first; slot->first < slot->last && next <= slot->last; next++)
         most += VG_MAX(next->variable->scope_count, 1);
   Tenancy *all = variables->tenancies = VG_(malloc)("taintcheck.variables", most * sizeof *all);
   for (const SharedSlot *slot = variables->slots; slot < end; slot++)
      for (const Placed *next = slot->first; slot->first < slot->last && next <= slot->last; next++)
         add_tenancies(variables, slot, next);
   VG_(ssort)(all, variables->tenancy_count, sizeof *all, compare_tenancies);
   for (UInt index = 1; index < variables->tenancy_count; index++) {
      UInt earlier = all[index - 1].slot == all[index].slot ? index : 0;
      while (earlier && all[earlier - 1].end <= all[index].end)
         earlier = all[earlier - 1].enclosing;
      all[index].enclosing = earlier;
   }
}

const FrameVariables *variables_of(FunctionShape *shape, const FunctionInfo *info) {
   static const FrameVariables none;
   if (!info || !(info->variable_count + info->vague_count) || info->has_other_base ||
       shape->is_fragment)
      return &none;
   if (!shape->variables) {
      FrameVariables *variables = VG_(calloc)("taintcheck.variables", 1, sizeof *variables);
      place_all(variables, shape, info);
      find_slots(variables);
      find_tenancies(variables);
      shape->variables = variables;
   }
   return shape->variables;
}

const SharedSlot *slot_up_to(const FrameVariables *variables, Long offset, Bool is_realigned) {
   const SharedSlot *slots = variables->slots;
   UInt count = COUNT_LEADING(
      index, variables->slot_count,
      slots[index].is_realigned == is_realigned ? slots[index].start <= offset : is_realigned);
   return count && slots[count - 1].is_realigned == is_realigned ? &slots[count - 1] : NULL;
}

/* How many tenancies sort before one of that slot which starts after `ip`. */
static UInt tenancies_up_to(const FrameVariables *variables, const SharedSlot *slot, Addr ip) {
   Tenancy key = {.slot = slot, .start = ip};
   return COUNT_LEADING(index, variables->tenancy_count,
                        compare_tenancies(&variables->tenancies[index], &key) <= 0);
}

/* `position` counts tenancies from 1, and is the one that was returned last. */
const Placed *next_in_scope(const FrameVariables *variables, const SharedSlot *slot, Addr ip,
                            UInt *position) {
   if (slot->first == slot->last)
      return (*position)++ == 0 && is_in_scope(slot->first->variable, ip) ? slot->first : NULL;
   UInt next = *position ? *position - 1 : tenancies_up_to(variables, slot, ip);
   while (next && variables->tenancies[next - 1].slot == slot) {
      const Tenancy *tenancy = &variables->tenancies[next - 1];
      if (ip < tenancy->end) {
         *position = next;
         return tenancy->placed;
      }
      next = tenancy->enclosing;
   }
   return NULL;
}

static const Placed *better_for(Long offset, const Placed *best, const Placed *next) {
   if (offset < next->offset || offset >= next->end)
      return best;
   if (best && best->is_vague != next->is_vague)
      return best->is_vague ? next : best;
   return best && best < next ? best : next;
}

const Placed *variable_at(const FrameVariables *variables, Long offset, Addr ip) {
   const SharedSlot *slot = slot_up_to(variables, offset, False);
   const Placed *best = NULL;
   if (!slot || offset >= slot->end)
      return NULL;
   if (!ip) {
      best = better_for(offset, NULL, slot->longest);
      for (const Placed *next = slot->first; next <= slot->last && (!best || best->is_vague);
           next++)
         best = better_for(offset, best, next);
      return best;
   }
   UInt position = 0;
   for (const Placed *next = NULL; (next = next_in_scope(variables, slot, ip, &position));)
      best = better_for(offset, best, next);
   return best;
}
