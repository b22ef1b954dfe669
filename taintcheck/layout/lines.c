/* Runs line programs. Sequences are kept or dropped whole, so that the rows of discarded code never
   mix with those of the code that now lies at their addresses. */
#include "layout/lines.h"

#include <dwarf.h>
#include <stdlib.h>

#include "base/search.h"
#include "layout/line_header.h"
#include "layout/sections.h"

typedef struct {
   uint64_t address, file, line;
   bool is_statement;
} Row;

typedef struct {
   LineHeader *header;
   Row row, previous;
   bool has_previous;
   uint64_t start;
   size_t first_line, first_statement;
} Machine;

typedef struct {
   uint64_t start, end;
   size_t first_line, end_line;
} Sequence;

static Array lines, sequences;

/* Of the latest unit. */
static struct {
   Array all;
   bool are_sorted;
} statements;

static void begin_sequence(Machine *machine) {
   *machine = (Machine){.header = machine->header,
                        .row = {0, 1, 1, machine->header->starts_in_statement},
                        .first_line = lines.count,
                        .first_statement = statements.all.count};
}

static void add_line(Machine *machine, const Row *row, uint64_t size) {
   uint32_t file = file_number(machine->header, row->file);
   if (size > MAX_LINE_SIZE)
      size = MAX_LINE_SIZE;
   if (lines.count > machine->first_line) {
      TableLine *last = (TableLine *)lines.items + lines.count - 1;
      if (last->line == row->line && last->file == file &&
          last->start + last->size == row->address && last->size + size <= MAX_LINE_SIZE) {
         last->size += size;
         return;
      }
   }
   *(TableLine *)array_add(&lines, sizeof(TableLine)) =
      (TableLine){.start = row->address, .file = file, .line = row->line, .size = size};
}

/* A row ends the one before it. */
static void add_row(Machine *machine) {
   const Row *previous = &machine->previous;
   if (!machine->has_previous)
      machine->start = machine->row.address;
   else if (previous->line <= MAX_LINE_NUMBER && is_code(previous->address, machine->row.address))
      add_line(machine, previous, machine->row.address - previous->address);
   if (machine->row.is_statement)
      *(Statement *)array_add(&statements.all, sizeof(Statement)) =
         (Statement){machine->row.address, machine->row.line, false};
   else if (previous->is_statement && previous->address == machine->row.address)
      ((Statement *)statements.all.items)[statements.all.count - 1].is_mark = true;
   machine->previous = machine->row;
   machine->has_previous = true;
}

static void end_sequence(Machine *machine) {
   size_t statement_count = statements.all.count;
   add_row(machine);
   if (is_code(machine->start, machine->start + 1)) {
      *(Sequence *)array_add(&sequences, sizeof(Sequence)) =
         (Sequence){machine->start, machine->row.address, machine->first_line, lines.count};
      statements.all.count = statement_count;
   } else {
      lines.count = machine->first_line;
      statements.all.count = machine->first_statement;
   }
   begin_sequence(machine);
}

static void run_extended(Machine *machine, Cursor operation) {
   uint64_t opcode = take_unsigned(&operation, 1);
   if (opcode == DW_LNE_end_sequence)
      end_sequence(machine);
   else if (opcode == DW_LNE_set_address)
      machine->row.address = take_unsigned(&operation, bytes_left(&operation));
}

static void advance(Machine *machine, uint64_t instructions) {
   machine->row.address += instructions * machine->header->instruction_size;
}

static void run_standard(Machine *machine, uint8_t opcode, Cursor *program) {
   const LineHeader *header = machine->header;
   switch (opcode) {
   case 0:
      run_extended(machine, take(program, take_uleb(program)));
      break;
   case DW_LNS_copy:
      add_row(machine);
      break;
   case DW_LNS_advance_pc:
      advance(machine, take_uleb(program));
      break;
   case DW_LNS_advance_line:
      machine->row.line += take_sleb(program);
      break;
   case DW_LNS_set_file:
      machine->row.file = take_uleb(program);
      break;
   case DW_LNS_negate_stmt:
      machine->row.is_statement = !machine->row.is_statement;
      break;
   case DW_LNS_const_add_pc:
      advance(machine, (UINT8_MAX - header->opcode_base) / header->line_range);
      break;
   case DW_LNS_fixed_advance_pc:
      machine->row.address += take_unsigned(program, 2);
      break;
   default:
      for (uint8_t left = header->operand_counts.next[opcode - 1]; left > 0; left--)
         take_uleb(program);
   }
}

void lines_read_unit(Dwarf_CU *unit) {
   static const uint8_t *last_program;
   LineHeader *header = line_header_of(unit);
   /* Units that went through the assembler together share one program. */
   if (header->program.next == last_program)
      return;
   last_program = header->program.next;
   statements.all.count = 0;
   statements.are_sorted = false;
   Machine machine = {.header = header};
   begin_sequence(&machine);
   Cursor program = header->program;
   while (bytes_left(&program) > 0) {
      uint8_t opcode = take_unsigned(&program, 1);
      if (opcode < header->opcode_base) {
         run_standard(&machine, opcode, &program);
         continue;
      }
      int special = opcode - header->opcode_base;
      advance(&machine, special / header->line_range);
      machine.row.line += header->line_base + special % header->line_range;
      add_row(&machine);
   }
   if (program.failed)
      output_note_damage();
}

static int by_start_then_position(const void *left, const void *right) {
   const Sequence *a = left, *b = right;
   if (a->start != b->start)
      return a->start < b->start ? -1 : 1;
   return (a->first_line > b->first_line) - (a->first_line < b->first_line);
}

/* Of several sequences for the same code, the linker kept the first. */
void lines_finish(void) {
   const Sequence *all = sequences.items;
   if (!all)
      return;
   qsort(sequences.items, sequences.count, sizeof *all, by_start_then_position);
   uint64_t end = 0;
   for (const Sequence *sequence = all; sequence < all + sequences.count; sequence++) {
      for (size_t i = sequence->first_line; i < sequence->end_line; i++) {
         const TableLine *line = (const TableLine *)lines.items + i;
         if (line->start >= end) {
            *(TableLine *)output_add(PART_LINES) = *line;
            end = line->start + line->size;
         }
      }
   }
}

size_t lines_count_sources(uint64_t address) {
   const Sequence *all = sequences.items;
   size_t started = COUNT_LEADING(index, sequences.count, all[index].start <= address), count = 0;
   for (size_t i = started; i > 0 && all[i - 1].start == all[started - 1].start; i--)
      count += address < all[i - 1].end;
   return count;
}

static int by_address(const void *left, const void *right) {
   uint64_t a = ((const Statement *)left)->address, b = ((const Statement *)right)->address;
   return (a > b) - (a < b);
}

static size_t statements_below(uint64_t address) {
   const Statement *all = statements.all.items;
   return COUNT_LEADING(index, statements.all.count, all[index].address < address);
}

const Statement *statements_between(uint64_t start, uint64_t end, size_t *count) {
   *count = 0;
   if (!statements.all.count)
      return NULL;
   if (!statements.are_sorted)
      qsort(statements.all.items, statements.all.count, sizeof(Statement), by_address);
   statements.are_sorted = true;
   *count = statements_below(end) - statements_below(start);
   return (const Statement *)statements.all.items + statements_below(start);
}
