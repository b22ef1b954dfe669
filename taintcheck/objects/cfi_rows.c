/* Runs the call frame instructions of one entry of .eh_frame. */
#include "base/cursor.h"
#include "objects/cfi.h"
#include "objects/frame_rules.h"

/* DWARF's DW_CFA_* codes. The last three keep an operand in their low six bits. */
enum {
   OP_NOP = 0x00,
   OP_ADVANCE_1 = 0x02,
   OP_ADVANCE_2 = 0x03,
   OP_ADVANCE_4 = 0x04,
   OP_OFFSET_EXTENDED = 0x05,
   OP_RESTORE_EXTENDED = 0x06,
   OP_UNDEFINED = 0x07,
   OP_SAME_VALUE = 0x08,
   OP_REGISTER = 0x09,
   OP_REMEMBER_STATE = 0x0A,
   OP_RESTORE_STATE = 0x0B,
   OP_DEF_CFA = 0x0C,
   OP_DEF_CFA_REGISTER = 0x0D,
   OP_DEF_CFA_OFFSET = 0x0E,
   OP_DEF_CFA_EXPRESSION = 0x0F,
   OP_EXPRESSION = 0x10,
   OP_OFFSET_EXTENDED_SF = 0x11,
   OP_DEF_CFA_SF = 0x12,
   OP_DEF_CFA_OFFSET_SF = 0x13,
   OP_VAL_OFFSET = 0x14,
   OP_VAL_OFFSET_SF = 0x15,
   OP_VAL_EXPRESSION = 0x16,
   OP_GNU_ARGS_SIZE = 0x2E,
   OP_ADVANCE = 0x40,
   OP_OFFSET = 0x80,
   OP_RESTORE = 0xC0
};
enum { OPERAND_BITS = 0x3F };
enum { EXPRESSION_DEREF = 0x06, EXPRESSION_RBP_PLUS = 0x76 };
enum { COLUMN_RBP = 6, COLUMN_RSP = 7, COLUMN_RETURN = 16, COLUMNS };
enum { DEEPEST_REMEMBERING = 8 };

/* A register's place is its offset from the CFA, which is negative, or one of these. */
enum { UNCHANGED, UNDEFINED, ELSEWHERE };

typedef struct {
   CfaKind cfa_kind;
   Long cfa_offset;
   Short places[COLUMNS];
} State;

typedef struct {
   const CfiEntry *entry;
   Cursor cursor;
   State state, initial, remembered[DEEPEST_REMEMBERING];
   UInt remembered_count;
   ULong offset;
   CfiRow *rows;
   UInt capacity, count;
} Machine;

static CfiRow row_of(const State *state, UInt offset) {
   Short rbp = state->places[COLUMN_RBP];
   Bool fits = state->cfa_offset == (Int)state->cfa_offset;
   CfiRow row = {.offset = offset,
                 .cfa_kind = fits ? state->cfa_kind : CFA_OTHER,
                 .cfa_offset = (Int)state->cfa_offset,
                 .rbp_offset = (Short)(rbp < 0 ? rbp : 0),
                 .is_outermost = state->places[COLUMN_RETURN] == UNDEFINED,
                 .is_unusual = state->places[COLUMN_RETURN] != -8 || rbp == ELSEWHERE};
   for (UInt column = 0; column < COLUMN_RETURN; column++) {
      Int depth = -state->places[column];
      if (depth > 0 && depth % 8 == 0 && depth / 8 < 32)
         row.saved_slots |= 1U << depth / 8;
   }
   return row;
}

/* Ends the current row, unless it covers no code. */
static void advance(Machine *machine, ULong distance) {
   ULong left = machine->entry->end - machine->entry->start - machine->offset;
   if (distance == 0 || left == 0)
      return;
   if (machine->count < machine->capacity)
      machine->rows[machine->count] = row_of(&machine->state, (UInt)machine->offset);
   machine->count++;
   machine->offset += distance < left ? distance : left;
}

static Long scaled(const Machine *machine, ULong factored) {
   return (Long)(factored * (ULong)machine->entry->data_factor);
}

static void set_place(Machine *machine, ULong column, Short place) {
   if (column < COLUMNS)
      machine->state.places[column] = place;
}

static void save_register(Machine *machine, ULong column, Bool is_signed) {
   Long offset = scaled(machine, take_leb128(&machine->cursor, is_signed));
   set_place(machine, column, (Short)(offset < 0 && offset == (Short)offset ? offset : ELSEWHERE));
}

static void restore_register(Machine *machine, ULong column) {
   if (column < COLUMNS)
      machine->state.places[column] = machine->initial.places[column];
}

static CfaKind kind_of_column(ULong column) {
   if (column == COLUMN_RSP)
      return CFA_FROM_RSP;
   return column == COLUMN_RBP ? CFA_FROM_RBP : CFA_OTHER;
}

