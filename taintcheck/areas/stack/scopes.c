/* Acts on the ends that life_ends.c keeps, and describes every early end for a report. */
#include "areas/stack/scopes.h"

#include "analysis/idioms.h"
#include "areas/stack/frames.h"
#include "areas/stack/stack.h"
#include "areas/stack/vacancies.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

Bool is_ended_by(const Cell *cell, const LifeEnd *end) {
   if (end->kind == ENDS_BLOCKS)
      return cell->variable && cell->variable->scope_count && !is_in_scope(cell->variable, end->ip);
   return cell->is_unnamed && !cell->variable && cell->offset == end->offset;
}

void reach_life_end(Addr frame_pointer, LifeEnd *end) {
   if (UNLIKELY(end->kind == MAY_END_TEMPORARY))
      decide_by_callee(end);
   Frame *frame = frame_at(frame_pointer + FRAME_POINTER_OFFSET);
   if (!frame || frame->plan != end->plan || end->kind > ENDS_TEMPORARY)
      return;
   for (Local *local = frame->fixed, *next = NULL; local; local = next) {
      next = local->next;
      if (is_ended_by(local->cell, end)) {
         local->cell->ended_at = end->ip;
         end_local_early(local);
      }
   }
}

static UInt line_in(const HChar *file, Addr ip) {
   const HChar *path = NULL;
   UInt line = 0;
   if (!file || !VG_(get_filename_linenum)(VG_(current_DiEpoch)(), ip, &path, NULL, &line))
      return 0;
   const HChar *slash = VG_(strrchr)(path, '/');
   return VG_(strcmp)(slash ? slash + 1 : path, file) == 0 ? line : 0;
}

/* The closing brace may have no code, so this can be the line of the last statement. */
static UInt last_line_of_block(const Variable *variable) {
   UInt last = 0;
   for (UInt index = 0; index < variable->scope_count; index++) {
      const TableScope *scope = &variable->scopes[index];
      for (Addr ip = scope->start + variable->bias; ip < scope->end + variable->bias; ip++)
         last = VG_MAX(last, line_in(variable->declaration.file, ip));
   }
   return last;
}

/* Unoptimised Clang may form the address early, and count that to an earlier line. In optimised
   code the cell's instruction is in the inlined destructor, and the temporary's line is its
   caller's. */
static void describe_temporary(const Cell *cell, Addr destroyed_at, AreaFacts *facts) {
   const FramePlan *plan = cell->plan;
   const HChar *path = NULL;
   facts->noun = "temporary";
   facts->range.size = 0;
   facts->ending = "It was destroyed";
   if (plan->info->compilation.is_optimised) {
      find_outermost_call(plan->object, destroyed_at, &facts->declaration);
      facts->ending_line = facts->declaration.line;
      return;
   }
   if (!VG_(get_filename_linenum)(VG_(current_DiEpoch)(), next_call(plan->shape, cell->ip), &path,
                                  NULL, &facts->declaration.line))
      return;
   const HChar *slash = VG_(strrchr)(path, '/');
   facts->declaration.file = VG_(strdup)("taintcheck.temporary", slash ? slash + 1 : path);
   facts->ending_line = line_in(facts->declaration.file, destroyed_at - 1);
}

/* Clang puts a variable's destructor just after its block, where it looks like a temporary's. */
static const Variable *variable_destroyed_at(const Cell *cell, Addr destructor) {
   const Cell *named = function_has(cell->plan->info, CLEANS_UP_OUTSIDE)
                          ? variable_cell_at(cell->plan, cell->offset, destructor - 1)
                          : NULL;
   return named && named->offset == cell->offset ? named->variable : NULL;
}

static void describe_early_end(const Cell *cell, Addr ended_at, AreaFacts *facts) {
   const Variable *variable =
      cell->variable ? cell->variable : variable_destroyed_at(cell, ended_at);
   if (!variable) {
      describe_temporary(cell, ended_at, facts);
      return;
   }
   if (!cell->variable) {
      facts->noun = "local variable";
      facts->declaration = variable->declaration;
      facts->range.size = variable->size;
   }
   facts->ending = "Its scope ended";
   facts->ending_line = last_line_of_block(variable);
}

void survey_early_end(Pointer pointer, Scene *scene) {
   AreaFacts *own = &scene->own;
   const Cell *cell = own->kind == AREA_LOCAL ? cell_of_local(own->mark) : NULL;
   Activation activation;
   if (cell && !own->is_dead && is_vacant(own->mark)) {
      own->is_dead = True;
      own->has_range = False;
      describe_early_end(cell, cell->ip, own);
      scene->there = (AreaFacts){.kind = AREA_NONE};
   } else if (cell && own->is_dead && cell->ended_at &&
              find_activation(pointer.addr, &activation) &&
              function_at(activation.ip) == cell->plan->shape) {
      describe_early_end(cell, cell->ended_at, own);
   }
}
