/* An access straight at a constant place has no site: nothing in it can stray at run time. */
#include "instrument/find_sites.h"

#include "areas/globals.h"
#include "areas/layout.h"
#include "areas/locals.h"
#include "instrument/folding.h"
#include "instrument/markers.h"
#include "options.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_vki.h"

/* The return address and the frame pointer. */
#define BARE_FRAME 16

static IRExpr *read_register(Int offset) { return IRExpr_Get(offset, Ity_I64); }

static UInt variable_terms(const Sum *sum) {
   return sum->rsp_terms + sum->rbp_terms + sum->other_terms + (sum->thread_pointer != NULL) +
          (sum->thread_offset != NULL);
}

/* Unoptimised GCC indexes an array of structures by `add %rbp, %rax`, then `sub $offset, %rax`. */
static Long offset_in_next_instruction(const Run *run, const FunctionShape *function) {
   const UChar *code = (const UChar *)run->ip;
   static const UChar add_rbp_to_rax[] = {0x48, 0x01, 0xE8};
   if (run->ip + 10 > function->end || VG_(memcmp)(code, add_rbp_to_rax, 3) != 0 || code[3] != 0x48)
      return 0;
   if (code[4] == 0x2D)
      return -(Long) * (const Int *)(code + 5);
   if (code[4] == 0x83 && (code[5] == 0xE8 || code[5] == 0xC0))
      return code[5] == 0xE8 ? -(Long)(Char)code[6] : (Char)code[6];
   if (code[4] == 0x8D && (code[5] & 0xC7) == 0x40)
      return (Char)code[6];
   return code[4] == 0x8D && (code[5] & 0xC7) == 0x80 ? *(const Int *)(code + 6) : 0;
}

static Site *local_site(const Run *run, const Sum *sum) {
   FrameRule rule;
   if (!options.check_stack || run->has_moved_rsp || sum->rsp_terms > 1 ||
       !(sum->rsp_terms || sum->rbp_terms == 1) || !frame_rule_at(run->ip, &rule))
      return NULL;
   Bool is_from_rsp = sum->rsp_terms > 0;
   Bool is_indexed = variable_terms(sum) > 1;
   if ((!is_from_rsp && rule.cfa_kind == CFA_FROM_RSP) ||
       !may_be_local(run->object, &rule, is_from_rsp, sum->constant, is_indexed))
      return NULL;
   Site *site = site_at(run->object, run->ip, AREA_LOCAL);
   site->rule = rule;
   site->is_from_rsp = is_from_rsp;
   site->may_count_down |= run->has_negated;
   site->is_indexed = is_indexed;
   site->constant = sum->constant;
   look_for_hidden_bias(run, sum, site);
   if (!is_from_rsp && sum->constant == 0) {
      site->constant = offset_in_next_instruction(run, rule.function);
      /* With saved registers, a part of the offset comes even earlier. */
      site->is_loose = !site->constant || rule.function->saved_bytes != BARE_FRAME ||
                       !is_plain_code(run->object, run->ip);
   }
   return site;
}

static IRExpr *mark_local(Site *site, IRExpr *value) {
   Int cfa_base = site->rule.cfa_kind == CFA_FROM_RSP ? REGISTER(RSP) : REGISTER(RBP);
   return site_marker(value, site, read_register(cfa_base),
                      read_register(site->is_from_rsp ? REGISTER(RSP) : REGISTER(RBP)));
}

static Bool is_relative_lea(const Run *run) {
   const UChar *code = (const UChar *)run->ip;
   return run->length == 7 && (code[0] & 0xFB) == 0x48 && code[1] == 0x8D && (code[2] & 0xC7) == 5;
}

static Site *global_site(const Run *run, const Sum *sum) {
   if (!(run->object->is_fixed || is_relative_lea(run)) || sum->rsp_terms || sum->thread_pointer ||
       !is_near_global(run->object, sum->constant))
      return NULL;
   Site *site = site_at(run->object, run->ip, AREA_GLOBAL);
   /* One instruction can store one address at another; the first takes the site. */
   if (site->constant && site->constant != sum->constant)
      return NULL;
   site->constant = sum->constant;
   site->is_indexed = variable_terms(sum) > 0;
   look_for_hidden_bias(run, sum, site);
   return site;
}

