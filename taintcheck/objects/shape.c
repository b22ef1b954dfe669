/* Works out a FunctionShape. */
#include "objects/shape.h"

#include "amd64/opcodes.h"
#include "amd64/prologue.h"

enum { WORD = 8, CALL_ALIGNMENT = 16 };
/* From one adjustment of RSP to the end of the next, with a probe between them. */
enum { LONGEST_PROBE_STEP = 24 };

typedef struct {
   const CfiRow *rows;
   UInt count;
} Rows;

static UInt count_saved_bytes(UInt saved_slots) {
   UInt slots = 1;
   while (slots < 31 && (saved_slots >> (slots + 1) & 1))
      slots++;
   return slots * WORD;
}

/* The next row that moves the CFA away from RSP, or `count` if the next to move it brings it
   nearer. Rows that follow another register belong to a loop of probes. */
static UInt next_raise(Rows table, UInt from) {
   for (UInt i = from + 1; i < table.count; i++) {
      const CfiRow *row = &table.rows[i];
      if (row->cfa_kind == CFA_FROM_RSP && row->cfa_offset != table.rows[from].cfa_offset)
         return row->cfa_offset > table.rows[from].cfa_offset ? i : table.count;
   }
   return table.count;
}

/* The first row that has all the registers that the prologue saves. */
static UInt last_saving_row(Rows table) {
   UInt last = 0;
   for (UInt i = next_raise(table, 0); i < table.count; i = next_raise(table, i))
      if (table.rows[i].saved_slots & ~table.rows[last].saved_slots)
         last = i;
   return last;
}

/* Arguments go a word at a time onto a stack that was already aligned for calls. */
static Bool pushes_arguments(Rows table, UInt from, UInt raise) {
   Int offset = table.rows[from].cfa_offset;
   return offset % CALL_ALIGNMENT == 0 && table.rows[raise].cfa_offset == (Long)offset + WORD &&
          next_raise(table, raise) < table.count;
}

static Bool continues_probing(Rows table, UInt previous, UInt row, UInt raise) {
   Long step = (Long)table.rows[row].cfa_offset - table.rows[previous].cfa_offset;
   return step % PROBE_INTERVAL == 0 &&
          table.rows[raise].offset - table.rows[row].offset <= LONGEST_PROBE_STEP;
}

/* LLVM describes the saved registers after the prologue's last adjustment. GCC describes each at
   its push, and makes room for locals in one more step, or in one for each page. */
static UInt last_prologue_row(Rows table, const FunctionShape *shape) {
   UInt row = last_saving_row(table);
   if (table.rows[row].cfa_offset > (Int)shape->saved_bytes)
      return row;
   UInt raise = next_raise(table, row);
   while (raise < table.count && !pushes_arguments(table, row, raise)) {
      UInt previous = row;
      row = raise;
      raise = next_raise(table, row);
      if (raise < table.count &&
          !(shape->prologue.probes_stack && continues_probing(table, previous, row, raise)))
         break;
   }
   return row;
}

/* When a call with an odd number of words on the stack comes first, compilers fold its padding
   into the prologue's adjustment, which then leaves the stack unaligned. */
static UInt find_body_offset(Rows table, const FunctionShape *shape) {
   UInt row = last_prologue_row(table, shape);
   UInt offset = table.rows[row].cfa_offset;
   Bool has_padding = offset > shape->saved_bytes && offset % CALL_ALIGNMENT == WORD &&
                      next_raise(table, row) < table.count;
   return has_padding ? offset - WORD : offset;
}

static void describe_realignment(Rows table, Bytes code, FunctionShape *shape) {
   for (UInt i = 1; i < table.count; i++) {
      const CfiRow *row = &table.rows[i];
      if (row->cfa_kind == CFA_FROM_RSP)
         continue;
      if (row->cfa_kind == CFA_FROM_RBP && row->cfa_offset == 2 * WORD &&
          row->offset < code.end - code.start)
         scan_realignment((Bytes){code.start + row->offset, code.end}, &shape->prologue);
      return;
   }
}

/* A landing pad at offset 0 would read as none, so GCC puts a no-op before it. That byte has the
   rules of a function's entry. */
static Bool starts_with_frame(Rows table, Bytes code) {
   Bool is_padded = table.count > 1 && table.rows[1].offset == 1 && code.start < code.end &&
                    *code.start == OP_NOP;
   const CfiRow *first = &table.rows[is_padded];
   return first->cfa_kind != CFA_FROM_RSP || first->cfa_offset != WORD;
}

FunctionShape function_shape(const CfiEntry *entry, const CfiRow *rows, UInt count, Bytes code) {
   FunctionShape shape = {.start = entry->start,
                          .end = entry->end,
                          .exception_table = entry->exception_table,
                          .is_signal_frame = entry->is_signal_frame,
                          .has_landing_pads = entry->has_landing_pads,
                          .is_fragment = starts_with_frame((Rows){rows, count}, code)};
   UInt saved_slots = 0;
   Bool leaves_rsp = False;
   for (const CfiRow *row = rows; row < rows + count; row++) {
      saved_slots |= row->saved_slots;
      leaves_rsp |= row->cfa_kind != CFA_FROM_RSP;
      shape.is_outermost |= row->is_outermost;
      shape.has_cfa_behind_rbp |= row->cfa_kind == CFA_BEHIND_RBP;
      shape.uses_frame_pointer |= row->cfa_kind == CFA_FROM_RBP || row->cfa_kind == CFA_BEHIND_RBP;
      if (row->cfa_kind == CFA_FROM_RSP && row->cfa_offset > (Int)shape.deepest_offset)
         shape.deepest_offset = row->cfa_offset;
   }
   shape.prologue.is_realigned = shape.has_cfa_behind_rbp;
   shape.saved_bytes = count_saved_bytes(saved_slots);
   if (leaves_rsp || shape.is_outermost || shape.deepest_offset > PROBE_INTERVAL)
      scan_function(code, &shape.prologue);
   if (shape.is_fragment)
      return shape;
   if (shape.uses_frame_pointer)
      describe_realignment((Rows){rows, count}, code, &shape);
   else if (!shape.prologue.is_realigned && (!leaves_rsp || shape.prologue.probes_stack))
      shape.body_offset = find_body_offset((Rows){rows, count}, &shape);
   return shape;
}
