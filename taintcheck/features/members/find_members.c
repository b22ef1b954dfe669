/* For --sub-objects: follows types through a run of unoptimised code, to find the addresses of
   array members. An address is narrowed, which gives it the member's mark, only once it is
   complete: where it is accessed, stored, passed or returned. */
#include "amd64/opcodes.h"
#include "features/members/first_members.h"
#include "features/members/knowledge.h"
#include "features/members/member_markers.h"
#include "instrument/markers.h"
#include "objects/dwarf/loading.h"

#include "pub_tool_libcbase.h"

/* The saved frame pointer and the return address. */
#define RBP_TO_CFA 16

typedef struct {
   IRSB *block;
   Object *object;
   const Table *table;
   const FunctionInfo *function;
   Bool adds_in_steps;
   Addr ip, next_ip;
   Bool may_jump;       /* the current instruction may jump */
   const Value **temps; /* what is known of each of the decoder's temporaries */
   Knowledge known;
} Walk;

/* An expression, and what is known of its value. One of 64 bits is held in a temporary, so it can
   be used twice. */
typedef struct {
   IRExpr *code;
   Value value;
} Operand;

static Bool has_frame_pointer(const Walk *walk) {
   FrameRule rule;
   return frame_rule_at(walk->ip, &rule) && rule.cfa_kind == CFA_FROM_RBP &&
          rule.cfa_offset == RBP_TO_CFA;
}

/* The local in scope that holds that offset from RBP; NULL unless there is exactly one. */
static const Variable *local_around(const Walk *walk, Long offset, Long *start) {
   const Variable *found = NULL;
   for (UInt i = 0; i < walk->function->variable_count; i++) {
      const Variable *local = &walk->function->variables[i];
      Long own_start = local->offset + (local->base == BASE_CFA ? RBP_TO_CFA : 0);
      if (local->base == BASE_RSP || (ULong)(offset - own_start) >= local->size ||
          walk->ip < local->scope_start || walk->ip >= local->scope_end)
         continue;
      if (found)
         return NULL;
      found = local;
      *start = own_start;
   }
   return found;
}

static Path path_of(const Walk *walk, const Value *value) {
   if (value->kind == VALUE_POINTER)
      return path_in(walk->table, value->type, value->constant, value);
   if (value->kind == VALUE_IN_FRAME) {
      Long start = 0;
      const Variable *local = local_around(walk, value->constant, &start);
      if (local)
         return path_in(walk->table, local->type, value->constant - start, value);
   } else if (value->kind == VALUE_IN_IMAGE) {
      Addr addr = value->constant - walk->object->bias;
      const TableGlobal *global = table_global_around(walk->table, addr);
      if (global)
         return path_in(walk->table, global->type, (Long)(addr - global->start), value);
   }
   return (Path){0};
}

static IRExpr *start_of_member(const Operand *address, const Step *step) {
   IRExpr *start = IRExpr_Binop(Iop_Sub64, address->code, word(step->into));
   for (UInt i = 0; i < address->value.index_count; i++)
      if (step->inner >> i & 1)
         start = IRExpr_Binop(Iop_Sub64, start, deepCopyIRExpr(address->value.indexes[i].bytes));
   return start;
}

static IRExpr *narrowed(const Walk *walk, const Operand *address, UInt access_size) {
   Use use = {access_size, walk->adds_in_steps};
   Path path = path_of(walk, &address->value);
   keep_sure_steps(walk->table, &path, &address->value, use);
   IRExpr *code = address->code;
   for (const Step *step = path.steps; step < path.steps + path.step_count; step++) {
      Doubts doubts = doubts_about(walk->table, step, &address->value, use);
      code = narrowing_marker(code, member_for(walk->table, step, doubts),
                              start_of_member(address, step), access_size);
   }
   return code;
}

static Bool may_have_member_mark(const Value *value) {
   return value->kind == VALUE_UNKNOWN || value->kind == VALUE_NUMBER ||
          value->kind == VALUE_POINTER;
}

/* Clang folds all of `container_of(name)->field` into one displacement from `name`, so the access
   may rightly leave the member. */
static Bool may_hide_container_of(const Walk *walk, const Value *address) {
   Bool is_within_type = address->kind == VALUE_POINTER &&
                         (ULong)address->constant < table_type(walk->table, address->type)->size;
   return !walk->adds_in_steps && address->is_displaced && may_have_member_mark(address) &&
          !is_within_type;
}

