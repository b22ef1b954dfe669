"""A quick slice of the generated faults; `make check-misses` runs many more."""
import sys

import support

GENERATOR = support.SOURCE / "tests" / "generator" / "misses.py"


class Generated(support.Scenario):
    def test_twins_are_clean_and_every_miss_has_a_known_cause(self):
        result = support.check([sys.executable, GENERATOR, "--cases=120", "--jobs=1"])
        self.assertIn("120 cases, 0 failures", result.stdout)

    def test_it_fails_when_checking_is_lost(self):
        self.write(".valgrindrc", "--check-stack=no --check-globals=no\n")
        result = support.run([sys.executable, GENERATOR, "--only", *range(0, 40, 4)],
                             env={"HOME": self.folder})
        self.assertEqual(result.status, 1, result.stderr)
        self.assertIn("missed for no known cause", result.stdout)
