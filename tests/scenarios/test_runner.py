"""Each line of a whole-program test's header can make that test fail."""
import support
import whole_program

QUIET_PROGRAM = "int main(void) { return 0; }\n"


class Headers(support.Scenario):
    def judge(self, header, program=QUIET_PROGRAM):
        return whole_program.judge(self.write("case.c", f"{header}\n{program}"), "gcc", "O0", False)

    def test_a_header_that_holds_passes(self):
        self.assertEqual(self.judge("// expect: clean\n// errors: 0"), "")

    def test_a_misspelt_key_is_refused(self):
        self.assertIn("unknown keys in the header: sais", self.judge("// sais: this"))

    def test_each_broken_promise_is_named(self):
        fault = self.judge("// expect: Invalid read\n// errors: 2\n// status: 3\n"
                           "// says: two\n// says: one\n// never: t.o",
                           '#include <stdio.h>\nint main(void) { fputs("one two", stderr); }\n')
        for words in ("missed: Invalid read", "0 reports, not 2", "status 0, not 3",
                      "does not go on to say: one", "the log says: two"):
            self.assertIn(words, fault)

    def test_a_clean_test_must_print_what_it_prints_natively(self):
        program = ("#include <stdio.h>\n#include <valgrind/valgrind.h>\n"
                   'int main(void) { printf("%d", RUNNING_ON_VALGRIND); }\n')
        self.assertIn("it printed '1', but natively '0'", self.judge("// expect: clean", program))
