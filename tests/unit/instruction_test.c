/* The decoder of instructions, against the system's assembler and against ours. */
#include "property.h"

#include "amd64/assembler.h"

/* The bytes that the system's assembler makes of an instruction. */
#define ASSEMBLED(text)                                                                            \
   ({                                                                                              \
      const UChar *bytes;                                                                          \
      __asm__(".pushsection .rodata\n1: " text "\n.popsection\nlea 1b(%%rip), %0" : "=r"(bytes));  \
      bytes;                                                                                       \
   })

static void assert_operand(const UChar *code, UInt reg, MemoryOperand address) {
   Instruction found;
   assert_true(decode_access(code, &found));
   assert_int_equal(found.reg, reg);
   assert_int_equal(found.address.base, address.base);
   assert_int_equal(found.address.index, address.index);
   assert_int_equal(found.address.scale, address.scale);
   assert_int_equal(found.address.displacement, address.displacement);
}

static void operands_are_those_of_the_source(void **state) {
   (void)state;
   assert_operand(ASSEMBLED("mov %%r9, (%%rsi)"), 9, (MemoryOperand){6, NO_REGISTER, 0, 0});
   assert_operand(ASSEMBLED("mov %%ebx, (%%r12)"), 3, (MemoryOperand){12, NO_REGISTER, 0, 0});
   assert_operand(ASSEMBLED("mov (%%r13), %%rdi"), 7, (MemoryOperand){13, NO_REGISTER, 0, 0});
   assert_operand(ASSEMBLED("add -128(%%rbx,%%r12,8), %%r15"), 15, (MemoryOperand){3, 12, 3, -128});
   assert_operand(ASSEMBLED("movsd %%xmm11, %%gs:128(%%r8,%%rdi,2)"), 11,
                  (MemoryOperand){8, 7, 1, 128});
   assert_operand(ASSEMBLED("vmovups %%ymm9, -32(%%rbp)"), 9,
                  (MemoryOperand){5, NO_REGISTER, 0, -32});
   assert_operand(ASSEMBLED("vmovdqa %%xmm1, 8(%%r13,%%r9)"), 1, (MemoryOperand){13, 9, 0, 8});
}

static void what_has_no_base_register_is_refused(void **state) {
   (void)state;
   const UChar *const refused[] = {
      ASSEMBLED("mov %%rsi, %%rdi"),
      ASSEMBLED("mov 8(%%rip), %%rdi"),
      ASSEMBLED("mov 4096, %%rdi"),
      ASSEMBLED("mov 8(,%%rsi,4), %%rdi"),
      ASSEMBLED("lea 8(%%rsi), %%rdi"),
      ASSEMBLED("movabs $0x7B3C0000, %%rsi"),
      ASSEMBLED("add $0x7B3C0000, %%rax"),
      ASSEMBLED("jne . + 4096"),
      ASSEMBLED("bswap %%rsi"),
      ASSEMBLED("ret"),
   };
   for (UInt index = 0; index < sizeof refused / sizeof *refused; index++)
      assert_false(decode_access(refused[index], &(Instruction){0}));
}

static void sizes_are_those_of_the_access(void **state) {
   (void)state;
   const struct {
      const UChar *code;
      UInt size;
   } accesses[] = {
      {ASSEMBLED("mov %%sil, (%%rdi)"), 1},         {ASSEMBLED("movb $1, (%%rdi)"), 1},
      {ASSEMBLED("movzbq (%%rdi), %%r8"), 1},       {ASSEMBLED("movsbq (%%rdi), %%r8"), 1},
      {ASSEMBLED("lock cmpxchg %%bl, (%%rdi)"), 1}, {ASSEMBLED("mov %%r8w, (%%rdi)"), 2},
      {ASSEMBLED("movzwq (%%rdi), %%r8"), 2},       {ASSEMBLED("lock cmpxchg %%bx, (%%rdi)"), 2},
      {ASSEMBLED("mov (%%rdi), %%esi"), 4},         {ASSEMBLED("movslq (%%rdi), %%rsi"), 4},
      {ASSEMBLED("movss (%%rdi), %%xmm3"), 4},      {ASSEMBLED("movq $1, (%%rdi)"), 8},
      {ASSEMBLED("xor (%%rdi), %%rsi"), 8},         {ASSEMBLED("push (%%rdi)"), 8},
      {ASSEMBLED("movsd %%xmm9, (%%rdi)"), 8},      {ASSEMBLED("lock cmpxchg %%rbx, (%%rdi)"), 8},
      {ASSEMBLED("movups (%%r9), %%xmm3"), 16},     {ASSEMBLED("vmovdqu %%ymm3, (%%r9)"), 32},
      {ASSEMBLED("vmovq %%xmm3, (%%rsi)"), 8},
   };
   for (UInt index = 0; index < sizeof accesses / sizeof *accesses; index++) {
      Instruction found;
      assert_true(decode_access(accesses[index].code, &found));
      assert_int_equal(operand_size(&found), accesses[index].size);
   }
}

