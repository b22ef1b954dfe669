/* Prints one function's analysis. */
#include "analysis/printing.h"

#include "analysis/lifetimes.h"
#include "analysis/liveness.h"
#include "analysis/model.h"

#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"

static const HChar *const register_names[] = {"rax", "rcx", "rdx", "rbx", "rsp", "rbp",
                                              "rsi", "rdi", "r8",  "r9",  "r10", "r11",
                                              "r12", "r13", "r14", "r15"};

static Addr in_file(const Analysis *analysis, Addr ip) {
   return ip - (analysis->object ? analysis->object->bias : 0);
}

static void print_registers(const Analysis *analysis, const Block *block) {
   const FunctionShape *part = function_at(block->first->ip);
   Range code = part ? (Range){part->start, part->end - part->start} : (Range){0, 0};
   LiveSet live = live_at(block->first->ip, &(CodeAhead){code, code, NULL}, ALL_REGISTERS);
   HeldRegisters held = held_before(analysis, block->first);
   VG_(umsg)("      dead:");
   for (UInt reg = 0; reg <= R15; reg++)
      if (!(live >> reg & 1))
         VG_(umsg)(" %s", register_names[reg]);
   VG_(umsg)("; holds:");
   for (UInt reg = 0; reg <= R15; reg++)
      if (held.of[reg].kind != HOLDS_NO_PLACE)
         VG_(umsg)
   (" %s%c%d", register_names[reg], held.of[reg].kind == HOLDS_EXACT_PLACE ? '=' : '~',
    held.of[reg].low);
   VG_(umsg)("\n");
}

static void print_block(const Analysis *analysis, const Block *block) {
   VG_(umsg)
   ("   block %lx-%lx%s%s%s ->", in_file(analysis, block->first->ip),
    in_file(analysis, end_of_step(block->last)), block->loop ? ", in a loop" : "",
    block->is_landing_pad ? ", a landing pad" : "", block->is_reached ? "" : ", never reached");
   FOR_EACH_EXIT(edge, block) {
      VG_(umsg)
      (" %lx%s", in_file(analysis, analysis->blocks[edge->to].first->ip),
       edge->kind == EDGE_THROWS ? " (throws)" : "");
   }
   VG_(umsg)("\n");
   print_registers(analysis, block);
}

static void print_place(const Analysis *analysis, const HChar *name, Long start, Long end) {
   UInt kinds = kinds_of_use(analysis->shape, start, end);
   VG_(umsg)
   ("   %s at %lld, of size %lld:%s%s%s%s%s\n", name, start, end - start,
    kinds & USE_WRITES ? " written" : "", kinds & USE_READS ? " read" : "",
    kinds & USE_TAKES_ADDRESS ? " addressed" : "", kinds & USE_ESCAPES ? " escapes" : "",
    kinds && !may_be_used_unwritten(analysis->shape, start, end) ? ", always written first" : "");
}

static void print_places(const Analysis *analysis) {
   const FrameVariables *variables = analysis->variables;
   for (const Placed *next = variables->all; next < variables->all + variables->count; next++)
      if (!next->is_realigned)
         print_place(analysis, next->variable->declaration.name, next->offset, next->end);
   for (const FrameUse *use = analysis->uses; use < analysis->uses + analysis->use_count; use++)
      if ((use == analysis->uses || use[-1].offset != use->offset) &&
          !variable_at(variables, use->offset, 0))
         print_place(analysis, "(unnamed)", use->offset, (Long)use->offset + VG_MAX(use->size, 1));
}

static void print_ends(const Analysis *analysis) {
   SlotEnds *found = find_slot_ends(analysis->shape);
   const SlotEnd *ends = first_end_in(found);
   for (const SlotEnd *end = ends; end < ends + found->end_count; end++) {
      Addr place = in_file(analysis, end->ip);
      for (UInt index = 0; index < found->slot_count; index++)
         if (end->slots >> index & 1)
            VG_(umsg)("   the slot at %d is empty at %lx\n", found->slots[index].start, place);
   }
   VG_(free)(found);
}

void print_analysis(const FunctionShape *function, const HChar *name) {
   Analysis *analysis = analysis_of(function);
   VG_(umsg)
   ("Analysis of %s: %u instructions in %u part%s%s\n", name, analysis->step_count,
    analysis->part_count, analysis->part_count == 1 ? "" : "s",
    analysis->is_understood ? "" : "; some of its paths are not known");
   for (UInt index = 0; index < analysis->block_count; index++)
      print_block(analysis, &analysis->blocks[index]);
   print_places(analysis);
   print_ends(analysis);
}
