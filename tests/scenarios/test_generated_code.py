"""The back end's code, against the processor and with the core's tables under strain."""
import re
import sys
from pathlib import Path

import support

HUNT = support.SOURCE / "tests" / "hunt" / "instructions.py"
FEATURES = {"avx2", "bmi1", "bmi2", "fma", "abm"}


class GeneratedCode(support.Scenario):
    def setUp(self):
        super().setUp()
        if not FEATURES <= set(Path("/proc/cpuinfo").read_text().split()):
            self.skipTest("the back end does not run on this processor")

    def test_random_instructions_give_the_processors_results(self):
        result = support.run([sys.executable, HUNT, "--count", "24", "--jobs", "1"])
        self.assertEqual(result.stdout, "24 passed, 0 failed, 0 skipped\n", result.stderr)

    def test_code_that_the_core_drops_for_room_is_made_again(self):
        count = 40000
        functions = "".join(f"f{index}: add ${index}, %rax; ret\n" for index in range(count))
        calls = "".join(f"call f{index}\n" for index in range(count))
        self.write("many.s", f"{functions}.globl sum\nsum: xor %eax, %eax\n{calls}ret\n"
                             '.section .note.GNU-stack, ""\n')
        source = self.write("main.c", '#include <stdio.h>\nlong sum(void);\n'
                                      'int main(void) { printf("%ld", sum() + sum() + sum()); }')
        result = self.valgrind("--stats=yes", "--num-transtab-sectors=2",
                               "--avg-transtab-entry-size=50",
                               self.build(source, self.folder / "many.s"))
        self.assertEqual(result.stdout, str(3 * sum(range(count))), result.log)
        self.assertGreater(int(re.search(r"sectors recycled (\d+)", result.log)[1]), 0)

    def test_a_jump_to_an_address_that_the_tables_use_for_none(self):
        for address in (0, 1, -1):
            for jump in ("call *%0", "jmp *%0", "push %0; ret"):
                source = self.write("jump.c",
                                    f'int main(void) {{ __asm__("{jump}" : : "r"({address}L)); }}')
                result = self.valgrind("-q", self.build(source))
                self.assertIn("Jump to the invalid address", result.log, (address, jump))
                self.assertEqual(result.status, 128 + 11)
