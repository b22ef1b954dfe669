/* From -O2 on, GCC may keep one copy of the like ends of two blocks, and count it to either:

      if (c) { char a[8]; fill(a); use(a); } else use(b);         correct
      if (c) { char a[8]; fill(a); p = a; }  use(p);              faulty

   These can have the same code. They differ in the marks that GCC leaves in the line table where a
   statement starts. The mark of a statement that was merged away stays behind in its block, with no
   code. So the code after a block is taken for the block's own unless it starts a statement, and
   each mark at the block's end is explained: by a store, or by a pointer variable that has just
   been given the address. */
#include "amd64/opcodes.h"
#include "amd64/operands.h"
#include "analysis/tenants.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

enum { LONGEST_PATH = 48 };

/* Steps that run in a row, with no other way into them. */
typedef struct {
   const Step *steps[LONGEST_PATH];
   UInt count;
} Path;

typedef struct {
   const Analysis *analysis;
   const Tenant *tenant;
   const Step *before;
   Path end_of_block, start_of_tail; /* the first is in reverse */
   const Step *last_call;            /* of the block, just before its end; or NULL */
   Bool falls_through;               /* so that the marks of both lie at the tail's first step */
} Seam;

static const Step *only_step_before(const Analysis *analysis, const Step *step) {
   const Block *block = &analysis->blocks[step->block], *found = NULL;
   if (step != block->first)
      return step - 1;
   FOR_EACH_ENTRY(edge, block) {
      if (found && analysis->blocks[edge->from].is_reached)
         return NULL;
      found = analysis->blocks[edge->from].is_reached ? &analysis->blocks[edge->from] : found;
   }
   return found ? found->last : NULL;
}

static Bool find_end_of_block(Seam *seam, const Step *step) {
   Path *path = &seam->end_of_block;
   for (; step && !is_call(&step->instruction) && !is_conditional_jump(&step->instruction);
        step = only_step_before(seam->analysis, step)) {
      if (path->count == LONGEST_PATH)
         return False;
      path->steps[path->count++] = step;
   }
   seam->last_call = step && is_call(&step->instruction) ? step : NULL;
   /* After a branch, or a call that may throw, a whole basic block may have gone with its marks. */
   return !step || path->count > (path->count && is_jump(&path->steps[0]->instruction)) ||
          (seam->last_call && seam->analysis->blocks[step->block].exit_count == 1);
}

static Bool find_start_of_tail(Seam *seam, const Step *step) {
   const Analysis *analysis = seam->analysis;
   for (Path *path = &seam->start_of_tail; path->count < LONGEST_PATH;) {
      const Block *block = &analysis->blocks[step->block];
      path->steps[path->count++] = step;
      if (is_call(&step->instruction) || is_indirect_access(analysis, step) ||
          (step == block->last && block->exit_count != 1))
         return True;
      step = step == block->last ? analysis->blocks[block->exits->to].first : step + 1;
   }
   return False;
}

static UInt line_of_statement(const Analysis *analysis, const Step *step, UInt index) {
   return analysis->info->notes[facts_of(analysis, step)->first_statement + index].number;
}

static Bool is_line_of_block(const Seam *seam, UInt line) {
   return line == seam->tenant->variable->declaration.line ||
          (seam->last_call && is_on_lines(seam->analysis, seam->last_call, line, line));
}

/* Where both lie on one line, as in a macro, the block's last mark could pass for the tail's. */
static Bool is_line_of_tail(const Seam *seam, UInt line) {
   const Step *tail = seam->start_of_tail.steps[seam->start_of_tail.count - 1];
   return is_on_lines(seam->analysis, tail, line, line) &&
          !(seam->falls_through && is_line_of_block(seam, line));
}

static Bool starts_statement(const Seam *seam) {
   for (UInt place = 0; place < seam->start_of_tail.count; place++) {
      const Step *step = seam->start_of_tail.steps[place];
      for (UInt index = 0; index < facts_of(seam->analysis, step)->statement_count; index++)
         if (is_line_of_tail(seam, line_of_statement(seam->analysis, step, index)))
            return True;
   }
   return False;
}