static Site *thread_local_site(const Run *run, const Sum *sum) {
   Site *site = site_at(run->object, run->ip, AREA_THREAD_LOCAL);
   if (variable_terms(sum) > 1)
      look_for_hidden_bias(run, sum, site);
   return site;
}

static IRExpr *mark_thread_local(const Run *run, const Sum *sum, IRExpr *value) {
   IRExpr *addr = IRExpr_Binop(Iop_Add64, sum->thread_pointer, word(sum->constant));
   if (sum->thread_offset)
      addr = IRExpr_Binop(Iop_Add64, addr, sum->thread_offset);
   return site_marker(value, thread_local_site(run, sum), addr, word(0));
}

static Bool has_load_of_thread_pointer(const FunctionShape *function) {
   if (!VG_(am_is_valid_for_client)(function->start, function->end - function->start,
                                    VKI_PROT_READ))
      return False;
   for (const UChar *code = (const UChar *)function->start; (Addr)code + 9 <= function->end; code++)
      if (code[0] == 0x64 && code[2] == 0x8B && code[4] == 0x25 && *(const UInt *)(code + 5) == 0)
         return True;
   return False;
}

/* Questions about one function come in a row, and the main program is never unloaded. */
static Bool loads_thread_pointer(const FunctionShape *function) {
   static Addr asked_about;
   static Bool answer;
   if (function->start != asked_about)
      answer = has_load_of_thread_pointer(function);
   asked_about = function->start;
   return answer;
}

/* The program's own thread-locals lie right below the thread pointer, which a function may have
   loaded long before. So a fitting constant is a site whenever its register turns out to hold it.
 */
static Bool may_add_to_thread_pointer(const Run *run, const Sum *sum) {
   const Object *object = run->object;
   FrameRule rule;
   return object->is_main && sum->first_register && !sum->rsp_terms && sum->constant < 0 &&
          -(ULong)sum->constant <= object->tls_size + object->tls_alignment && object->tls_size &&
          frame_rule_at(run->ip, &rule) && loads_thread_pointer(rule.function);
}

static IRExpr *mark_if_thread_local(const Run *run, const Sum *sum, IRExpr *value) {
   IRExpr *is_thread_pointer =
      IRExpr_Binop(Iop_CmpEQ64, sum->first_register, read_register(REGISTER(FS_CONST)));
   IRExpr *addr = IRExpr_Binop(Iop_Add64, sum->first_register, word(sum->constant));
   return site_marker(value, thread_local_site(run, sum),
                      IRExpr_ITE(is_thread_pointer, addr, word(0)), word(0));
}

/* Returns `value`, wrapped if it is a site's. */
static IRExpr *marked(const Run *run, const Sum *sum, IRExpr *value) {
   Site *site = local_site(run, sum);
   if (site)
      return mark_local(site, value);
   if (!options.check_globals)
      return value;
   if (sum->thread_pointer && (sum->constant || sum->thread_offset || run->has_tls_block))
      return mark_thread_local(run, sum, value);
   if (may_add_to_thread_pointer(run, sum))
      return mark_if_thread_local(run, sum, value);
   site = global_site(run, sum);
   if (site)
      return site_marker(value, site, word(0), word(0));
   /* Taking a global's address from a pointer leaves an offset. */
   if (run->object->is_fixed && is_near_global(run->object, -sum->constant))
      return site_marker(value, NULL, word(0), word(0));
   return value;
}

/* A positive constant can be a base by itself; a negative one needs a register. */
static Bool has_index(const Sum *sum) {
   UInt bases = sum->rsp_terms || sum->rbp_terms || sum->constant < 0;
   if (sum->thread_pointer)
      bases = 1 + (sum->thread_offset != NULL);
   return variable_terms(sum) > bases;
}

