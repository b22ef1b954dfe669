"""--print-analysis shows what the analysis has found in the functions that it names."""
import support

SOURCE = """#include "test.h"
NOINLINE void work(long rounds) {
   { char line[24]; keep(line); }
   while (opaque(rounds--)) use(rounds);
}
int main(void) { work(opaque(2)); }
"""


class PrintAnalysis(support.Scenario):
    def test_it_shows_blocks_variables_and_ends(self):
        program = self.build(self.write("work.c", SOURCE), "-O2")
        log = self.valgrind("-q", "--print-analysis=wor*", program).log
        self.assertRegex(log, r"Analysis of work: \d+ instructions in 1 part\n")
        self.assertRegex(log, r"block \w+-\w+, in a loop -> \w+")
        self.assertRegex(log, r"line at (-\d+), of size 24: addressed escapes\n"
                              r"(.*\n)*.*the slot at \1 is empty at \w+")
        self.assertNotIn("Analysis of main", log)
