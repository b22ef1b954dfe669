"""--hardware-model=yes on whole programs."""
import re
from pathlib import Path

import support

PATTERNS = Path(__file__).resolve().parent / "hardware" / "patterns.c"
MODEL = "--hardware-model=yes"


def numbers(log, pattern):
    """The whole numbers in the part of the log that matches the pattern's group."""
    found = re.search(pattern, log, re.M)
    assert found, f"no {pattern} in\n{log}"
    return [int(word.replace(",", "")) for word in re.findall(r"-?\d[\d,]*", found[1])]


class Patterns(support.Scenario):
    def setUp(self):
        super().setUp()
        self.program = self.build(PATTERNS, "-no-pie", "-fno-pie", level="O1")

    def model(self, *arguments, flags=()):
        result = self.valgrind("-q", MODEL, *flags, self.program, *arguments)
        self.assertEqual(result.status, 0, result.log)
        return result.log

    def growth(self, name, *patterns, flags=()):
        """What four more rounds add to some figures, which leaves start-up out."""
        logs = [self.model(name, rounds, flags=flags) for rounds in (1, 5)]
        return [[after - before for before, after in zip(*(numbers(log, pattern) for log in logs))]
                for pattern in patterns]

    def compare_with_cachegrind(self, name, size, ways, line, atomics=0):
        """Cachegrind counts an atomic addition as two accesses, and the model as one."""
        theirs = self.valgrind("--cache-sim=yes", f"--D1={size},{ways},{line}",
                               f"--I1=32768,8,{line}", f"--LL=2097152,8,{line}",
                               self.program, name, 4, tool="cachegrind").log
        ours = self.model(name, 4, flags=[f"--hardware-l1-size={size}",
                                          f"--hardware-l1-ways={ways}",
                                          f"--hardware-line-size={line}"])
        expected = numbers(theirs, r"D1 +misses: +(\S+)")[0]
        self.assertGreater(expected, 100_000)
        self.assertAlmostEqual(numbers(ours, r"^ +none(.*)")[0], expected, delta=expected * 0.02)
        instructions, accesses, _ = numbers(ours, "Without marks:(.*)")
        for count, kind in (instructions, "I"), (accesses + atomics, "D"):
            expected = numbers(theirs, kind + r" +refs: +(\S+)")[0]
            self.assertAlmostEqual(count, expected, delta=expected * 0.02)

    def test_matrix_agrees_with_cachegrind(self):
        self.compare_with_cachegrind("matrix", 16384, 2, 32)

    def test_scatter_agrees_with_cachegrind(self):
        self.compare_with_cachegrind("scatter", 16384, 2, 32, atomics=800_000)

    def test_another_geometry_agrees_with_cachegrind(self):
        self.compare_with_cachegrind("scatter", 49152, 12, 64, atomics=800_000)

    def test_unchecked_stack_accesses_count(self):
        [[instructions, accesses, _]] = self.growth("stack", "Without marks:(.*)")
        self.assertAlmostEqual(accesses, 4000, delta=40)
        self.assertAlmostEqual(instructions, 4000, delta=80)

    def test_replaced_string_functions_count(self):
        lines = 4 * 2 * 2**18 // 32
        totals, plain, marked = self.growth("copy", "Without marks:(.*)", "^ +none(.*)",
                                            "256 per-word(.*)", flags=["--hardware-mark-cache=yes"])
        self.assertAlmostEqual(totals[1], 2 * lines, delta=100)
        self.assertAlmostEqual(plain[0], lines, delta=100)
        self.assertAlmostEqual(marked[1], lines // 4, delta=100)

    def test_whole_pages_are_cheap_with_two_granularities(self):
        two, many = self.growth("pages", r"^ +2 +(\d.*)", r"^ +256 +(\d.*)")
        pages = 4 * 2 * 16
        self.assertEqual((two[0], two[2]), (pages * 16, pages))
        self.assertEqual((many[0], many[2]), (pages * 128, pages))

    def test_every_allocation_and_free_writes_marks(self):
        events, stores = self.growth("allocators", r"marks at (\S+)", r"^ +2 +(\d.*)")
        self.assertEqual((events[0], stores[0]), (4 * 6, 4 * 6))

    def test_cycles_follow_the_flags(self):
        log = self.model("pages", 1, flags=["--hardware-l1-cycles=3", "--hardware-l2-cycles=7",
                                            "--hardware-memory-cycles=100"])
        instructions, accesses, cycles = numbers(log, "Without marks:(.*)")
        l1_misses, _, l2_misses = numbers(log, "^ +none(.*)")
        self.assertEqual(cycles, instructions + 3 * accesses + 7 * l1_misses + 100 * l2_misses)
        data, marks, l2_misses, extra = numbers(log, "256 per-word(.*)")[:4]
        stores = numbers(log, r"^ +256 +(\d.*)")[0]
        self.assertEqual(cycles + extra, instructions + 3 * (accesses + stores) +
                         7 * (data + marks) + 100 * l2_misses)
        self.assertRegex(log, rf"256 per-word.* {100 * extra / cycles:.2f}%")


class Checking(support.Scenario):
    def test_reports_are_the_same(self):
        for source in ("strings/overruns.c", "strings/overlap.c", "heap/bad_frees.c",
                       "strings/every_function_at_block_ends.c", "strings/handler_repairs_page.c"):
            program = self.build(source, "-fno-builtin")
            plain, modelled = (self.valgrind("-q", *flags, program) for flags in ([], [MODEL]))
            self.assertNotIn("HARDWARE MODEL", plain.log)
            self.assertIn("HARDWARE MODEL", modelled.log)
            self.assertEqual(modelled.log.split("HARDWARE MODEL")[0], plain.log)
            self.assertEqual((modelled.status, modelled.stdout), (plain.status, plain.stdout))


class Flags(support.Scenario):
    def assert_refused(self, flag, message):
        result = self.valgrind(MODEL, flag, "/bin/echo", "ran")
        self.assertEqual((result.status, result.stdout), (1, ""), flag)
        self.assertIn(message, result.stderr)

    def test_each_range_is_enforced(self):
        ranges = re.findall(r"(--hardware-\S+)=<(\d+)\.\.(\d+)>", self.valgrind("--help").stdout)
        self.assertEqual(len(ranges), 12)
        for flag, low, high in ranges:
            for value in int(low) - 1, int(high) * 2:
                self.assert_refused(f"{flag}={value}", f"from {low} to {high}.")

    def test_malformed_values_are_refused(self):
        for value in "", "two", "2x", 2**64 + 2:
            self.assert_refused(f"--hardware-l1-ways={value}", "a number from 1 to 64")
        self.assert_refused("--hardware-line-size=48", "a power of two from 8 to 4096")
        self.assert_refused("--hardware-model=maybe", "one of no|yes")

    def test_a_cache_that_cannot_be_built_is_refused(self):
        self.assert_refused("--hardware-l1-size=24576", "must be 64 times a power of two")
        self.assert_refused("--hardware-l2-ways=3", "--hardware-l2-size=2097152 does not fit 3")
