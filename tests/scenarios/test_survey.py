"""--survey-code=yes finds what the code alone shows, in functions that never run."""
import re
import sys

import support

NEVER_CALLED = """#include "test.h"
int week[7] __attribute__((aligned(32))) = {1}, month[8] __attribute__((aligned(32))) = {2};
void on_global(void) { week[7] = month[0]; }
void on_local(void) { char tag[6] = ""; keep(tag); tag[6] = 0; }
void under_stack(void) { __asm__ volatile("mov %rax, -200(%rsp)"); }
int main(void) { puts("running"); }
"""
HUNT = support.SOURCE / "tests/hunt/survey.py"


class Survey(support.Scenario):
    def test_each_rule_is_applied_and_nothing_runs(self):
        program = self.build(self.write("never.c", NEVER_CALLED))
        result = self.valgrind("-q", "--survey-code=yes", program)
        self.assertEqual(re.findall(r"Would be reported: (.*)\n +at \w+: (\w+)", result.log),
                         [("an overrun of the global week", "on_global"),
                          ("an overrun of the local tag", "on_local"),
                          ("a store below the red zone", "under_stack")])
        self.assertEqual((result.status, result.stdout), (1, ""))

    def test_the_hunt_fails_on_a_library_with_a_hit(self):
        library = self.build(self.write("never.c", NEVER_CALLED), "-shared", "-fPIC",
                             output="never.so")
        result = support.run([sys.executable, "-B", HUNT, library])
        self.assertIn("an overrun of the local tag", result.stdout)
        self.assertEqual(result.status, 1)

    def test_correct_code_has_no_hit_with_any_flags(self):
        for compiler in support.COMPILERS:
            for defaults in support.DISTRIBUTIONS:
                self.build("clean/system_calls.c", compiler=compiler, defaults=defaults,
                           output=f"{compiler}-{defaults}")
        result = support.check([sys.executable, "-B", HUNT, self.folder])
        self.assertRegex(result.stdout, r"^6 passed, 0 failed, 0 skipped\n\d+ functions, [1-9]")
