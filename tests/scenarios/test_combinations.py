"""The features that are off by default, switched on together."""
import itertools
import re

import support

OVERRUNS = support.SOURCE / "tests" / "scenarios" / "members" / "overruns.c"
MEMBERS = "--sub-objects=yes"
STRICT = "--unmarked-pointers=report"
HARDWARE = "--hardware-model=yes"
FEATURES = [MEMBERS, "--marks=2", STRICT, HARDWARE]

RECORDS = """#include "test.h"
#include "taintcheck.h"
struct record { int id; char name[8]; int age; } *whole;
char *name;
static void ask(const char *command, void *place) {
   char line[80];
   sprintf(line, "%s %p", command, place);
   VALGRIND_MONITOR_COMMAND(line);
}
int main(int argc, char **argv) {
   whole = calloc(1, sizeof *whole);
   name = whole->name;
   char *bare = TAINTCHECK_UNMARK(name);
   switch (argv[1][0]) {
   case 'f': /* faults */
      name[opaque(8)] = 1;
      bare[1] = 1;
      break;
   case 'h':
      ask("holders", &whole);
      ask("holders", &name);
      break;
   case 'r':
      printf("%d %d\\n", TAINTCHECK_CAN_REACH(name, 8), TAINTCHECK_CAN_REACH(bare, 8));
      TAINTCHECK_DESCRIBE(bare);
      break;
   case 's': /* strays into each of a row of blocks */
      for (int index = 0; index < 16; index++) {
         char *other = calloc(1, sizeof *whole);
         int before = VALGRIND_COUNT_ERRORS;
         use(name[opaque(unmarked(other - name))]);
         putchar('0' + VALGRIND_COUNT_ERRORS - before);
      }
   }
   whole = NULL;
}
"""


class Combinations(support.Scenario):
    def records(self, word, *flags):
        if not (self.folder / "records").exists():
            self.build(self.write("records.c", RECORDS))
        result = self.valgrind("-q", *flags, self.folder / "records", word)
        self.assertEqual(result.status, 0, result.log)
        return result

    def test_each_feature_adds_its_own_output_and_no_other(self):
        for count in range(2, len(FEATURES) + 1):
            for flags in itertools.combinations(FEATURES, count):
                log = self.records("faults", "--leak-check=full", *flags).log
                wanted = {MEMBERS: "Invalid write of size 1", HARDWARE: "HARDWARE MODEL:",
                          STRICT: "Invalid write of size 1 through a pointer with no mark"}
                self.assertEqual(re.findall(r"^\S.*", log, flags=re.M),
                                 [wanted[flag] for flag in flags if flag in wanted], flags)

    def test_few_marks_hide_no_overrun_of_a_member(self):
        program = self.build(OVERRUNS)
        unique, *limited = (
            re.findall(r"^ Address \S+ (.*)", self.valgrind("-q", MEMBERS, *flags, program).log,
                       flags=re.M)
            for flags in ([], ["--marks=2"], ["--marks=2", "--mark-seed=1"]))
        self.assertGreater(len(unique), 10)
        self.assertEqual(limited, [unique, unique])

    def test_a_member_collides_as_its_block_does(self):
        self.assertEqual(self.records("strays", "--marks=2", MEMBERS).stdout, "10" * 8)

    def test_pointers_to_members_are_holders_of_the_block(self):
        log = self.records("holders", MEMBERS).log
        self.assertEqual(re.findall(r'global variable "(\w+)"', log), ["whole", "name"] * 2)

    def test_questions_about_a_pointer_follow_the_strict_rule(self):
        for flags, answers, verdict in ([], "1 1\n", "may be"), ([STRICT], "1 0\n", "may not be"):
            result = self.records("reach", *flags)
            self.assertEqual(result.stdout, answers)
            self.assertIn(f"has no mark, and {verdict} used", result.log)