static IRExpr *accessed(const Walk *walk, const Operand *address, IRType type) {
   if (may_hide_container_of(walk, &address->value))
      return widening_marker(address->code, sizeofIRType(type));
   return address->value.index_count ? narrowed(walk, address, sizeofIRType(type)) : address->code;
}

static IRExpr *computed(const Operand *result) {
   return result->value.may_have_stepped_back && may_have_member_mark(&result->value)
             ? widening_marker(result->code, 0)
             : result->code;
}

static Bool is_fixed_in_frame(const Value *address) {
   return address->kind == VALUE_IN_FRAME && !address->index_count;
}

static Value loaded_value(Walk *walk, const Value *address, IRExpr *result) {
   const TableType *type = path_of(walk, address).leaf;
   if (type && type->kind == TYPE_POINTER && type->target)
      return (Value){.kind = VALUE_POINTER, .type = type->target};
   const Value *spilled =
      is_fixed_in_frame(address) ? spilled_at(&walk->known, address->constant) : NULL;
   Value number = any_number(result);
   number.indexes[0].is_loaded = True;
   return spilled ? *spilled : number;
}

static Value value_of_constant(const Walk *walk, const IRConst *constant) {
   Long number = constant->tag == Ico_U64   ? (Long)constant->Ico.U64
                 : constant->tag == Ico_U32 ? constant->Ico.U32
                                            : constant->Ico.U8;
   if ((Addr)number >= walk->object->start && (Addr)number < walk->object->end)
      return constant_value(VALUE_IN_IMAGE, number);
   Bool is_read = constant->tag == Ico_U64 || constant->tag == Ico_U32 || constant->tag == Ico_U8;
   return constant_value(is_read && number == (Int)number ? VALUE_NUMBER : VALUE_UNKNOWN, number);
}

static Value value_in_register(const Walk *walk, Int offset) {
   if (offset == REGISTER(RSP))
      return constant_value(VALUE_ON_STACK, 0);
   if (offset != REGISTER(RBP))
      return is_general_register(offset) ? walk->known.registers[register_number(offset)]
                                         : (Value){0};
   return constant_value(has_frame_pointer(walk) ? VALUE_IN_FRAME : VALUE_ON_STACK, 0);
}

static IRExpr *held(const Walk *walk, IRExpr *code) {
   return type_of(walk->block, code) == Ity_I64 ? assign(walk->block, Ity_I64, code) : code;
}

static Bool is_word(const Walk *walk, const IRExpr *code) {
   return type_of(walk->block, code) == Ity_I64;
}

/* NOLINTBEGIN(misc-no-recursion): the decoder's trees are shallow. */
static Operand visit(Walk *walk, IRExpr *code);

static Operand visit_load(Walk *walk, const IRExpr *load) {
   Operand address = visit(walk, load->Iex.Load.addr);
   IRType type = load->Iex.Load.ty;
   IRExpr *code = held(walk, IRExpr_Load(Iend_LE, type, accessed(walk, &address, type)));
   return (Operand){code, type == Ity_I64 ? loaded_value(walk, &address.value, code) : (Value){0}};
}

static Operand visit_unary(Walk *walk, IROp op, IRExpr *argument) {
   Operand operand = visit(walk, argument);
   IRExpr *code = held(walk, IRExpr_Unop(op, operand.code));
   /* The decoder wraps constants in conversions of width, which must not hide them. */
   Bool is_fixed = !operand.value.index_count && operand.value.constant >= 0 &&
                   (is_constant(&operand.value) || operand.value.kind == VALUE_IN_IMAGE);
   if (is_fixed && (op == Iop_32Uto64 || op == Iop_8Uto64 || op == Iop_64to8))
      return (Operand){code, operand.value};
   return (Operand){code, is_word(walk, code) ? any_number(code) : (Value){0}};
}

static Operand visit_binary(Walk *walk, IROp op, IRExpr *first, IRExpr *second) {
   Operand left = visit(walk, first);
   Operand right = visit(walk, second);
   IRExpr *code = held(walk, IRExpr_Binop(op, left.code, right.code));
   if (is_word(walk, code))
      return (Operand){
         code, value_of_operation(op, &left.value, &right.value, code, walk->adds_in_steps)};
   /* The decoder masks the amount of a shift. */
   if (op == Iop_And8 && is_constant(&left.value) && is_constant(&right.value))
      return (Operand){code,
                       constant_value(VALUE_NUMBER, left.value.constant & right.value.constant)};
   return (Operand){.code = code};
}

