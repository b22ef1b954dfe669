/* The analysis of functions: their graphs, the uses of their frames, and where lives end. */
#include "analysis_world.h"

#include "analysis/frame_bottom.h"
#include "analysis/idioms.h"
#include "analysis/lifetimes.h"
#include "analysis/model.h"

#define CALL "call *%%r11\n"

static const Block *block_at(const FunctionShape *function, UInt label) {
   const Analysis *analysis = analysis_of(function);
   const Step *step = step_at(analysis, at(label));
   assert_non_null(step);
   return &analysis->blocks[step->block];
}

/* One bit for each label whose block can run right after the given label's. */
static UInt successors(const FunctionShape *function, UInt label) {
   UInt found = 0;
   FOR_EACH_EXIT(edge, block_at(function, label)) {
      for (UInt other = 1; other <= 9; other++)
         found |= (analysis_of(function)->blocks[edge->to].first->ip == at(other)) << other;
   }
   return found;
}

static void branches_and_loops_are_found(void **state) {
   (void)state;
   FunctionShape *function = FUNCTION("1: test %%edi, %%edi; je 4f\n"
                                      "2: dec %%edi; jne 2b\n"
                                      "3: jmp 5f\n"
                                      "4: ud2\n"
                                      "5: ret");
   assert_true(analysis_of(function)->is_understood);
   assert_int_equal(successors(function, 1), 1 << 2 | 1 << 4);
   assert_int_equal(successors(function, 2), 1 << 2 | 1 << 3);
   assert_int_equal(successors(function, 3), 1 << 5);
   assert_int_equal(successors(function, 4), 0);
   assert_true(is_in_loop(at(2)));
   assert_false(is_in_loop(at(1)) || is_in_loop(at(3)));
   assert_false(makes_calls(function));
}

static void a_jump_back_from_a_cold_part_is_no_loop(void **state) {
   (void)state;
   FunctionShape *function = FUNCTION("1: je 9f\n2: ret\n9: " CALL "3: jmp 2b");
   assert_int_equal(analysis_of(function)->part_count, 2);
   assert_int_equal(successors(function, 1), 1 << 2 | 1 << 9);
   assert_int_equal(successors(function, 3), 1 << 2);
   assert_false(is_in_loop(at(2)));
   assert_true(makes_calls(function));
}

static void only_the_call_for_a_changed_canary_leads_nowhere(void **state) {
   (void)state;
   assert_int_equal(successors(FUNCTION("sub %%fs:0x28, %%rax; jne 1f; ret\n1: " CALL "2: ret"), 1),
                    0);
   assert_int_equal(
      successors(FUNCTION("mov %%fs:0x28, %%rax; cmp 8(%%rsp), %%rax; je 2f\n1: " CALL "2: ret"),
                 1),
      0);
   assert_int_equal(successors(FUNCTION("sub %%fs:0x28, %%rax; je 1f; ret\n1: " CALL "2: ret"), 1),
                    1 << 2);
   assert_int_equal(successors(FUNCTION("cmp %%fs:0x18, %%rax; jne 1f; ret\n1: " CALL "2: ret"), 1),
                    1 << 2);
   assert_int_equal(
      successors(
         FUNCTION("mov %%fs:0x28, %%rax; cmp 8(%%rsp), %%rdi; jne 1f; ret\n1: " CALL "2: ret"), 1),
      1 << 2);
}

static void a_switch_leads_to_its_cases(void **state) {
   (void)state;
   FunctionShape *function =
      FUNCTION_WITH("push %%rbx\n"
                    "1: lea 8f(%%rip), %%rdx; movslq (%%rdx,%%rdi,4), %%rax; add %%rdx, %%rax\n"
                    "jmp *%%rax\n2: inc %%eax\n3: pop %%rbx\n4: ret",
                    "8: .long 2b - 8b, 3b - 8b, 0x70000000");
   assert_true(analysis_of(function)->is_understood);
   assert_int_equal(successors(function, 1), 1 << 2 | 1 << 3);
}