static void visit_assignment(Run *run, IRTemp temp, IRExpr **value) {
   IRExpr *expression = *value;
   if (expression->tag == Iex_Binop && expression->Iex.Binop.op == Iop_Add64) {
      Sum sum = sum_of(run, expression);
      /* Where RBP is an ordinary register, it can be a global's index. */
      if (has_index(&sum) || (sum.rbp_terms && run->object->is_fixed && sum.constant > 0))
         *value = marked(run, &sum, expression);
   } else if (expression->tag == Iex_Binop && expression->Iex.Binop.op == Iop_Sub64 &&
              register_read_by(run, expression->Iex.Binop.arg2) == REGISTER(RSP)) {
      IRExpr *base = marked(run, &(Sum){.rsp_terms = 1}, expression->Iex.Binop.arg2);
      *value = IRExpr_Binop(Iop_Sub64, expression->Iex.Binop.arg1, base);
   }
   run->definitions[temp] = *value;
}

static Bool sets_frame_pointer(const Run *run, Int offset) {
   FrameRule rule;
   return offset == REGISTER(RBP) && frame_rule_at(run->ip, &rule) &&
          rule.function->uses_frame_pointer;
}

/* VEX hands the value on to later reads of RSP, and pushes must not be checked against a mark. */
static IRExpr *stripped_for_rsp(const Run *run, IRExpr *value) {
   if (type_of(run->block, value) != Ity_I64)
      return value;
   Sum sum = sum_of(run, value);
   FrameRule rule;
   Bool is_plain = variable_terms(&sum) == 1 &&
                   (sum.rsp_terms || (sum.rbp_terms && frame_rule_at(run->ip, &rule) &&
                                      rule.cfa_kind == CFA_FROM_RBP));
   return is_plain ? value : site_marker(value, NULL, word(0), word(0));
}

static void visit_put(Run *run, Int offset, IRExpr **value) {
   UInt target = register_number(offset);
   Int source = register_read_by(run, *value);
   Holding holding = holding_of(run, *value);
   Bool is_word = type_of(run->block, *value) == Ity_I64;
   IndexKind index_kind =
      is_word && run->may_fold_biases ? index_kind_of(run, *value) : INDEX_PLAIN;
   if (is_word && holding != HOLDS_THREAD_POINTER) {
      Sum sum = sum_of(run, *value);
      if (!has_index(&sum) && !(sum.rsp_terms && sets_frame_pointer(run, offset)))
         *value = marked(run, &sum, *value);
   }
   Site *site = site_of_marker(definition_of(run, *value));
   run->spilled_at[target] = 0;
   run->index_kinds[target] = index_kind;
   run->holdings[target] = is_word && !site ? holding : HOLDS_ANYTHING;
   run->sites[target] = site || source < 0 ? site : run->sites[register_number(source)];
}

static void visit_store(Run *run, IRExpr *address, IRExpr **value) {
   Int source = register_read_by(run, *value);
   Sum place = source >= 0 ? sum_of(run, address) : (Sum){0};
   if (place.rbp_terms && variable_terms(&place) == 1)
      run->spilled_at[register_number(source)] = (Int)place.constant;
   if (source >= 0 && run->sites[register_number(source)])
      run->sites[register_number(source)]->is_stored = True;
   /* The lowest local's address needs no sum. Code with no DWARF is more likely to save a context.
    */
   if (source == REGISTER(RSP) && function_info_at(run->object, run->ip)) {
      Site *site = local_site(run, &(Sum){.rsp_terms = 1});
      *value = site ? mark_local(site, *value) : *value;
   } else if (run->object->is_fixed && is_word_constant(definition_of(run, *value))) {
      Sum sum = sum_of(run, *value);
      if (sum.constant > 0)
         *value = marked(run, &sum, *value);
   }
}