static Operand visit_site(Walk *walk, IRExpr *marker) {
   Operand operand = visit(walk, marker->Iex.CCall.args[0]);
   IRExpr **args = shallowCopyIRExprVec(marker->Iex.CCall.args);
   args[0] = operand.code;
   return (Operand){held(walk, IRExpr_CCall(marker->Iex.CCall.cee, Ity_I64, args)), operand.value};
}

static Operand visit(Walk *walk, IRExpr *code) {
   switch (code->tag) {
   case Iex_Const:
      return (Operand){code, value_of_constant(walk, code->Iex.Const.con)};
   case Iex_RdTmp: {
      const Value *value = walk->temps[code->Iex.RdTmp.tmp];
      return (Operand){code, value ? *value : (Value){0}};
   }
   case Iex_Get:
      return is_word(walk, code)
                ? (Operand){held(walk, code), value_in_register(walk, code->Iex.Get.offset)}
                : (Operand){.code = code};
   case Iex_Load:
      return visit_load(walk, code);
   case Iex_Unop:
      return visit_unary(walk, code->Iex.Unop.op, code->Iex.Unop.arg);
   case Iex_Binop:
      return visit_binary(walk, code->Iex.Binop.op, code->Iex.Binop.arg1, code->Iex.Binop.arg2);
   default:
      return is_site_marker(code) ? visit_site(walk, code) : (Operand){.code = held(walk, code)};
   }
}
/* NOLINTEND(misc-no-recursion) */

static IRStmt *visit_assignment(Walk *walk, IRTemp temp, IRExpr *data) {
   Operand operand = visit(walk, data);
   if (operand.value.kind != VALUE_UNKNOWN || is_word(walk, data)) {
      Value *value = LibVEX_Alloc(sizeof *value);
      *value = operand.value;
      walk->temps[temp] = value;
   }
   return IRStmt_WrTmp(temp, operand.code);
}

static IRStmt *visit_put(Walk *walk, Int offset, IRExpr *data) {
   if (offset == REGISTER(RIP))
      walk->may_jump |= !is_word_constant(data) || (Addr)value_of(data) != walk->next_ip;
   if (!is_general_register(offset) && type_of(walk->block, data) == Ity_I64)
      return IRStmt_Put(offset, data);
   Operand operand = visit(walk, data);
   if (is_general_register(offset))
      walk->known.registers[register_number(offset)] =
         is_word(walk, data) ? value_at_rest(operand.value) : (Value){0};
   return IRStmt_Put(offset, computed(&operand));
}

static IRStmt *visit_store(Walk *walk, IRExpr *place, IRExpr *data) {
   Operand address = visit(walk, place);
   Operand stored = visit(walk, data);
   IRType type = type_of(walk->block, data);
   stored.code = held(walk, computed(&stored));
   stored.value = type == Ity_I64 ? value_at_rest(stored.value) : (Value){0};
   Long start = 0;
   if (!walk->adds_in_steps && is_fixed_in_frame(&address.value) &&
       !local_around(walk, address.value.constant, &start))
      note_spill(&walk->known, address.value.constant, &stored.value);
   return IRStmt_Store(Iend_LE, accessed(walk, &address, type), narrowed(walk, &stored, 0));
}

/* Clang emits a jump even to the next instruction, where other paths join, so that counts as a jump
   too. */
static Bool always_jumps(const UChar *code) { return *code == OP_JUMP || *code == OP_JUMP_SHORT; }

static IRStmt *visit_statement(Walk *walk, IRStmt *statement) {
   switch (statement->tag) {
   case Ist_IMark:
      walk->ip = statement->Ist.IMark.addr;
      walk->next_ip = walk->ip + statement->Ist.IMark.len;
      walk->may_jump = always_jumps((const UChar *)walk->ip);
      return statement;
   case Ist_WrTmp:
      return visit_assignment(walk, statement->Ist.WrTmp.tmp, statement->Ist.WrTmp.data);
   case Ist_Put:
      return visit_put(walk, statement->Ist.Put.offset, statement->Ist.Put.data);
   case Ist_Store:
      return visit_store(walk, statement->Ist.Store.addr, statement->Ist.Store.data);
   case Ist_Exit:
      walk->may_jump = True;
      return statement;
   case Ist_Dirty:
      if (statement->Ist.Dirty.details->nFxState)
         VG_(memset)(walk->known.registers, 0, sizeof walk->known.registers);
      return statement;
   default:
      return statement;
   }
}