static void code_that_cannot_be_followed_is_not_known(void **state) {
   (void)state;
   FunctionShape *function = FUNCTION("push %%rbx; 1: jmp *%%rdi; pop %%rbx; ret");
   assert_false(are_all_uses_known(function));
   assert_int_equal(kinds_of_use(function, -64, -32), USE_ANY);
   assert_true(is_in_loop(at(1)));
   assert_false(are_all_uses_known(FUNCTION("jmp 1f + 1; 1: mov $0xC3C3C3C3, %%eax; ret")));
   assert_false(are_all_uses_known(FUNCTION("nop; .byte 0x06; ret")));
   assert_true(are_all_uses_known(FUNCTION("jmp *%%rdi")));
}

static void a_call_leads_to_its_landing_pad(void **state) {
   (void)state;
   FunctionShape *function =
      FUNCTION_WITH("1: " CALL "2: " CALL "3: ret",
                    "8: .byte 0xFF, 0xFF, 1, 4, 1b - 100b, 2b - 1b, 3b - 100b, 0");
   function->exception_table = at(8);
   assert_int_equal(successors(function, 1), 1 << 2 | 1 << 3);
   assert_true(block_at(function, 3)->is_landing_pad);
   assert_int_equal(successors(function, 2), 0);
}

static Long place_in(const FunctionShape *function, UInt label, UInt reg) {
   Long offset = 0;
   return holds_place_at(function, at(label), reg, &offset) ? offset : 0;
}

static void addresses_are_followed_through_registers(void **state) {
   (void)state;
   FunctionShape *function =
      FUNCTION("push %%rbx; sub $64, %%rsp; lea 16(%%rsp), %%rbx; lea 15(%%rbx), %%rdi\n"
               "1: and $-16, %%rdi; mov %%rbx, %%rsi; add $8, %%rsi\n"
               "2: " CALL "3: mov %%ebx, %%ebx\n4: ret");
   assert_int_equal(place_in(function, 1, RSP), -80);
   assert_int_equal(place_in(function, 1, RDI), -49);
   assert_int_equal(place_in(function, 2, RDI), -64);
   assert_int_equal(place_in(function, 2, RSI), -56);
   assert_int_equal(place_in(function, 3, RSI), 0);
   assert_int_equal(place_in(function, 3, RBX), -64);
   assert_int_equal(place_in(function, 4, RBX), 0);
}

static void an_address_is_exact_only_if_all_paths_agree(void **state) {
   (void)state;
   FunctionShape *function = FUNCTION("lea -32(%%rsp), %%rax; mov %%rax, %%rdx\n"
                                      "1: movb $0, (%%rax); inc %%rax; dec %%edi; jne 1b\n2: ret");
   assert_int_equal(place_in(function, 1, RAX), 0);
   assert_int_equal(place_in(function, 2, RDX), -40);
   assert_int_equal(kinds_of_use(function, -40, -39), USE_TAKES_ADDRESS | USE_WRITES);
}

static void addresses_are_followed_through_spill_slots(void **state) {
   (void)state;
   FunctionShape *function =
      FUNCTION("sub $72, %%rsp; lea 32(%%rsp), %%rax\n"
               "mov %%rax, (%%rsp); mov %%rax, 8(%%rsp); lea 8(%%rsp), %%rdi\n" CALL
               "mov (%%rsp), %%rsi; mov 8(%%rsp), %%rdx\n1: ret");
   assert_int_equal(place_in(function, 1, RSI), -48);
   assert_int_equal(place_in(function, 1, RDX), 0);
}

static void a_copy_of_the_stack_pointer_takes_the_address_of_the_lowest_word(void **state) {
   (void)state;
   FunctionShape *function =
      FUNCTION("sub $56, %%rsp; lea 32(%%rsp), %%rax; mov %%rax, (%%rsp); xor %%eax, %%eax\n"
               "mov %%rsp, %%rdi\n" CALL "mov (%%rsp), %%rsi\n1: ret");
   assert_int_equal(place_in(function, 1, RSI), 0);
   assert_int_equal(kinds_of_use(function, -32, -24), USE_TAKES_ADDRESS | USE_STORES_ADDRESS);
}

