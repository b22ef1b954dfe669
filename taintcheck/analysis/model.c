/* Makes a function's analysis when it is first asked for, and keeps the latest ones. Questions
   about one function come in a row, while it is translated, so a small store is enough. */
#include "analysis/model.h"

#include "analysis/answers.h"
#include "base/search.h"
#include "base/stats.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_wordfm.h"

enum { MOST_KEPT = 64, LEAST_KEPT = 4, MOST_STEPS_KEPT = 100000 };

Range (*reuse_or_answer)(const FunctionShape *function, AnswerKind kind, Answerer answerer);

static Analysis *kept[MOST_KEPT];
static UInt kept_count;
static SizeT steps_kept;
static ULong questions;

void *new_items(SizeT count, SizeT item_size) {
   return VG_(calloc)("taintcheck.analysis", count + 1, item_size);
}

XArray *new_list(SizeT item_size) {
   return VG_(newXA)(VG_(malloc), "taintcheck.analysis", VG_(free), (Word)item_size);
}

void *items_of_list(XArray *list, SizeT item_size, UInt *count) {
   *count = VG_(sizeXA)(list);
   void *items = VG_(malloc)("taintcheck.analysis", *count * item_size + 1);
   if (*count)
      VG_(memcpy)(items, VG_(indexXA)(list, 0), *count * item_size);
   VG_(deleteXA)(list);
   return items;
}

static void drop(Analysis *analysis) {
   void *arrays[] = {analysis->steps, analysis->blocks, analysis->exits,    analysis->entries,
                     analysis->order, analysis->uses,   analysis->lifetimes};
   for (UInt index = 0; index < sizeof arrays / sizeof *arrays; index++)
      if (arrays[index])
         VG_(free)(arrays[index]);
   if (analysis->spills)
      VG_(deleteFM)(analysis->spills, NULL, (void (*)(UWord))(void (*)(void))VG_(free));
   analysis->shape->analysis = NULL;
   steps_kept -= analysis->step_count;
   VG_(free)(analysis);
}

static void make_room(void) {
   while (kept_count == MOST_KEPT || (kept_count > LEAST_KEPT && steps_kept > MOST_STEPS_KEPT)) {
      UInt oldest = 0;
      for (UInt index = 1; index < kept_count; index++)
         if (kept[index]->last_asked < kept[oldest]->last_asked)
            oldest = index;
      drop(kept[oldest]);
      kept[oldest] = kept[--kept_count];
   }
}

static Analysis *find_or_read(FunctionShape *part) {
   Object *object = object_at(part->start);
   const FunctionInfo *info = object ? function_info_at(object, part->start) : NULL;
   FunctionShape *entry = info ? function_at(info->entry) : NULL;
   entry = entry ? entry : part;
   if (entry->analysis)
      return entry->analysis;
   make_room();
   Analysis *analysis = new_items(0, sizeof *analysis);
   *analysis = (Analysis){.shape = entry, .object = object, .info = info, .is_understood = True};
   read_steps(analysis);
   steps_kept += analysis->step_count;
   return entry->analysis = kept[kept_count++] = analysis;
}

Analysis *code_of(const FunctionShape *function) {
   Analysis *analysis =
      function->analysis ? function->analysis : find_or_read((FunctionShape *)function);
   analysis->last_asked = ++questions;
   return analysis;
}

static void mark_stretches(const Analysis *analysis) {
   const FunctionInfo *info = analysis->info;
   for (UInt index = 0; index < info->variable_count + info->vague_count; index++) {
      const Variable *variable = &info->variables[index];
      for (const TableScope *scope = variable->scopes;
           scope < variable->scopes + variable->scope_count; scope++) {
         step_from(analysis, scope->start + info->bias)->starts_stretch = True;
         step_from(analysis, scope->end + info->bias)->follows_stretch = True;
      }
   }
   for (const TableScope *call = info->inlined; call < info->inlined + info->inlined_count; call++)
      for (Step *step = step_from(analysis, call->start + info->bias);
           step < end_of_steps(analysis) && step->ip < call->end + info->bias; step++)
         step->is_inlined = True;
}

Analysis *analysis_of(const FunctionShape *function) {
   Analysis *analysis = code_of(function);
   if (!analysis->blocks) {
      stats.functions_analysed++;
      analysis->variables = variables_of(analysis->shape, analysis->info);
      if (analysis->info && !analysis->info->compilation.is_optimised)
         mark_stretches(analysis);
      build_graph(analysis);
      order_blocks(analysis);
      follow_addresses(analysis);
   }
   return analysis;
}

Step *step_from(const Analysis *analysis, Addr ip) {
   return analysis->steps +
          COUNT_LEADING(index, analysis->step_count, analysis->steps[index].ip < ip);
}

Step *step_at(const Analysis *analysis, Addr ip) {
   Step *after = step_from(analysis, ip + 1);
   return after > analysis->steps && ip < end_of_step(after - 1) ? after - 1 : NULL;
}
