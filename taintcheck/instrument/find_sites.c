/* Recognises the instructions that form the address of a local, a global or a thread-local. An
   access straight at a constant place, as in `mov -8(%rbp), %eax`, forms no pointer and has no
   site. */
#include "instrument/find_sites.h"

#include "amd64/opcodes.h"
#include "amd64/operands.h"
#include "amd64/patterns.h"
#include "analysis/idioms.h"
#include "areas/globals/globals.h"
#include "areas/globals/literals.h"
#include "areas/stack/locals.h"
#include "base/options.h"
#include "instrument/hidden_biases.h"
#include "instrument/markers.h"
#include "instrument/records.h"
#include "instrument/strays.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_vki.h"

/* The return address and the frame pointer. */
#define BARE_FRAME 16

static UInt variable_terms(const Sum *sum) {
   return sum->rsp_terms + sum->rbp_terms + sum->other_terms + (sum->thread_pointer != NULL) +
          (sum->thread_offset != NULL);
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
   Instruction found = instruction_at(run->ip);
   site->is_access =
      is_indexed && use_of_memory(&found) && found.address.base == (is_from_rsp ? RSP : RBP);
   site->constant = sum->constant;
   look_for_hidden_bias(run, sum, site);
   if (!is_from_rsp && sum->constant == 0) {
      site->constant = offset_added_after_rbp(run->ip);
      /* With saved registers, a part of the offset comes even earlier. */
      site->is_loose = !site->constant || rule.function->saved_bytes != BARE_FRAME ||
                       !is_plain_code(run->object, run->ip);
   }
   return site;
}

static IRExpr *mark_local(Site *site, IRExpr *value) {
   Int cfa_base = site->rule.cfa_kind == CFA_FROM_RSP ? REGISTER(RSP) : REGISTER(RBP);
   return site_marker(value, site, guest_word(cfa_base),
                      guest_word(site->is_from_rsp ? REGISTER(RSP) : REGISTER(RBP)));
}

static Bool is_relative_lea(const Run *run) {
   Instruction found = instruction_at(run->ip);
   return found.opcode == OP_LEA && found.is_wide && found.address.base == RIP;
}

static Bool names_literal(const Run *run, Addr addr) {
   if (run->is_plain)
      return is_literal_at(run->object, addr);
   return range_holds(run->object->constants, addr, 1) && is_plain_text_at(run->object, addr) &&
          function_has(function_info_at(run->object, run->ip), SHOWS_TEMPORARIES);
}

static Site *global_site(const Run *run, const Sum *sum) {
   Bool is_literal = !variable_terms(sum) && names_literal(run, sum->constant);
   if (sum->rsp_terms || sum->thread_pointer ||
       !(is_literal || is_near_global(run->object, sum->constant)) ||
       !(run->object->is_fixed || is_relative_lea(run)))
      return NULL;
   Site *site = site_at(run->object, run->ip, AREA_GLOBAL);
   /* One instruction can store one address at another; the first takes the site. */
   if (site->constant && site->constant != sum->constant)
      return NULL;
   site->constant = sum->constant;
   site->is_literal = is_literal;
   site->is_indexed = variable_terms(sum) > 0;
   look_for_hidden_bias(run, sum, site);
   return site;
}