static void pass_on(Walk *walk, Int offset) {
   Operand operand = {guest_word(offset), walk->known.registers[register_number(offset)]};
   IRExpr *code = narrowed(walk, &operand, 0);
   if (code != operand.code)
      addStmtToIRSB(walk->block, IRStmt_Put(offset, code));
}

static Bool is_untyped(const Value *value) {
   return value->kind == VALUE_UNKNOWN ||
          (value->kind == VALUE_NUMBER && value->indexes[0].is_loaded);
}

/* In an implicit copy constructor or assignment, Clang copies several adjacent members with one
   memcpy, whose arguments look like pointers to the first of them. */
static Bool may_copy_several_members(const Walk *walk) {
   const Value *to = &walk->known.registers[register_number(REGISTER(RDI))];
   const Value *from = &walk->known.registers[register_number(REGISTER(RSI))];
   Value size = walk->known.registers[register_number(REGISTER(RDX))];
   Bool may_be_alike = (to->constant == from->constant && to->type == from->type) ||
                       is_untyped(to) || is_untyped(from);
   return !walk->adds_in_steps && !walk->function->compilation.is_c && may_be_alike &&
          (is_constant(&size) || size.kind == VALUE_IN_IMAGE);
}

static void look_for_first_members(const Walk *walk) {
   for (UInt index = 0; index < 2; index++) {
      const Value *value = &walk->known.registers[argument_register(index)];
      Path path = path_of(walk, value);
      Step step;
      if (first_text_member(walk->table, &path, value, &step))
         note_first_member(walk->object, walk->next_ip, index,
                           member_for(walk->table, &step, DOUBT_BEFORE));
   }
}

static void finish_run(Walk *walk) {
   if (walk->block->jumpkind == Ijk_Ret) {
      pass_on(walk, REGISTER(RAX));
   } else if (walk->block->jumpkind == Ijk_Call) {
      look_for_first_members(walk);
      /* At a call, each of these registers holds an argument, a value for after the call, or
         nothing of use. So any address in them is complete. */
      for (Int offset = REGISTER(RCX); offset <= REGISTER(R15); offset += 8)
         if (offset != REGISTER(RSP) && offset != REGISTER(RBP) && !may_copy_several_members(walk))
            pass_on(walk, offset);
      hand_over(&walk->known, walk->object, walk->next_ip, BREAK_AT_CALL);
   } else if (walk->block->jumpkind == Ijk_Boring && !walk->may_jump) {
      hand_over(&walk->known, walk->object, walk->next_ip, BREAK_AT_LIMIT);
   }
}

/* The core may put statements of its own before the first instruction. */
static Addr start_of_run(const IRSB *block) {
   for (Int index = 0; index < block->stmts_used; index++)
      if (block->stmts[index]->tag == Ist_IMark)
         return block->stmts[index]->Ist.IMark.addr;
   return 0;
}

void find_members(IRSB *block, Object *object) {
   IRStmt **statements = block->stmts;
   Int count = block->stmts_used;
   Addr start = start_of_run(block);
   if (!object || !is_plain_code(object, start))
      return;
   SizeT temps_size = block->tyenv->types_used * sizeof(Value *);
   Walk walk = {.block = block,
                .object = object,
                .table = debug_info_of(object)->table,
                .function = function_info_at(object, start),
                .temps = VG_(memset)(LibVEX_Alloc(temps_size), 0, temps_size)};
   walk.adds_in_steps = function_has(walk.function, ADDS_OFFSETS_IN_STEPS);
   block->stmts_size = 2 * count;
   block->stmts = LibVEX_Alloc(block->stmts_size * sizeof(IRStmt *));
   block->stmts_used = 0;
   for (Int index = 0; index < count; index++) {
      Bool is_first = !walk.ip && statements[index]->tag == Ist_IMark;
      addStmtToIRSB(block, visit_statement(&walk, statements[index]));
      if (is_first) {
         take_over(&walk.known, object, (Addr)walk.function, block);
         take_over(&walk.known, object, start, block);
      }
   }
   finish_run(&walk);
   if (start == walk.function->entry && !walk.adds_in_steps)
      hand_over(&walk.known, object, (Addr)walk.function, BREAK_AFTER_ENTRY);
}
