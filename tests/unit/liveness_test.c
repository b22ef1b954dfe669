/* Which registers the code ahead may read. Leaving one out would change a program's results. */
#include "property.h"

#include "amd64/instruction.h"
#include "analysis/liveness.h"

#define VALUE(reg) (1ULL << (reg))
#define MARK(reg) (VALUE(reg) << FIRST_MARK_BIT)
#define BOTH(reg) (VALUE(reg) | MARK(reg))

enum { ROOM = 256 };

/* The code is followed by `ud2`, which is taken to read everything. */
#define ASSEMBLED(text)                                                                            \
   ({                                                                                              \
      Addr start;                                                                                  \
      __asm__(".pushsection .rodata\n9: " text "\n.fill 128, 2, 0x0B0F\n.popsection\n"             \
              "lea 9b(%%rip), %0"                                                                  \
              : "=r"(start));                                                                      \
      start;                                                                                       \
   })

static LiveSet dead_in(Addr start, SizeT code_size, SizeT body_size) {
   const CodeAhead ahead = {{start, code_size}, {start, body_size}, NULL};
   return live_at(start, &ahead, ALL_REGISTERS | ALL_FLAGS) ^ (ALL_REGISTERS | ALL_FLAGS);
}

#define DEAD(text) dead_in(ASSEMBLED(text), ROOM, ROOM)

static void what_is_set_before_it_is_read_is_dead(void **state) {
   (void)state;
   assert_int_equal(DEAD("mov %%rsi, %%rax"), BOTH(RAX));
   assert_int_equal(DEAD("xor %%ecx, %%ecx"), BOTH(RCX) | ALL_FLAGS);
   assert_int_equal(DEAD("pop %%rbx; movzbl (%%rbx), %%edx"), BOTH(RBX) | BOTH(RDX));
   assert_int_equal(DEAD("mov %%rax, %%rdx; mov $1, %%eax"), BOTH(RDX));
   assert_int_equal(DEAD("mov 8(%%rdi,%%rsi), %%rsi"), 0);
}

static void a_narrow_write_keeps_the_rest(void **state) {
   (void)state;
   assert_int_equal(DEAD("mov $1, %%ax; mov %%dl, %%cl; sete %%bl"), 0);
   assert_int_equal(DEAD("xor %%si, %%si"), ALL_FLAGS);
   assert_int_equal(DEAD("movzbl %%ah, %%esp; mov $0, %%eax"), BOTH(RSP) | MARK(RAX));
}

static void a_narrow_read_needs_no_mark(void **state) {
   (void)state;
   assert_int_equal(DEAD("add $1, %%eax"), MARK(RAX) | ALL_FLAGS);
   assert_int_equal(DEAD("add $1, %%rax"), ALL_FLAGS);
}

static void flags_that_may_be_kept_stay_live(void **state) {
   (void)state;
   assert_int_equal(DEAD("adc $0, %%rax; test %%eax, %%eax"), 0);
   assert_int_equal(DEAD("shl %%cl, %%rax"), 0);
   assert_int_equal(DEAD("rol $3, %%rax"), 0);
   assert_int_equal(DEAD("inc %%rax"), 0);
   assert_int_equal(DEAD("shl $3, %%rax"), ALL_FLAGS);
}

static void both_ways_of_a_branch_count(void **state) {
   (void)state;
   assert_int_equal(DEAD("je 1f; pop %%rax; pop %%rcx; ud2; 1: pop %%rcx; pop %%rdx"), BOTH(RCX));
   assert_int_equal(DEAD("jmp 1f; pop %%rax; 1: pop %%rdx"), BOTH(RDX));
   assert_int_equal(DEAD("1: jmp 1b; pop %%rax"), 0);
}

static void code_that_may_change_reads_everything(void **state) {
   (void)state;
   Addr code = ASSEMBLED("pop %%rax; pop %%rcx; cmp %%eax, %%ecx");
   assert_int_equal(dead_in(code, ROOM, 1), BOTH(RAX) | ALL_FLAGS);
   assert_int_equal(dead_in(code, 0, 0), 0);
   assert_int_equal(DEAD("call 1f; 1: pop %%rax"), 0);
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(what_is_set_before_it_is_read_is_dead),
      cmocka_unit_test(a_narrow_write_keeps_the_rest),
      cmocka_unit_test(a_narrow_read_needs_no_mark),
      cmocka_unit_test(flags_that_may_be_kept_stay_live),
      cmocka_unit_test(both_ways_of_a_branch_count),
      cmocka_unit_test(code_that_may_change_reads_everything),
   };
   return cmocka_run_group_tests(tests, NULL, NULL);
}