static void define_cfa_by_expression(State *state, Cursor expression) {
   Bool starts_at_rbp = take_byte(&expression) == EXPRESSION_RBP_PLUS;
   Long offset = take_sleb(&expression);
   Bool is_load = take_byte(&expression) == EXPRESSION_DEREF && at_end(&expression);
   state->cfa_kind = starts_at_rbp && is_load ? CFA_BEHIND_RBP : CFA_OTHER;
   if (state->cfa_kind == CFA_BEHIND_RBP)
      state->cfa_offset = offset;
}

static Bool run_cfa_instruction(Machine *machine, UChar op) {
   Cursor *cursor = &machine->cursor;
   State *state = &machine->state;
   if (op == OP_DEF_CFA || op == OP_DEF_CFA_SF || op == OP_DEF_CFA_REGISTER)
      state->cfa_kind = kind_of_column(take_uleb(cursor));
   if (op == OP_DEF_CFA || op == OP_DEF_CFA_OFFSET)
      state->cfa_offset = (Long)take_uleb(cursor);
   else if (op == OP_DEF_CFA_SF || op == OP_DEF_CFA_OFFSET_SF)
      state->cfa_offset = scaled(machine, take_sleb(cursor));
   else if (op == OP_DEF_CFA_EXPRESSION)
      define_cfa_by_expression(state, cursor_over(take_bytes(cursor, take_uleb(cursor))));
   else
      return op == OP_DEF_CFA_REGISTER;
   return True;
}

static Bool run_register_instruction(Machine *machine, UChar op) {
   Cursor *cursor = &machine->cursor;
   ULong column = take_uleb(cursor);
   switch (op) {
   case OP_OFFSET_EXTENDED:
   case OP_OFFSET_EXTENDED_SF:
      save_register(machine, column, op == OP_OFFSET_EXTENDED_SF);
      return True;
   case OP_RESTORE_EXTENDED:
      restore_register(machine, column);
      return True;
   case OP_UNDEFINED:
   case OP_SAME_VALUE:
      set_place(machine, column, op == OP_UNDEFINED ? UNDEFINED : UNCHANGED);
      return True;
   case OP_REGISTER:
   case OP_VAL_OFFSET:
   case OP_VAL_OFFSET_SF:
      take_uleb(cursor);
      set_place(machine, column, ELSEWHERE);
      return True;
   case OP_EXPRESSION:
   case OP_VAL_EXPRESSION:
      take_bytes(cursor, take_uleb(cursor));
      set_place(machine, column, ELSEWHERE);
      return True;
   default:
      return False;
   }
}

static Bool run_instruction(Machine *machine, UChar byte) {
   ULong code_factor = machine->entry->code_factor;
   UChar op = byte > OPERAND_BITS ? byte & ~OPERAND_BITS : byte;
   switch (op) {
   case OP_NOP:
      return True;
   case OP_ADVANCE:
      advance(machine, (byte & OPERAND_BITS) * code_factor);
      return True;
   case OP_ADVANCE_1:
   case OP_ADVANCE_2:
   case OP_ADVANCE_4:
      advance(machine, take_unsigned(&machine->cursor, 1U << (op - OP_ADVANCE_1)) * code_factor);
      return True;
   case OP_OFFSET:
      save_register(machine, byte & OPERAND_BITS, False);
      return True;
   case OP_RESTORE:
      restore_register(machine, byte & OPERAND_BITS);
      return True;
   case OP_REMEMBER_STATE:
      if (machine->remembered_count == DEEPEST_REMEMBERING)
         return False;
      machine->remembered[machine->remembered_count++] = machine->state;
      return True;
   case OP_RESTORE_STATE:
      if (machine->remembered_count == 0)
         return False;
      machine->state = machine->remembered[--machine->remembered_count];
      return True;
   case OP_GNU_ARGS_SIZE:
      take_uleb(&machine->cursor);
      return True;
   default:
      return run_cfa_instruction(machine, op) || run_register_instruction(machine, op);
   }
}

static Bool run(Machine *machine, Bytes program) {
   machine->cursor = cursor_over(program);
   while (!at_end(&machine->cursor))
      if (!run_instruction(machine, take_byte(&machine->cursor)))
         return False;
   return !machine->cursor.failed;
}

UInt cfi_rows(const CfiEntry *entry, CfiRow *rows, UInt capacity) {
   Machine machine = {
      .entry = entry, .state.cfa_kind = CFA_OTHER, .rows = rows, .capacity = capacity};
   if (!run(&machine, entry->common_program))
      return 0;
   machine.initial = machine.state;
   if (!run(&machine, entry->program))
      return 0;
   advance(&machine, entry->end - entry->start);
   return machine.count;
}
