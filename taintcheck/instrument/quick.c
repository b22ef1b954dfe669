/* Decides whether a block can have a quick version, and adds that version's tests. */
#include "instrument/quick.h"

#include "amd64/operands.h"
#include "backend/validity_steps.h"
#include "instrument/service_arguments.h"

#include "pub_tool_libcbase.h"

static Bool reads_memory(const IRStmt *statement) {
   return statement->tag == Ist_CAS ||
          (statement->tag == Ist_WrTmp && statement->Ist.WrTmp.data->tag == Iex_Load);
}

static const IRExpr *register_read_in(const IRStmt *statement) {
   return statement->tag == Ist_WrTmp && statement->Ist.WrTmp.data->tag == Iex_Get
             ? statement->Ist.WrTmp.data
             : NULL;
}

static Bool is_register_write(const IRStmt *statement) {
   return statement->tag == Ist_Put && statement->Ist.Put.offset != REGISTER(RIP);
}

static Int size_written_by(const IRSB *block, const IRStmt *put) {
   return size_of(block, put->Ist.Put.data);
}

/* VEX's helpers reach registers and memory where no test would see it. */
static Bool needs_care(const IRStmt *statement) {
   const IRExpr *get = register_read_in(statement);
   if (statement->tag == Ist_Dirty)
      return is_helper_of_vex(statement->Ist.Dirty.details);
   return get ? is_x87_value(get->Iex.Get.offset)
              : statement->tag == Ist_Put && is_x87_value(statement->Ist.Put.offset);
}

static Bool may_swap(const IRSB *block, const IRStmt *put, const IRStmt *next) {
   const IRExpr *get = register_read_in(next);
   if (!get)
      return next->tag == Ist_WrTmp || (next->tag == Ist_Put && !is_register_write(next));
   return get->Iex.Get.offset >= put->Ist.Put.offset + size_written_by(block, put) ||
          put->Ist.Put.offset >= get->Iex.Get.offset + sizeofIRType(get->Iex.Get.ty);
}

/* VEX does `bt` on registers by way of a scratch word on the stack. That load needs no test. */
static Bool uses_scratch_word(const IRStmt *mark) {
   Instruction found = instruction_at(mark->Ist.IMark.addr);
   return !found.has_memory && !is_string_operation(&found);
}

/* `first` is the instruction's IMark, and `last_load` its last statement that reads memory. */
static Bool make_restartable(IRSB *block, Int first, Int last_load) {
   IRStmt **statements = block->stmts;
   for (Int index = first; index < last_load; index++)
      if (statements[index]->tag == Ist_Store || statements[index]->tag == Ist_CAS)
         return uses_scratch_word(statements[first]);
   for (Int index = last_load - 1; index > first; index--) {
      IRStmt *put = statements[index];
      if (!is_register_write(put))
         continue;
      for (Int place = index; place < last_load; place++) {
         if (!may_swap(block, put, statements[place + 1]))
            return False;
         statements[place] = statements[place + 1];
         statements[place + 1] = put;
      }
      last_load--;
   }
   return True;
}

Bool prepare_for_quick_version(IRSB *block) {
   Int last_load = 0;
   for (Int index = block->stmts_used - 1; index >= 0; index--) {
      const IRStmt *statement = block->stmts[index];
      if (needs_care(statement))
         return False;
      if (!last_load && reads_memory(statement))
         last_load = index;
      if (statement->tag != Ist_IMark)
         continue;
      if (last_load && !make_restartable(block, index, last_load))
         return False;
      last_load = 0;
   }
   return True;
}

static RegisterParts parts_in(Int offset, Int size) {
   return part_at(offset) | (size > 16 ? part_at(offset + 16) : 0);
}

/* A write to some of a part keeps the rest, and so counts as a read. VEX writes together all
   operands that the flags will need. */
static Bool writes_whole_parts(Int offset, Int size) {
   return size >= (offset >= REGISTER(YMM0) ? 16 : 8);
}

PartsUsed parts_used_by(const IRSB *block) {
   PartsUsed used = {0, 0};
   for (Int index = 0; index < block->stmts_used; index++) {
      const IRStmt *statement = block->stmts[index];
      const IRExpr *get = register_read_in(statement);
      PartsUsed own = {0, 0};
      if (get) {
         own.read = parts_in(get->Iex.Get.offset, sizeofIRType(get->Iex.Get.ty));
      } else if (statement->tag == Ist_Put) {
         Int offset = statement->Ist.Put.offset, size = size_written_by(block, statement);
         own.written = parts_in(offset, size);
         own.read = writes_whole_parts(offset, size) ? 0 : own.written;
      } else if (statement->tag == Ist_Dirty && is_service_marker(statement->Ist.Dirty.details)) {
         own = (PartsUsed){arguments_of_service(statement->Ist.Dirty.details), SERVICE_RESULTS};
      }
      used.read |= own.read & ~used.written;
      used.written |= own.written;
   }
   return used;
}

void add_quick_entry(Translation *translation, const IRSB *block) {
   PartsUsed used = parts_used_by(block);
   if (!(used.read | used.written))
      return;
   add_statement_to(translation->out,
                    validity_step(STEP_OVERWRITES, word(used.written & ~used.read), 0));
   add_statement_to(translation->out, validity_step(STEP_ENTER, word(used.read), 0));
}

void test_if_quick(Translation *translation, IRExpr *address, SizeT size) {
   if (translation->is_quick && !translation->has_stored)
      add_statement_to(translation->out, validity_step(STEP_TEST, address, (Int)size));
}

void make_set_if_quick(Translation *translation, IRExpr *address, SizeT size) {
   translation->has_stored = True;
   if (translation->is_quick)
      add_statement_to(translation->out, validity_step(STEP_MAKE_SET, address, (Int)size));
}