static void a_pointer_may_serve_for_an_address_that_it_equals(void **state) {
   (void)state;
   FunctionShape *function = FUNCTION("lea -64(%%rsp), %%rax; lea -32(%%rsp), %%rdx\n"
                                      "2: inc %%rax; cmp %%rdx, %%rax; jne 2b\n1: ret");
   const Analysis *analysis = analysis_of(function);
   Held held = held_before(analysis, step_at(analysis, at(1))).of[RAX];
   assert_int_equal(held.kind, MAY_HOLD_PLACE);
   assert_true(held.low <= -71);
   assert_int_equal(held.high, -40);
}

static Held held_at(const FunctionShape *function, UInt label, UInt reg) {
   const Analysis *analysis = analysis_of(function);
   return held_before(analysis, step_at(analysis, at(label))).of[reg];
}

static void an_exchange_moves_two_addresses_and_leaves_the_rest(void **state) {
   (void)state;
   FunctionShape *function =
      FUNCTION("lea -8(%%rsp), %%rax; lea -16(%%rsp), %%rdx; lea -24(%%rsp), %%rsi\n"
               "xchg %%rax, %%rdx\n1: xchg %%rax, %%r8\n2: xchg %%r8, %%rsi\n3: ret");
   assert_int_equal(held_at(function, 1, RAX).low, -24);
   assert_int_equal(held_at(function, 1, RDX).low, -16);
   assert_int_equal(held_at(function, 2, RAX).kind, HOLDS_NO_PLACE);
   assert_int_equal(held_at(function, 2, RSI).kind, HOLDS_EXACT_PLACE);
   assert_int_equal(held_at(function, 3, RSI).low, -24);
   assert_int_equal(held_at(function, 3, R8).low, -32);
}

static void an_atomic_store_lets_an_address_escape(void **state) {
   (void)state;
   FunctionShape *function = FUNCTION("lea -8(%%rsp), %%rsi; lea -16(%%rsp), %%rdx\n"
                                      "xchg %%rsi, (%%rdi); lock cmpxchg %%rdx, (%%rdi); ret");
   assert_true(kinds_of_use(function, -16, -8) & USE_STORES_ADDRESS);
   assert_true(kinds_of_use(function, -24, -16) & USE_STORES_ADDRESS);
}

static void an_unknown_instruction_may_leave_an_address(void **state) {
   (void)state;
   Held held = held_at(FUNCTION("lea -8(%%rsp), %%rsi; rdtsc\n1: ret"), 1, RSI);
   assert_int_equal(held.kind, MAY_HOLD_PLACE);
   assert_int_equal(held.low, -16);
}

static void each_use_of_a_slot_is_listed(void **state) {
   (void)state;
   FunctionShape *function =
      FUNCTION("sub $56, %%rsp; movl $1, (%%rsp); cmpl $2, 8(%%rsp); addl $3, 16(%%rsp)\n"
               "lea 24(%%rsp), %%rax; mov %%rax, (%%rbx); lea 32(%%rsp), %%rsi\n" CALL "ret");
   assert_int_equal(kinds_of_use(function, -64, -56), USE_WRITES);
   assert_int_equal(kinds_of_use(function, -56, -48), USE_READS);
   assert_int_equal(kinds_of_use(function, -48, -40), USE_READS | USE_WRITES);
   assert_int_equal(kinds_of_use(function, -40, -32), USE_TAKES_ADDRESS | USE_STORES_ADDRESS);
   assert_int_equal(kinds_of_use(function, -32, -24), USE_TAKES_ADDRESS | USE_PASSES_ADDRESS);
   assert_int_equal(kinds_of_use(function, -24, -8), 0);
}

