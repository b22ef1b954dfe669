"""--sub-objects: which shapes of code are narrowed, and what that costs in marks."""
import re

import layout_table
import support

FOLDER = support.SOURCE / "tests" / "scenarios" / "members"
FLAGS = ["-q", "--sub-objects=yes"]
REPORT = re.compile(r'^Invalid .*?overruns\.c:(\d+)\).*?^ Address [^\n]* member "(\w+)"[^\n]*\n'
                    r' It lands [^\n]* member "(\w+)"', re.M | re.S)


def expected_overruns(compiler):
    lines = enumerate((FOLDER / "overruns.c").read_text().splitlines(), 1)
    pattern = rf"; +/\* (\w+) (\w+)(?:, with {compiler})? \*/"
    return {(str(number), *found.groups()) for number, line in lines
            if (found := re.search(pattern, line))}


class Members(support.Scenario):
    def check_overruns(self, compiler, *cflags, flags=()):
        program = self.build(FOLDER / "overruns.c", *cflags, compiler=compiler)
        log = self.valgrind(*FLAGS, *flags, program).log
        self.assertEqual(set(REPORT.findall(log)), expected_overruns(compiler))
        self.assertEqual(log.count("Invalid "), len(REPORT.findall(log)))

    def test_gcc(self):
        self.check_overruns("gcc")

    def test_clang(self):
        self.check_overruns("clang")

    def test_gcc_at_a_fixed_address(self):
        self.check_overruns("gcc", "-fno-pie", "-no-pie", "-gdwarf-4", flags=["--fast-paths=ir"])

    def test_clang_at_a_fixed_address(self):
        self.check_overruns("clang", "-fno-pie", "-no-pie", "-gdwarf-4")

    def test_nothing_is_narrowed_by_default_or_in_optimised_code(self):
        self.assertEqual(self.valgrind("-q", self.build(FOLDER / "overruns.c")).log, "")
        self.assertEqual(self.valgrind(*FLAGS, self.build(FOLDER / "overruns.c", level="O1")).log,
                         "")

    def test_types_are_read_only_on_request(self):
        program = self.build(FOLDER / "churn.c")
        self.assertEqual(layout_table.Table(program).types, [])
        table = layout_table.Table(program, "--types")
        row = table.types[table.locals_of("name_a_local")["local"].type - 1]
        self.assertEqual((row.name, row.size), ("struct row", 16))
        self.assertEqual([member[:2] for member in table.members[row.first:][:row.count]],
                         [("number", 0), ("name", 4), ("flags", 12)])

    def test_marks_do_not_grow_with_narrowings(self):
        log = self.valgrind(*FLAGS, "--stats=yes", self.build(FOLDER / "churn.c")).log
        self.assertEqual(log.count("Invalid write"), 1)
        self.assertIn('0 bytes after member "name"', log)
        entries = re.search(r"([\d,]+) most areas of members", log)[1]
        self.assertLess(int(entries.replace(",", "")), 40000)

    def test_a_bad_value_is_refused(self):
        result = self.valgrind("--sub-objects=all", "/bin/true")
        self.assertEqual(result.status, 1)
        self.assertIn("--sub-objects takes one of no|yes", result.stderr)
