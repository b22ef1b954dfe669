/* The slow selector takes blocks with a call that may throw, a switch, a thread-local or x87 code.
 */
#include "instrument/folding.h"

#include "debuginfo/variables.h"

enum { FS_PREFIX = 0x64, CANARY_OFFSET = 0x28, TEST = 0x84, LEA = 0x8D };

static const UChar *opcode_at(Addr ip) {
   const UChar *code = (const UChar *)ip;
   code += *code == 0x66;
   return code + ((*code & 0xF0) == 0x40);
}

static Bool is_x87(const UChar *opcode) { return (*opcode & 0xF8) == 0xD8; }

static Bool is_move(const UChar *opcode) { return (*opcode & 0xFC) == 0x88; }

static Bool subtracts_constant(const UChar *opcode) {
   return (*opcode & 0xFE) == 0x2C || ((*opcode & 0xFC) == 0x80 && (opcode[1] & 0x38) == 0x28);
}

/* The fast selector always uses `cmp`. */
static Bool compares_like_a_switch(const UChar *opcode) {
   return subtracts_constant(opcode) || (*opcode & 0xFE) == TEST;
}

static Bool is_branch(const UChar *opcode) {
   return (*opcode & 0xF0) == 0x70 || (*opcode == 0x0F && (opcode[1] & 0xF0) == 0x80);
}

static Bool names_thread_local(const UChar *code, UInt length) {
   return *code == FS_PREFIX && length > sizeof(Int) &&
          *(const Int *)(code + length - sizeof(Int)) != CANARY_OFFSET;
}

Bool shows_slow_selector(IRStmt *const *statements, Int count) {
   Bool has_compared = False;
   for (Int index = 0; index < count; index++) {
      const IRStmt *statement = statements[index];
      if (statement->tag != Ist_IMark || statement->Ist.IMark.len < 2)
         continue;
      const UChar *opcode = opcode_at(statement->Ist.IMark.addr);
      if (is_x87(opcode) || (has_compared && is_branch(opcode)) ||
          names_thread_local((const UChar *)statement->Ist.IMark.addr, statement->Ist.IMark.len))
         return True;
      has_compared = compares_like_a_switch(opcode) || (has_compared && is_move(opcode));
   }
   return False;
}

IndexKind index_kind_of(const Run *run, IRExpr *value) {
   Int source = register_read_by(run, value);
   IRExpr *expression = definition_of(run, value);
   if (source >= 0)
      return run->index_kinds[register_number(source)];
   if (expression->tag != Iex_Binop)
      return expression->tag == Iex_Load ? INDEX_WIDE : INDEX_PLAIN;
   return subtracts_constant(opcode_at(run->ip)) ? INDEX_LOWERED : INDEX_WIDE;
}

void look_for_hidden_bias(const Run *run, const Sum *sum, Site *site) {
   if (sum->index_kind == INDEX_PLAIN)
      return;
   const FunctionInfo *function = function_info_at(run->object, run->ip);
   if (!function || function->compilation.compiler != COMPILER_CLANG)
      return;
   /* The fast selector folds `array[index + length]`, whose index is negative. */
   site->may_count_down |= sum->index_kind == INDEX_WIDE;
   FrameRule rule;
   site->may_hide_bias |= site->kind != AREA_LOCAL || run->shows_slow_selector ||
                          *opcode_at(run->ip) == LEA ||
                          (frame_rule_at(run->ip, &rule) && rule.function->has_landing_pads);
}
