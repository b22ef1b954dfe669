"""--marks=N: what passes by collision, and what never does."""
import support

CASES = support.SOURCE / "tests" / "scenarios" / "limited" / "cases.c"
STRAYS = support.SOURCE / "perf" / "kernels" / "strays.c"


class LimitedMarks(support.Scenario):
    def output(self, source, words, *flags):
        program = self.folder / source.stem
        if not program.exists():
            self.build(source, "-fno-builtin")
        result = self.valgrind("-q", *flags, program, *words.split())
        self.assertEqual(result.status, 0, result.log)
        return result.stdout

    def test_two_marks_alternate_along_a_row_of_any_kind(self):
        # Four areas apart, then three, two and one; each pair both ways.
        row = "00" + "1111" + "000000" + "11111111"
        for seed in (0, 1):
            rows = self.output(CASES, "rows", "--marks=2", f"--mark-seed={seed}")
            self.assertEqual(rows.split(), [row] * 4)
        self.assertEqual(self.output(CASES, "chunks", "--marks=2").split(), [row, "11111"])

    def test_neighbours_differ_with_more_marks(self):
        rows = self.output(CASES, "rows", "--marks=3").split()
        self.assertEqual([row[-8:] for row in rows], ["1" * 8] * 4)
        self.assertTrue(all("0" in row for row in rows), rows)

    def test_the_last_choice_of_unique_lets_nothing_pass(self):
        rows = self.output(CASES, "rows", "--marks=2", "--marks=unique")
        self.assertEqual(rows.split(), ["1" * 20] * 4)

    def test_a_stale_pointer_keeps_its_mark_and_each_call_draws_anew(self):
        blocks, calls = self.output(CASES, "stale", "--marks=2").split()
        self.assertEqual(blocks[0::2], blocks[1::2])
        self.assertEqual((set(blocks), set(calls)), ({"0", "1"}, {"0", "1"}))

    def test_freed_memory_and_padding_have_no_mark(self):
        self.assertEqual(self.output(CASES, "no_area", "--marks=2"), "111" * 64)

    def test_string_functions_and_system_calls_agree_with_loads(self):
        self.assertEqual(set(self.output(CASES, "routes", "--marks=2").split()), {"0001", "1111"})

    def test_the_seed_decides_the_run(self):
        first, again, other = (self.output(CASES, "stale", "--marks=4", f"--mark-seed={seed}")
                               for seed in (7, 7, 2147483647))
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)

    def test_slots_that_were_skipped_are_used_again(self):
        self.assertLess(float(self.output(CASES, "churn", "--marks=2")), 2)

    def test_a_step_into_the_next_block_is_always_reported(self):
        made, reported = self.output(STRAYS, "next 5000", "--marks=2").split()
        self.assertEqual(reported, made)

    def test_random_strays_and_stale_pointers_collide_once_in_n(self):
        for kind, count in (("blocks", 4), ("kinds", 3), ("stale", 2)):
            made, reported = self.output(STRAYS, f"{kind} 5000", f"--marks={count}").split()
            self.assertAlmostEqual(int(reported) / int(made), 1 - 1 / count, delta=0.03, msg=kind)

    def test_a_bad_value_is_refused_with_the_range(self):
        for name, values, allowed in (
                ("--marks", ["1", "257", "-2", "", "4x", "18446744073709551620"],
                 "unique, or a number from 2 to 256"),
                ("--mark-seed", ["-1", "", "2147483648"], "a number from 0 to 2147483647"),
                ("--unmarked-pointers", ["yes"], "one of allow|report")):
            for value in values:
                result = self.valgrind(f"{name}={value}", "true")
                self.assertEqual(result.status, 1)
                self.assertIn(f"{name} takes {allowed}", result.stderr)

    def test_the_summary_counts_what_passed(self):
        program = self.build(CASES)
        result = self.valgrind("--marks=4", "--mark-seed=3", program, "stale")
        self.assertIn(f"MARK SUMMARY: {result.stdout.count('0')} illegal accesses passed by "
                      "collision (4 marks, seed 3)", result.log)
        self.assertNotIn("MARK SUMMARY", self.valgrind(program).log)