static void a_slot_is_written_first_only_if_on_every_path(void **state) {
   (void)state;
   FunctionShape *function =
      FUNCTION("movq $0, -8(%%rsp); movl $0, -24(%%rsp); je 1f; movq $0, -16(%%rsp)\n"
               "1: mov -8(%%rsp), %%rax; add -16(%%rsp), %%rax; add -24(%%rsp), %%rax; ret");
   assert_false(may_be_used_unwritten(function, -16, -8));
   assert_true(may_be_used_unwritten(function, -24, -16));
   assert_true(may_be_used_unwritten(function, -32, -24));
}

static void constant_allocas_end_where_the_next_thing_starts(void **state) {
   (void)state;
   FunctionShape *function =
      FUNCTION("push %%rbp; mov %%rsp, %%rbp; sub $64, %%rsp; movq $0, -16(%%rbp)\n"
               "1: lea 15(%%rsp), %%rbx; mov %%rsp, %%rax; cmp %%rax, %%rsp; je 4f\n"
               "3: sub $4096, %%rsp; cmp %%rax, %%rsp; jne 3b\n"
               "4: sub $32, %%rsp\n2: lea 15(%%rsp), %%rdi\n" CALL "leave; ret");
   function->uses_frame_pointer = True;
   describe(PADS_ALLOCA, NULL, 0);
   Long start = 0, end = 0;
   assert_true(find_constant_alloca(function, at(1), &start, &end));
   assert_true(start == -80 && end == -40);
   assert_true(find_constant_alloca(function, at(2), &start, &end));
   assert_true(start == -112 && end == -88);
   assert_false(find_constant_alloca(function, at(4), &start, &end));
   assert_false(may_use_red_zone(function));
}

static Occupancy occupancy(const FunctionShape *function, UInt label, Bool is_write) {
   return occupancy_at(function, 0, (SlotAccess){at(label), -48, is_write});
}

#define BLOCK_WITH_A_CALL "sub $40, %%rsp\n1: mov %%rsp, %%rdi\n" CALL

static FunctionShape *with_block(FunctionShape *function, UInt end, UInt traits) {
   static Variable variable;
   variable = variable_between(1, end, -48, 32);
   describe(KEEPS_CALLS_IN_SCOPE | traits, &variable, 1);
   return function;
}

static void a_slot_is_empty_at_the_first_call_after_its_block(void **state) {
   (void)state;
   FunctionShape *function =
      with_block(FUNCTION(BLOCK_WITH_A_CALL "2: " CALL "3: add (%%rbx), %%eax\n"
                                            "4: " CALL "5: add (%%rbx), %%eax; ret"),
                 3, 0);
   assert_int_equal(occupancy(function, 2, False), MAY_BE_OCCUPIED);
   assert_int_equal(occupancy(function, 3, False), MAY_BE_OCCUPIED);
   assert_int_equal(occupancy(function, 4, True), SURELY_EMPTY);
   assert_int_equal(occupancy(function, 5, False), SURELY_EMPTY);
}

static void a_slot_that_is_named_again_may_have_a_new_tenant(void **state) {
   (void)state;
   FunctionShape *function =
      with_block(FUNCTION(BLOCK_WITH_A_CALL "2: mov %%rsp, %%rdi\n3: " CALL
                                            "movq $0, 8(%%rsp)\n4: " CALL "ret"),
                 2, 0);
   assert_int_equal(occupancy(function, 3, False), EMPTY_UNLESS_WRITTEN);
   assert_int_equal(occupancy(function, 3, True), MAY_BE_OCCUPIED);
   assert_int_equal(occupancy(function, 4, False), MAY_BE_OCCUPIED);
}

static void a_call_that_the_block_can_follow_is_in_doubt(void **state) {
   (void)state;
   FunctionShape *function =
      with_block(FUNCTION("sub $40, %%rsp; jmp 1f\n3: " CALL "jmp 4f\n1: mov %%rsp, %%rdi\n" CALL
                          "jmp 3b\n4: " CALL "2: " CALL "ret"),
                 2, 0);
   assert_int_equal(occupancy(function, 3, False), MAY_BE_OCCUPIED);
   assert_int_equal(occupancy(function, 2, False), SURELY_EMPTY);
}

