"""The reports that the manual and the README show are those that docs/faults.cpp gets.

The manual names each with `<!-- fault NAME -->`. It may leave lines out, and shortens paths."""
import re

import support

EXAMPLES = re.findall(r"<!-- fault (\w+) -->\n\n((?:    .*\n)+)",
                      (support.SOURCE / "docs/manual.md").read_text())
IN_README = [(name, shown) for shown, name in re.findall(
    r"(    Invalid.*\n +at \S+ (\w+)\(\) \(faults.cpp.*\n(?:    .*\n)+)",
    (support.SOURCE / "README").read_text())]


def without_addresses(report):
    report = re.sub(r"0x[0-9A-Fa-f]+|mark [\d.]+| \(in .*\)|==\d+==", "", report)
    return [line.strip() for line in report.splitlines()]


class Manual(support.Scenario):
    def test_its_reports_are_real(self):
        program = self.build(support.SOURCE / "docs/faults.cpp")
        self.assertGreater(len(EXAMPLES), 10)
        self.assertEqual(len(IN_README), 2)
        for name, shown in EXAMPLES + IN_README:
            log = self.valgrind("-q", program, name).log
            lines = iter(without_addresses(log))
            for line in without_addresses(shown):
                self.assertIn(line, lines, f"{name}:\n{log}")
