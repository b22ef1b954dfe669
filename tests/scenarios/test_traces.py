"""The second tier: slices of the hunts, and what drops traces. See also tests/programs/hot."""
import re
import sys

import support
import test_debugging
import test_statics
from test_generated_code import WithBackEnd

HUNTS = support.SOURCE / "tests" / "hunt"
RELOADING = r"""#include <dlfcn.h>
#include <stdio.h>
int main(int argc, char **argv) {
   for (int index = 1; index < argc; index++) {
      void *library = dlopen(argv[index], RTLD_NOW);
      long (*step)(long) = dlsym(library, "step"), sum = 0;
      for (long round = 0; round < 1000000; round++) sum = step(sum);
      printf("%ld ", sum);
      dlclose(library);
   }
}
"""
# The test's helper attaches gdb when it reads those words.
SPINNING = r"""#include <stdio.h>
long rounds;
long next(long round) {
   return round + 1;
}
int main(void) {
   for (long round = 0;; round = next(round))
      if ((rounds = round) == 5000000)
         fputs("vgdb me\n", stderr);
}
"""


def count_of(name, log):
    return int(re.search(rf"([\d,]+) {name}", log)[1].replace(",", ""))


class Traces(WithBackEnd):
    debug = test_debugging.Debugging.debug

    def hunt(self, name, count, flags=""):
        result = support.run([sys.executable, HUNTS / name, "--count", count, "--jobs", "1"],
                             env={"TAINTCHECK_FLAGS": flags})
        self.assertEqual(result.stdout, f"{count} passed, 0 failed, 0 skipped\n", result.stderr)

    def test_hot_programs_report_what_cold_ones_do(self):
        self.hunt("traces.py", 12)

    def test_random_instructions_give_the_processors_results_in_traces(self):
        self.hunt("instructions.py", 12, "--second-tier=always")

    def test_the_flag_decides_what_is_hot(self):
        program = self.build(self.write("empty.c", "int main(void) { return 0; }"))
        counts = [count_of("traces made", self.valgrind("--stats=yes", f"--second-tier={choice}",
                                                        program).log)
                  for choice in ("no", "yes", "always")]
        self.assertEqual(counts[:2], [0, 0])
        self.assertGreater(counts[2], 500)

    def test_a_hot_library_is_replaced_by_another_at_its_address(self):
        source = self.write("step.c", "long step(long sum) { return sum + STEP; }")
        libraries = [self.build(source, "-shared", f"-DSTEP={step}", output=f"{step}.so")
                     for step in (1, 2, 3)]
        result = self.valgrind("--stats=yes", self.build(self.write("a.c", RELOADING)), *libraries)
        self.assertEqual(result.stdout, "1000000 2000000 3000000 ")
        self.assertGreater(count_of("traces made", result.log), 1)

    def test_gdb_attaches_to_a_hot_loop_and_breaks_in_its_callee(self):
        output = self.debug(self.build(self.write("a.c", SPINNING)), [], [
            "monitor v.info stats", "break next", "continue", "print round == rounds",
            "set $first = round", "continue", "print round - $first", "backtrace"], "--vgdb=yes")
        self.assertGreater(count_of("traces made", output), 0)
        self.assertRegex(output, r"(?s)\$1 = 1\n.*\$2 = 1\n#0  next .*\n#1 .* in main")


class LibrariesInTraces(WithBackEnd):
    """Guesses take in ld.so's string functions before those are replaced, and the instructions
    that find a thread's variables."""
    library = test_statics.Libraries.library
    test_areas = test_statics.Libraries.test_areas_of_a_loaded_library_end_with_it

    def valgrind(self, *arguments, **options):
        return super().valgrind("--second-tier=always", *arguments, **options)