#define JOINS_ANOTHER_PATH "sub $40, %%rsp; je 2f\n1: mov %%rsp, %%rdi\n" CALL "2: " CALL "ret"

static void a_join_is_in_doubt_if_the_compiler_merges_tails(void **state) {
   (void)state;
   assert_int_equal(occupancy(with_block(FUNCTION(JOINS_ANOTHER_PATH), 2, 0), 2, False),
                    SURELY_EMPTY);
   assert_int_equal(occupancy(with_block(FUNCTION(JOINS_ANOTHER_PATH), 2, MERGES_TAILS), 2, False),
                    MAY_BE_OCCUPIED);
}

static const Placed *search_one_by_one(const FrameVariables *variables, Long offset, Addr ip) {
   for (const Placed *next = variables->all; next < variables->all + variables->count; next++)
      if (offset >= next->offset && offset < next->end && is_in_scope(next->variable, ip))
         return next;
   return NULL;
}

static void the_index_of_variables_agrees_with_a_search(void **state) {
   (void)state;
   enum { COUNT = 300, SPAN = 2000 };
   static Variable all[COUNT];
   for (UInt index = 0; index < COUNT; index++) {
      Addr start = 1 + random_below(SPAN);
      all[index] = (Variable){.offset = -64 * (Int)random_below(12) - 8 * (Int)random_below(2),
                              .size = 1 + random_below(56),
                              .scope_start = start,
                              .scope_end = start + 1 + random_bits(10)};
   }
   const FrameVariables *variables =
      variables_of(&(FunctionShape){0}, &(FunctionInfo){.variables = all, .variable_count = COUNT});
   UInt hits = 0;
   for (UInt round = 0; round < 20000; round++) {
      Long offset = 64 - (Long)random_below(900);
      Addr ip = 1 + random_below(SPAN);
      assert_ptr_equal(variable_at(variables, offset, ip),
                       search_one_by_one(variables, offset, ip));
      hits += variable_at(variables, offset, ip) != NULL;
   }
   assert_true(hits > 1000);
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(branches_and_loops_are_found),
      cmocka_unit_test(a_jump_back_from_a_cold_part_is_no_loop),
      cmocka_unit_test(only_the_call_for_a_changed_canary_leads_nowhere),
      cmocka_unit_test(a_switch_leads_to_its_cases),
      cmocka_unit_test(code_that_cannot_be_followed_is_not_known),
      cmocka_unit_test(a_call_leads_to_its_landing_pad),
      cmocka_unit_test(addresses_are_followed_through_registers),
      cmocka_unit_test(an_address_is_exact_only_if_all_paths_agree),
      cmocka_unit_test(addresses_are_followed_through_spill_slots),
      cmocka_unit_test(a_copy_of_the_stack_pointer_takes_the_address_of_the_lowest_word),
      cmocka_unit_test(a_pointer_may_serve_for_an_address_that_it_equals),
      cmocka_unit_test(an_exchange_moves_two_addresses_and_leaves_the_rest),
      cmocka_unit_test(an_atomic_store_lets_an_address_escape),
      cmocka_unit_test(an_unknown_instruction_may_leave_an_address),
      cmocka_unit_test(each_use_of_a_slot_is_listed),
      cmocka_unit_test(a_slot_is_written_first_only_if_on_every_path),
      cmocka_unit_test(constant_allocas_end_where_the_next_thing_starts),
      cmocka_unit_test(a_slot_is_empty_at_the_first_call_after_its_block),
      cmocka_unit_test(a_slot_that_is_named_again_may_have_a_new_tenant),
      cmocka_unit_test(a_call_that_the_block_can_follow_is_in_doubt),
      cmocka_unit_test(a_join_is_in_doubt_if_the_compiler_merges_tails),
      cmocka_unit_test(the_index_of_variables_agrees_with_a_search),
   };
   return cmocka_run_group_tests(tests, NULL, NULL);
}
