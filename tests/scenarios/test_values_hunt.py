"""The hunt that compares uninitialised values with Memcheck's must be able to fail."""
import sys
from pathlib import Path

import support

HUNT = support.SOURCE / "tests" / "hunt" / "values.py"
FEATURES = {"avx2", "bmi1", "bmi2", "fma", "abm", "f16c", "movbe", "aes", "pclmulqdq"}
CHEAP = "memcheck --expensive-definedness-checks=no"


class Hunt(support.Scenario):
    def setUp(self):
        super().setUp()
        if not FEATURES <= set(Path("/proc/cpuinfo").read_text().split()):
            self.skipTest("this processor lacks some of the hunt's instructions")

    def hunt(self, *flags):
        return support.run([sys.executable, HUNT, "--seed=1", "--sequences=60", "--functions=3",
                            *flags]).stdout

    def test_memcheck_agrees_with_itself(self):
        self.assertIn("2 passed, 0 failed", self.hunt("--tool=memcheck"))

    def test_a_less_precise_tool_fails(self):
        self.assertIn("less precise: add", self.hunt(f"--tool={CHEAP}", "--only=^addl [^;]*$",
                                                     "--sequences=10"))

    def test_a_more_precise_tool_passes(self):
        output = self.hunt("--tool=memcheck", f"--judge={CHEAP}", "--only=^addl [^;]*$",
                           "--sequences=10")
        self.assertRegex(output, r"(?s)1 passed, 0 failed.*improvements, alone: addl")

    def test_a_tool_that_reports_nothing_fails(self):
        output = self.hunt("--tool=memcheck --undef-value-errors=no", "--part=programs")
        self.assertRegex(output, r"only the judge reports \w+; by the model, perhaps unset")

    def test_taintcheck_agrees_with_memcheck(self):
        self.assertIn("2 passed, 0 failed", self.hunt())