/* Each store explains one mark. */
static Bool is_explained_by_store(const Seam *seam, UInt line, Bool *is_spent) {
   for (UInt place = 0; place < seam->end_of_block.count; place++) {
      const Step *step = seam->end_of_block.steps[place];
      if (!is_spent[place] && use_of_memory(&step->instruction) & WRITES_MEMORY &&
          is_on_lines(seam->analysis, step, line, line))
         return is_spent[place] = True;
   }
   return False;
}

/* A loop that follows the block leaves the marks of its `for` or `while` ahead of its first round.
 */
static Bool is_line_of_next_loop(const Seam *seam, UInt line) {
   enum { FARTHEST = 64 };
   const Analysis *analysis = seam->analysis;
   const Block *head = &analysis->blocks[seam->start_of_tail.steps[0]->block];
   if (!head->loop || head->loop == analysis->blocks[seam->before->block].loop ||
       is_line_of_block(seam, line))
      return False;
   for (UInt rank = head->rank; rank < VG_MIN(head->rank + FARTHEST, analysis->block_count);
        rank++) {
      const Block *block = &analysis->blocks[analysis->order[rank]];
      if (block->loop == head->loop && is_conditional_jump(&block->last->instruction) &&
          line_at(analysis->object, block->last->ip) == line)
         return True;
   }
   return False;
}

/* The tail's own statement has one mark for each line that it has been inlined through. */
static Bool is_mark_of_tail(const Seam *seam, const Step *step, UInt index) {
   UInt line = line_of_statement(seam->analysis, step, index);
   for (UInt other = 0; other < index; other++)
      if (line_of_statement(seam->analysis, step, other) == line)
         return False;
   return step == seam->start_of_tail.steps[0] && is_line_of_tail(seam, line);
}

static UInt unexplained_marks(const Seam *seam) {
   const Analysis *analysis = seam->analysis;
   const Step *first = seam->start_of_tail.steps[0];
   Bool is_spent[LONGEST_PATH] = {False}, has_declaration = seam->last_call != NULL;
   UInt count = 0;
   for (UInt place = 0; place < seam->end_of_block.count + seam->falls_through; place++) {
      const Step *step = place < seam->end_of_block.count ? seam->end_of_block.steps[place] : first;
      for (UInt index = 0; index < facts_of(analysis, step)->statement_count; index++) {
         UInt line = line_of_statement(analysis, step, index);
         if (!has_declaration && line == seam->tenant->variable->declaration.line)
            has_declaration = True;
         else
            count += !is_mark_of_tail(seam, step, index) && !is_line_of_next_loop(seam, line) &&
                     !is_explained_by_store(seam, line, is_spent);
      }
   }
   return count;
}

/* What the pointer variables of the tenant's function hold at one step. */
typedef struct {
   UInt registers; /* one bit for each that holds such a variable */
   Bool points_to_tenant;
} Pointers;

static Pointers pointers_at(const Seam *seam, const Step *step, const HeldRegisters *held) {
   const FunctionInfo *info = seam->analysis->info;
   const Tenant *tenant = seam->tenant;
   Pointers found = {0, False};
   for (const TableNote *note = info->notes; note < info->notes + info->note_count; note++) {
      if (note->kind != NOTE_POINTER || step->ip - info->bias - note->start >= note->size ||
          info->strings + note->detail != tenant->variable->declaration.function)
         continue;
      UInt reg = register_of_note(note);
      Long offset = reg == NO_REGISTER ? 0 : held->of[reg].low;
      Bool is_known = reg == NO_REGISTER ? offset_of_note(seam->analysis, note, &offset)
                                         : held->of[reg].kind != HOLDS_NO_PLACE;
      found.registers |= bit_of(reg);
      found.points_to_tenant |= is_known && offset >= tenant->start && offset < tenant->end;
   }
   return found;
}

static Bool has_pointed_to_tenant(const Seam *seam) {
   if (!seam->last_call)
      return False;
   HeldRegisters held = held_before(seam->analysis, seam->last_call);
   return pointers_at(seam, seam->last_call, &held).points_to_tenant;
}