static Site *thread_local_site(const Run *run, const Sum *sum) {
   Site *site = site_at(run->object, run->ip, AREA_THREAD_LOCAL);
   translation_log.needs_its_start = True;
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

/* The program's own thread-locals lie right below the thread pointer, which a function may have
   loaded long before. So a fitting constant is a site whenever its register turns out to hold
   it. */
static Bool may_add_to_thread_pointer(const Run *run, const Sum *sum) {
   const Object *object = run->object;
   FrameRule rule;
   return object->is_main && sum->first_register && !sum->rsp_terms && sum->constant < 0 &&
          -(ULong)sum->constant <= object->tls_size + object->tls_alignment && object->tls_size &&
          frame_rule_at(run->ip, &rule) && loads_thread_pointer(rule.function);
}

static IRExpr *mark_if_thread_local(const Run *run, const Sum *sum, IRExpr *value) {
   IRExpr *is_thread_pointer =
      IRExpr_Binop(Iop_CmpEQ64, sum->first_register, guest_word(REGISTER(FS_CONST)));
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

/* Whether the sum adds a variable to its base. In `table(,%rax,4)` the constant is the base; in
   `-16(%rax)` it cannot be, so the register is. */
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
      if (*value == expression)
         *value = marked_if_stray(run, &sum, expression);
   } else if (is_word_constant(expression)) {
      *value = marked_if_stray(run, &(Sum){.constant = value_of(expression)}, expression);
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

/* The constant of an address that is RBP plus a constant; else 0. */
static Int slot_at(const Run *run, IRExpr *address) {
   Sum place = sum_of(run, address);
   return place.rbp_terms && variable_terms(&place) == 1 ? (Int)place.constant : 0;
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
   IRExpr *definition = definition_of(run, *value);
   run->spilled_at[target] =
      is_word && definition->tag == Iex_Load ? slot_at(run, definition->Iex.Load.addr) : 0;
   run->index_kinds[target] = index_kind;
   run->holdings[target] = is_word && !site ? holding : HOLDS_ANYTHING;
   run->sites[target] = site || source < 0 ? site : run->sites[register_number(source)];
}

static void visit_store(Run *run, IRExpr *address, IRExpr **value) {
   Int source = register_read_by(run, *value);
   Int slot = source >= 0 ? slot_at(run, address) : 0;
   if (slot)
      run->spilled_at[register_number(source)] = slot;
   if (source >= 0 && run->sites[register_number(source)])
      run->sites[register_number(source)]->is_stored = True;
   /* `mov %rsp, (%rax)` stores the address of the lowest local. In code with no DWARF it more
      likely saves a context, which must not get that local's mark. */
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

/* Whether the call before `ip` asked for a library's whole TLS block: its argument is {module,
   0}. */
static Bool asked_for_tls_block(const Object *object, Addr ip) {
   const UWord *pair = (const UWord *)argument_of_call_before(ip);
   return (Addr)pair >= object->data_start && (Addr)(pair + 2) <= object->data_end &&
          VG_(am_is_valid_for_client)((Addr)pair, 2 * sizeof *pair, VKI_PROT_READ) &&
          pair[0] - 1 < 4096 && pair[1] == 0;
}

/* The result of __tls_get_addr is in RAX at the start of the run after the call. */
void find_sites_at_start(Run *run) {
   if (!options.check_globals || run->object->is_main)
      return;
   IRExpr *result = guest_word(REGISTER(RAX));
   if (follows_call_for_thread_local(run->ip)) {
      Site *site = site_at(run->object, run->ip - 1, AREA_THREAD_LOCAL);
      addStmtToIRSB(run->block,
                    IRStmt_Put(REGISTER(RAX), site_marker(result, site, result, word(0))));
   } else if (run->object->tls_size && asked_for_tls_block(run->object, run->ip)) {
      run->holdings[RAX] = HOLDS_THREAD_POINTER;
      run->has_tls_block = True;
   }
}

/* GCC keeps a value in an argument register across a call, if it has seen that the callee does. */
static Bool may_keep_arguments(const Run *run) {
   Instruction call = instruction_at(run->ip);
   return call.opcode == OP_CALL && function_info_at(run->object, target_of(&call, run->ip));
}

void find_sites_at_end(Run *run) {
   if (run->block->jumpkind == Ijk_Ret && run->sites[RAX])
      run->sites[RAX]->is_returned = True;
   if (run->block->jumpkind != Ijk_Call)
      return;
   for (UInt index = 0; index < ARGUMENT_REGISTERS; index++) {
      Site *site = run->sites[argument_register(index)];
      if (!site || site->is_indexed)
         continue;
      UInt copies = 0;
      for (UInt other = 0; other < GENERAL_REGISTERS; other++)
         copies += run->sites[other] == site;
      site->is_passed = True;
      site->is_only_passed = copies == 1 && !site->is_stored && !may_keep_arguments(run);
   }
}
