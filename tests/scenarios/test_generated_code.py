"""The back end's code, against the processor and with the core's tables under strain."""
import re
import sys
from pathlib import Path

import support
from generated_code import mutants, program
from generated_code.cases import CASES

HUNT = support.SOURCE / "tests" / "hunt" / "instructions.py"
FEATURES = {"avx2", "bmi1", "bmi2", "fma", "abm"}


# The copy's address does not fit in an instruction, and the x87 sends its loop to VEX's back end.
# The loop is too long to be unrolled, and its shifts make VEX's code change RCX.
FAR_LOOP = r"""#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
extern char start[], end[];
__asm__(".pushsection .text; start: fld1; fstp %st(0); .rept 20; shl %cl, %rdx; .endr;"
        "inc %rdi; cmp %rsi, %rdi; jb start; mov %rdi, %rax; ret; end: .popsection");
int main(void) {
   char *copy = mmap((void *)(1L << 33), 4096, PROT_READ | PROT_WRITE | PROT_EXEC,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
   memcpy(copy, start, end - start);
   printf("%ld", ((long (*)(long, long))copy)(0, 100));
}
"""
# With an argument it takes the free address space near the translations, so that the core must put
# later ones too far away for a jump.
SUMS = r"""#include <stdio.h>
#include <sys/mman.h>
long sum(void);
long next(long number) { return number + 1; }
int main(int argc, char **argv) {
   for (long at = 1L << 36; argc > 1 && at < (1L << 36) + (4L << 30); at += 1 << 20)
      mmap((void *)at, 1 << 20, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   long total = 0;
   for (int round = 0; round < 3; round++) {
      /* Traces are made here, and the core then drops their blocks or puts others far away. */
      for (volatile long count = 0; count < 1000000; count++)
         total += next(count) - count - 1;
      total += sum();
   }
   printf("%ld", total);
}
"""
FUNCTIONS = 40000


class WithBackEnd(support.Scenario):
    def setUp(self):
        super().setUp()
        if not FEATURES <= set(Path("/proc/cpuinfo").read_text().split()):
            self.skipTest("the back end does not run on this processor")


class Tables(WithBackEnd):
    """The first test shows that the cases get the right results. The others show that those depend
    on every row: with another row's contents in its place, some case must go wrong."""

    def setUp(self):
        super().setUp()
        self.program = program.build(CASES, self.folder)
        self.native = support.check([self.program]).stdout

    def test_every_case_gives_the_processors_results(self):
        self.assertEqual(len(self.native), len(CASES) * program.DIGEST_SIZE)
        result = self.valgrind("-q", "--translation-cache=no", "--verify-passes=yes", self.program)
        self.assertEqual(result.status, 0, result.log)
        self.assertEqual(program.differing(CASES, self.native, result.stdout), [])

    def assert_exercised(self, table):
        tool = mutants.ToolCopy(self.folder)
        stopping_early = program.build(CASES, self.folder, self.native)

        def is_noticed(row, content):
            with tool.changed(row, content):
                return tool.run(stopping_early).stdout != self.native
        rows = tool.rows(table)
        self.assertFalse(is_noticed(rows[0], rows[0].content), "a case fails with no row changed")
        # Some neighbours are as good as the row, as an addition of 16 bits is for one of 8.
        idle = [mutants.name_of(row) for row in rows
                if not any(is_noticed(row, other) for other in mutants.neighbours(row, rows)[:6])]
        self.assertEqual(idle, [], "give each a case, or remove it if no instruction reaches it")

    def test_every_row_for_integers_is_exercised(self):
        self.assert_exercised("integer_rows")

    def test_every_row_for_vectors_is_exercised(self):
        self.assert_exercised("vector_rows")

    def test_every_kind_of_operation_is_exercised(self):
        self.assert_exercised("emitters")

    def test_every_mirrored_comparison_is_exercised(self):
        self.assert_exercised("mirrors")

    def test_every_factor_for_flags_is_exercised(self):
        self.assert_exercised("left_factors")

    def test_every_rounding_mode_is_exercised(self):
        self.assert_exercised("control_words")

    def test_the_verifier_stops_the_run_only_if_it_is_on(self):
        tool = mutants.ToolCopy(self.folder)
        rows = {mutants.name_of(row): row for row in tool.rows("vector_rows")}
        with tool.changed(rows["Iop_Add8x16"], rows["Iop_I32StoF64"].content):
            verified = tool.run(self.program, "--verify-passes=yes")
            unverified = tool.run(self.program, "--verify-passes=no")
        self.assertRegex(verified.log, r"selection has slipped in the block at 0x\w+: number \d+ "
                                       "takes a vector for an integer")
        self.assertEqual((verified.status, verified.stdout), (1, ""))
        self.assertNotIn("slipped", unverified.log)


class GeneratedCode(WithBackEnd):
    def test_random_instructions_give_the_processors_results(self):
        result = support.run([sys.executable, HUNT, "--count", "24", "--jobs", "1"])
        self.assertEqual(result.stdout, "24 passed, 0 failed, 0 skipped\n", result.stderr)

    def run_sums(self, sectors, *arguments):
        functions = "".join(f"f{index}: add ${index}, %rax; ret\n" for index in range(FUNCTIONS))
        calls = "".join(f"call f{index}\n" for index in range(FUNCTIONS))
        many = self.write("many.s", f"{functions}.globl sum\nsum: xor %eax, %eax\n{calls}ret\n"
                                    '.section .note.GNU-stack, ""\n')
        result = self.valgrind("--stats=yes", f"--num-transtab-sectors={sectors}",
                               "--avg-transtab-entry-size=50", "--second-tier=yes",
                               self.build(self.write("main.c", SUMS), many), *arguments)
        self.assertEqual(result.stdout, str(3 * sum(range(FUNCTIONS))), result.log)
        return result.log

    def test_code_that_the_core_drops_for_room_is_made_again(self):
        self.assertGreater(int(re.search(r"sectors recycled (\d+)", self.run_sums(2))[1]), 0)

    def test_translations_that_lie_gigabytes_apart(self):
        self.run_sums(8, "apart")

    def test_a_loop_that_is_left_to_vex_at_a_high_address(self):
        result = self.valgrind("-q", self.build(self.write("far.c", FAR_LOOP)))
        self.assertEqual((result.stdout, result.log), ("100", ""))

    def test_a_jump_to_an_address_that_the_tables_use_for_none(self):
        for address in (0, 1, -1):
            for jump in ("call *%0", "jmp *%0", "push %0; ret"):
                source = self.write("jump.c",
                                    f'int main(void) {{ __asm__("{jump}" : : "r"({address}L)); }}')
                result = self.valgrind("-q", self.build(source))
                self.assertIn("Jump to the invalid address", result.log, (address, jump))
                self.assertEqual(result.status, 128 + 11)