void find_sites_in(Run *run, IRStmt *statement) {
   if (statement->tag == Ist_Put && statement->Ist.Put.offset == REGISTER(RSP))
      statement->Ist.Put.data = stripped_for_rsp(run, statement->Ist.Put.data);
   else if (statement->tag == Ist_WrTmp && !run->object)
      run->definitions[statement->Ist.WrTmp.tmp] = statement->Ist.WrTmp.data;
   else if (!run->object)
      return;
   else if (statement->tag == Ist_WrTmp)
      visit_assignment(run, statement->Ist.WrTmp.tmp, &statement->Ist.WrTmp.data);
   else if (statement->tag == Ist_Put && is_general_register(statement->Ist.Put.offset))
      visit_put(run, statement->Ist.Put.offset, &statement->Ist.Put.data);
   else if (statement->tag == Ist_Store)
      visit_store(run, statement->Ist.Store.addr, &statement->Ist.Store.data);
}

/* Whether `lea pair(%rip), %rdi; call` asked for a whole block: the pair is {module, 0}. */
static Bool asked_for_tls_block(const Object *object, const UChar *after) {
   static const UChar lea_to_rdi[] = {0x48, 0x8D, 0x3D};
   if (after[-5] != 0xE8 || VG_(memcmp)(after - 12, lea_to_rdi, 3) != 0)
      return False;
   const UWord *pair = (const UWord *)(after - 5 + *(const Int *)(after - 9));
   return (Addr)pair >= object->data_start && (Addr)(pair + 2) <= object->data_end &&
          VG_(am_is_valid_for_client)((Addr)pair, 2 * sizeof *pair, VKI_PROT_READ) &&
          pair[0] - 1 < 4096 && pair[1] == 0;
}

/* The ABI fixes the bytes of a call to __tls_get_addr, so that linkers can rewrite it. */
void find_sites_at_start(Run *run) {
   enum { LONGEST_CALL = 12 };
   static const UChar calls[][4] = {{0x66, 0x66, 0x48, 0xE8}, {0x66, 0x48, 0xFF, 0x15}};
   const UChar *code = (const UChar *)run->ip;
   if (!options.check_globals || run->object->is_main ||
       (run->ip % VKI_PAGE_SIZE < LONGEST_CALL &&
        !VG_(am_is_valid_for_client)(run->ip - LONGEST_CALL, 1, VKI_PROT_READ)))
      return;
   IRExpr *result = read_register(REGISTER(RAX));
   if (VG_(memcmp)(code - 8, calls[0], 4) == 0 || VG_(memcmp)(code - 8, calls[1], 4) == 0) {
      Site *site = site_at(run->object, run->ip - 1, AREA_THREAD_LOCAL);
      addStmtToIRSB(run->block,
                    IRStmt_Put(REGISTER(RAX), site_marker(result, site, result, word(0))));
   } else if (run->object->tls_size && asked_for_tls_block(run->object, code)) {
      run->holdings[0] = HOLDS_THREAD_POINTER;
      run->has_tls_block = True;
   }
}

static Bool is_argument_register(UInt number) {
   return number == register_number(REGISTER(RDI)) || number == register_number(REGISTER(RSI)) ||
          number == register_number(REGISTER(RDX)) || number == register_number(REGISTER(RCX)) ||
          number == register_number(REGISTER(R8)) || number == register_number(REGISTER(R9));
}

/* GCC keeps a value in an argument register across a call, if it has seen that the callee does. */
static Bool may_keep_arguments(const Run *run) {
   const UChar *code = (const UChar *)run->ip;
   return code[0] == 0xE8 &&
          function_info_at(run->object, run->ip + run->length + *(const Int *)(code + 1));
}

void find_sites_at_end(Run *run) {
   if (run->block->jumpkind != Ijk_Call)
      return;
   for (UInt number = 0; number < GENERAL_REGISTERS; number++) {
      Site *site = run->sites[number];
      if (!site || site->is_indexed || !is_argument_register(number))
         continue;
      UInt copies = 0;
      for (UInt other = 0; other < GENERAL_REGISTERS; other++)
         copies += run->sites[other] == site;
      site->is_passed = True;
      site->is_only_passed = copies == 1 && !site->is_stored && !may_keep_arguments(run);
   }
}