/* The system's assembler puts each instruction's length before it. */
#define MEASURED(text) ASSEMBLED(".byte 3f - 2f\n2: " text "\n3:")

static void lengths_are_the_assemblers(void **state) {
   (void)state;
   const UChar *const samples[] = {
      MEASURED("ret"),
      MEASURED("ret $8"),
      MEASURED("enter $8, $0"),
      MEASURED("endbr64"),
      MEASURED("push %%r12"),
      MEASURED("movabs $0x123456789A, %%r9"),
      MEASURED("movabs 0x123456789A, %%al"),
      MEASURED("mov $1, %%si"),
      MEASURED("movw $1, 8(%%rip)"),
      MEASURED("mov %%fs:0x28, %%rax"),
      MEASURED("testb $1, (%%rdi)"),
      MEASURED("testq $1, 4096(%%rdi,%%rsi,8)"),
      MEASURED("negq (%%rdi)"),
      MEASURED("imul $1000, %%rsi, %%rdi"),
      MEASURED("call . + 4096"),
      MEASURED("jne . + 4096"),
      MEASURED("rep stosq"),
      MEASURED("fldt 16(%%rbp)"),
      MEASURED("bt $3, %%eax"),
      MEASURED("pshufb %%xmm1, %%xmm9"),
      MEASURED("pinsrq $1, %%r12, %%xmm0"),
      MEASURED("vzeroupper"),
      MEASURED("vpshufd $1, (%%r9), %%ymm2"),
      MEASURED("vpaddd 64(%%rsi), %%zmm1, %%zmm2"),
   };
   for (UInt index = 0; index < sizeof samples / sizeof *samples; index++) {
      Instruction found;
      UInt length = samples[index][0];
      assert_true(decode(samples[index] + 1, length, &found));
      assert_int_equal(found.length, length);
      assert_false(decode(samples[index] + 1, length - 1, &found));
   }
}

static void every_address_that_we_encode_comes_back(void **state) {
   (void)state;
   enum { STACK_POINTER = 4 };
   const Int displacements[] = {0, 1, -1, 127, 128, -128, -129, INT32_MAX, INT32_MIN};
   for (UInt choice = 0; choice < 16 * 16 * 16 * 4 * 9; choice++) {
      UInt reg = choice % 16, index = choice / 16 % 16;
      MemoryOperand address = {choice / 256 % 16, index, choice / 4096 % 4,
                               displacements[choice / 16384]};
      if (index == STACK_POINTER)
         address.index = NO_REGISTER, address.scale = 0;
      UChar code[16];
      Assembler assembler = {code};
      put_instruction(&assembler, OP_LOAD, 8, reg,
                      (Operand){.reg = NO_REGISTER, .address = address});
      assert_operand(code, reg, address);
      Instruction found;
      decode_access(code, &found);
      assert_int_equal(found.end_of_address, assembler.next - code);
   }
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(operands_are_those_of_the_source),
      cmocka_unit_test(what_has_no_base_register_is_refused),
      cmocka_unit_test(sizes_are_those_of_the_access),
      cmocka_unit_test(lengths_are_the_assemblers),
      cmocka_unit_test(every_address_that_we_encode_comes_back),
   };
   return cmocka_run_group_tests(tests, NULL, NULL);
}