/* One bit for each register that holds the same address as one of `registers`. */
static UInt with_copies(UInt registers, const HeldRegisters *held) {
   UInt copies = registers;
   for (; registers; registers &= registers - 1) {
      Held own = held->of[__builtin_ctz(registers)];
      for (UInt reg = 0; own.kind == HOLDS_EXACT_PLACE && reg <= R15; reg++)
         if (held->of[reg].kind == HOLDS_EXACT_PLACE && held->of[reg].low == own.low)
            copies |= bit_of(reg);
   }
   return copies;
}

Bool may_be_merged_tail(const Analysis *analysis, UInt tenant, const Step *before,
                        const Step *after) {
   enum { ARGUMENTS = 1 << RDI | 1 << RSI | 1 << RDX | 1 << RCX | 1 << R8 | 1 << R9 };
   Seam seam = {.analysis = analysis,
                .tenant = &analysis->lifetimes->tenants[tenant],
                .before = before,
                .falls_through = before + 1 == after};
   if (!find_end_of_block(&seam, before) || !find_start_of_tail(&seam, after) ||
       !starts_statement(&seam))
      return True;
   UInt changed = 0, marks = unexplained_marks(&seam);
   for (UInt place = 0; place < seam.end_of_block.count; place++)
      changed |= registers_changed_by(&seam.end_of_block.steps[place]->instruction);
   if (marks > 1 || (!marks && !(changed & ARGUMENTS)))
      return marks > 1;
   HeldRegisters held = held_after(analysis, before);
   Pointers pointers = pointers_at(&seam, after, &held);
   /* An argument that no variable holds is one for a call that was merged away. */
   UInt in_variables = marks ? with_copies(pointers.registers, &held) : pointers.registers;
   return changed & ARGUMENTS & ~in_variables ||
          (marks && (!pointers.points_to_tenant || has_pointed_to_tenant(&seam)));
}

Bool prepares_call_at_end(const Analysis *analysis, UInt tenant, const Step *last) {
   for (const Step *step = last; step >= analysis->blocks[last->block].first; step--) {
      if (is_call(&step->instruction) || is_conditional_jump(&step->instruction))
         break;
      if (facts_of(analysis, step)->inside >> tenant & 1 &&
          registers_changed_by(&step->instruction))
         return True;
   }
   return False;
}

/* A destructor leaves marks of its own all over, so they tell nothing. It is whole only if it ends
   in a call or a branch, and what follows starts with no call. */
Bool may_be_merged_destructor(const Analysis *analysis, UInt tenant, const Step *before,
                              const Step *after) {
   Seam seam = {.analysis = analysis};
   return !find_start_of_tail(&seam, after) ||
          is_call(&seam.start_of_tail.steps[seam.start_of_tail.count - 1]->instruction) ||
          prepares_call_at_end(analysis, tenant, before);
}

typedef struct {
   Addr target;
   UInt line, step;
} Call;

static Int compare_calls(const void *first, const void *second) {
   const Call *one = first, *other = second;
   if (one->target != other->target)
      return one->target < other->target ? -1 : 1;
   return (one->line > other->line) - (one->line < other->line);
}

/* Calls of one inlined function from different lines are no copies. */
static UInt outermost_line(const Analysis *analysis, const Step *step) {
   UInt line = line_at(analysis->object, step->ip);
   for (UInt call = facts_of(analysis, step)->inlined; call;
        call = analysis->lifetimes->enclosing[call - 1])
      line = analysis->info->notes[call - 1].number;
   return line;
}

Bool *find_copied_calls(const Analysis *analysis) {
   Bool *is_copied = new_items(analysis->step_count, sizeof *is_copied);
   Call *calls = new_items(analysis->block_count, sizeof *calls);
   UInt count = 0;
   for (UInt index = 0; index < analysis->block_count; index++) {
      const Step *step = analysis->blocks[index].last;
      const Instruction *found = &step->instruction;
      if (is_call(found))
         calls[count++] = (Call){found->opcode == OP_CALL ? target_of(found, step->ip) : 0,
                                 outermost_line(analysis, step), step - analysis->steps};
   }
   VG_(ssort)(calls, count, sizeof *calls, compare_calls);
   for (UInt index = 1; index < count; index++)
      if (compare_calls(&calls[index - 1], &calls[index]) == 0)
         is_copied[calls[index - 1].step] = is_copied[calls[index].step] = True;
   VG_(free)(calls);
   return is_copied;
}
