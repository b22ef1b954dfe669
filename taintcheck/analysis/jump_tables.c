/* A jump table is any constant address that the function names, and whose entries lead to the
   function's own instructions. The entries are distances from the table, or whole addresses. A jump
   uses the table that was named just before it. If there is none, it may use any. */
#include "analysis/jump_tables.h"

#include "amd64/opcodes.h"
#include "base/peek.h"
#include "base/search.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

typedef struct {
   Addr start;
   UInt entry_size; /* 0 for the address of a single label, as in `p = &&label` */
   UInt first_target, target_count;
} JumpTable;

typedef struct {
   Analysis *analysis;
   JumpTable *tables; /* sorted */
   UInt table_count;
   XArray *targets; /* each a Step * */
} Search;

static Bool is_indirect_jump(const Instruction *found) {
   return is_jump(found) && !is_direct_jump(found);
}

static Addr constant_named_by(const Step *step) {
   const Instruction *found = &step->instruction;
   if (found->opcode == OP_LEA && found->address.base == RIP)
      return relative_address(found, step->ip);
   if (found->has_memory && found->address.base == NO_REGISTER)
      return found->address.index == NO_REGISTER ? 0 : (Addr)found->address.displacement;
   return found->opcode == OP_SET_REGISTER || found->opcode == OP_STORE_CONSTANT ? found->constant
                                                                                 : 0;
}

static Step *label_at(const Analysis *analysis, Addr ip) {
   Step *step = ip == analysis->shape->start ? NULL : step_at(analysis, ip);
   return step && step->ip == ip ? step : NULL;
}

/* 0 if the entry cannot be read. */
static Addr entry_of_table(const JumpTable *table, UInt index) {
   Int distance = 0;
   Addr target = 0, entry = table->start + (SizeT)index * table->entry_size;
   if (table->entry_size == sizeof target)
      return read_word(entry, &target) ? target : 0;
   return peek(entry, &distance, sizeof distance) ? table->start + distance : 0;
}

/* An entry may also lead to a part that has not been read, or just past the function's end for a
   case that cannot happen. Neither ends the table. */
static Bool is_plausible_target(const Analysis *analysis, Addr ip) {
   if (label_at(analysis, ip) || (ip && step_at(analysis, ip - 1) && !step_at(analysis, ip)))
      return True;
   const FunctionShape *part = ip && !step_at(analysis, ip) ? function_at(ip) : NULL;
   return part && part->is_fragment && analysis->info && object_at(ip) == analysis->object &&
          function_info_at(analysis->object, ip) == analysis->info;
}

static Bool is_table(const Analysis *analysis, JumpTable *table) {
   if (label_at(analysis, table->start))
      return True;
   if (!analysis->object || object_at(table->start) != analysis->object)
      return False;
   for (table->entry_size = sizeof(Int); table->entry_size <= sizeof(Addr); table->entry_size *= 2)
      if (is_plausible_target(analysis, entry_of_table(table, 0)))
         return True;
   return False;
}

static Int compare_tables(const void *one, const void *other) {
   Addr first = ((const JumpTable *)one)->start, second = ((const JumpTable *)other)->start;
   return (first > second) - (first < second);
}

static void find_tables(Search *search) {
   XArray *found = new_list(sizeof(JumpTable));
   FOR_EACH_STEP(step, search->analysis) {
      JumpTable table = {.start = constant_named_by(step)};
      if (table.start && is_table(search->analysis, &table))
         VG_(addToXA)(found, &table);
   }
   UInt count = 0;
   search->tables = items_of_list(found, sizeof(JumpTable), &count);
   VG_(ssort)(search->tables, count, sizeof(JumpTable), compare_tables);
   for (UInt index = 0; index < count; index++)
      if (!index || search->tables[index].start != search->tables[index - 1].start)
         search->tables[search->table_count++] = search->tables[index];
}

static void read_targets(Search *search, JumpTable *table, Addr limit) {
   table->first_target = VG_(sizeXA)(search->targets);
   UInt room = table->entry_size ? VG_MIN((limit - table->start) / table->entry_size, 1U << 16) : 1;
   for (UInt index = 0; index < room; index++) {
      Addr ip = table->entry_size ? entry_of_table(table, index) : table->start;
      Step *target = label_at(search->analysis, ip);
      if (target)
         VG_(addToXA)(search->targets, &target);
      else if (!is_plausible_target(search->analysis, ip))
         break;
      else if (!step_at(search->analysis, ip - 1))
         search->analysis->is_understood = False;
   }
   table->target_count = VG_(sizeXA)(search->targets) - table->first_target;
}

static const JumpTable *table_named_before(const Search *search, const Step *jump) {
   enum { REACH = 8 };
   for (const Step *step = jump; step >= search->analysis->steps && jump - step < REACH; step--) {
      if (step != jump && leaves_straight_line(&step->instruction))
         break;
      Addr named = constant_named_by(step);
      const JumpTable *tables = search->tables;
      UInt place = COUNT_LEADING(index, search->table_count, tables[index].start < named);
      if (place < search->table_count && tables[place].start == named)
         return tables[place].entry_size ? &tables[place] : NULL;
      if (step->is_label)
         break;
   }
   return NULL;
}

static Bool has_left_frame(const Step *jump) {
   FrameRule rule;
   return frame_rule_at(jump->ip, &rule) && rule.cfa_kind == CFA_FROM_RSP &&
          rule.cfa_offset == sizeof(Addr);
}

/* Returns whether it may stay in the function. */
static Bool link_jump(const Search *search, Step *jump, XArray *links) {
   /* An interpreter has as many jumps as targets. */
   enum { LINKS_PER_STEP = 8, SPARE_LINKS = 4096 };
   const JumpTable *table = table_named_before(search, jump);
   Word first = table ? table->first_target : 0;
   Word count = table ? table->target_count : VG_(sizeXA)(search->targets);
   if (!count && has_left_frame(jump))
      return False;
   if (!count || VG_(sizeXA)(links) + count >
                    (Word)search->analysis->step_count * LINKS_PER_STEP + SPARE_LINKS) {
      search->analysis->is_understood = False;
      return True;
   }
   for (Word index = first; index < first + count; index++) {
      Link link = {jump, *(Step **)VG_(indexXA)(search->targets, index), EDGE_JUMPS};
      VG_(addToXA)(links, &link);
   }
   return True;
}

Bool link_indirect_jumps(Analysis *analysis, XArray *links) {
   Step *jump = analysis->steps;
   while (jump < end_of_steps(analysis) && !is_indirect_jump(&jump->instruction))
      jump++;
   if (jump == end_of_steps(analysis))
      return False;
   Search search = {.analysis = analysis, .targets = new_list(sizeof(Step *))};
   find_tables(&search);
   for (UInt index = 0; index < search.table_count; index++)
      read_targets(&search, &search.tables[index],
                   index + 1 < search.table_count ? search.tables[index + 1].start : ~0UL);
   Bool may_stay = False;
   for (; jump < end_of_steps(analysis); jump++)
      if (is_indirect_jump(&jump->instruction))
         may_stay |= link_jump(&search, jump, links);
   VG_(free)(search.tables);
   VG_(deleteXA)(search.targets);
   return may_stay;
}
