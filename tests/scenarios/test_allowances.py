"""Every allowance is needed by some correct program, is counted, and is in the manual.

A program claims one with a line `// needs: NAME COMPILER LEVEL`."""
import re

import support
import whole_program

NAMES = re.findall(r'^   \{"([\w-]+)",', (support.SOURCE / "taintcheck/allowances.c").read_text(),
                   re.M)


def claims_of(name):
    for source in sorted(support.PROGRAMS.glob("*/*.c*")):
        for claim in whole_program.Header(source).every("needs"):
            if claim.split()[0] == name:
                yield source, *claim.split()[1:]


class Allowances(support.Scenario):
    def hold_to_its_programs(self, name):
        claims = list(claims_of(name))
        self.assertTrue(claims, "no program needs it")
        for source, compiler, level in claims:
            header = whole_program.Header(source)
            program = self.build(source, *header.words("cflags"), compiler=compiler, level=level)
            flags = header.words("flags")
            on = whole_program.run_under_tool(program, [*flags, "--stats=yes"])
            off = whole_program.run_under_tool(program, [*flags, f"--disable-allowance={name}"])
            self.assertRegex(on.log, rf" [1-9][\d,]* allowed as {name}: ")
            self.assertGreater(len(off.reports), len(on.reports), off.log)

    def test_the_manual_lists_them_in_order(self):
        manual = (support.SOURCE / "docs/allowances.md").read_text()
        table = manual.partition("## The allowances")[2].partition("\n## ")[0]
        self.assertEqual(re.findall(r"^\| `([\w-]+)` \|", table, re.M), NAMES)

    def test_the_tool_has_the_same(self):
        log = self.valgrind("--stats=yes", "true").log
        self.assertEqual(re.findall(r"allowed as ([\w-]+): ", log), NAMES)

    def test_an_unknown_name_is_refused(self):
        result = self.valgrind("--disable-allowance=none", "true")
        self.assertEqual(result.status, 1)
        self.assertIn("takes one of the names that --stats=yes lists", result.log)


for each in NAMES:
    setattr(Allowances, f"test_{each.replace('-', '_')}_is_needed",
            lambda self, name=each: self.hold_to_its_programs(name))
