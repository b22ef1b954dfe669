"""One note says when a long double has lost precision under Valgrind, and none when it has not."""
import re
from xml.etree import ElementTree

import support

NOTE = "Note: Valgrind gives long double only the precision of double"
PRINT = '#include <stdio.h>\nint main(void) { printf("FORMAT FORMAT", 1.2, 1.2); }\n'

PROGRAM = r"""#include <float.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
volatile long double one = 1, two = 2, three = 3, half = 0.5, large = 0x1p60, huge = 0x1p1000;
volatile long double tenth = 0.1L, result;
volatile long odd = (1L << 60) + 1, integer;
volatile double plain;
volatile float single;
char state[512] __attribute__((aligned(16)));
void handler(int number) { result = one + two; }
#define X87(code) __asm__ volatile(code : "+m"(result), "+m"(state) : "m"(three), "m"(half))
int main(int argc, char **argv) {
   switch (atoi(argv[1])) {
CASES
   }
   unsigned char bytes[sizeof result];
   memcpy(bytes, (void *)&result, sizeof result);
   for (int index = 0; index < 10; index++) printf("%02x", bytes[index]);
   printf(" %ld %a %a\n", integer, plain, single);
}
"""
THIRD = "fld1; fldt %2; fdivrp; "
LOSSES = [
    "result = one / three", "result = large + one", "result = large - half", "result = tenth",
    "result = (large / 1024 + one) * 4097", "result = huge * huge",
    "result = one / huge / huge", "result = odd", "result = -fabsl(one / three)",
    "integer = large + one", "integer = large + one > large", "plain = large + one - large",
    "single = large + one - large", "plain = huge * huge / huge",
    *(f'X87("{code}; fstpt %0")' for code in [
        "fldpi", "fldln2", "fldt %2; fsqrt", "fldt %2; fsin", "fldt %2; fcos", "fldt %3; f2xm1",
        "fldt %2; fptan; fstp %%st(0)", "fld1; fldt %2; fpatan", "fld1; fldt %2; fyl2x",
        THIRD + "fld1; fxch; fscale; fstp %%st(1)", THIRD + "fld1; fprem; fstp %%st(1)",
        THIRD + "jmp 1f; 1: fld1; fxch; fstp %%st(1)",
        # A signal's handler runs while the value is in its register.
        THIRD + "mov $39, %%eax; syscall; mov %%eax, %%edi; mov $10, %%esi; mov $62, %%eax; syscall"
    ]),
]
NO_LOSSES = [
    "result = (one + two) * three / two - half", "result = sqrtl(two * two)", "result = odd - 1",
    "result = fmodl(large, three)", "result = ldexpl(three, 40)", "result = rintl(three / two)",
    "result = one / (one - one)", "integer = one > LDBL_MAX", "integer = one < LDBL_MIN",
    "integer = one / three < half", "integer = tenth * 25", "plain = one / three",
    "single = one / three", "plain = odd; result = plain", 'printf("%.14g %Lf", 1.2, half)',
    # Copying a variable that holds no number.
    "long double unset; memset(&unset, 1, sizeof unset); volatile long double copy = unset",
    *(f'X87("{code}")' for code in [
        "fldt %2; fld1; fscale; fstpt %0; fstp %%st(0)", "fld1; fldt %3; fyl2x; fstpt %0",
        "fld1; fldt %2; fprem1; fstpt %0; fstp %%st(0)", "fld1; fldz; fyl2xp1; fstpt %0",
        "fldz; fld1; fpatan; fstpt %0",
        THIRD + "fxsave %1; fxrstor %1; fstp %%st(0)", THIRD + "fnsave %1",
        # The register gets an exact value back, where an inexact one has been meanwhile.
        "fld1; fxsave %1; fstp %%st(0); " + THIRD + "fxrstor %1; fstpt %0",
        "fld1; fnsave %1; " + THIRD + "frstor %1; fstpt %0",
        "fld1; .rept 150; fld1; fptan; fstp %%st(0); fsin; faddp; .endr; fstp %%st(0)",
    ]),
]


class LongDoubles(support.Scenario):
    def build_cases(self, cases, **options):
        text = "".join(f"   case {number}: {{ signal(SIGUSR1, handler); {case}; }} break;\n"
                       for number, case in enumerate(cases))
        return self.build(self.write("cases.c", PROGRAM.replace("CASES", text)), "-lm", **options)

    def assert_notes(self, cases, count, *flags, **options):
        """The native output is the judge of whether a case loses anything."""
        program = self.build_cases(cases, **options)
        for number, case in enumerate(cases):
            with self.subTest(case):
                native = support.check([program, number])
                result = self.valgrind(*flags, program, number)
                self.assertEqual((result.status, result.log.count(NOTE)), (0, count), result.log)
                self.assertEqual(result.stdout != native.stdout, bool(count), result.stdout)

    def test_each_kind_of_loss_gets_the_note(self):
        self.assert_notes(LOSSES, 1)

    def test_what_changes_no_value_gets_none(self):
        self.assert_notes(NO_LOSSES, 0)

    def test_nor_does_it_when_optimised(self):
        self.assert_notes(NO_LOSSES, 0, "--fast-paths=ir", compiler="clang", level="O2")

    def print_with_musl(self, form):
        return self.build(self.write("print.c", PRINT.replace("FORMAT", form)), compiler="musl")

    def test_musls_printf_gets_one_note_in_every_mode_and_from_the_cache(self):
        program = self.print_with_musl("%.14g")
        for paths in "yes", "ir", "no":
            flags = [f"--fast-paths={paths}", f"--cache-dir={self.folder / 'cache'}", program]
            self.assertEqual(self.valgrind("-q", *flags).log, "")
            result = self.valgrind("--error-exitcode=9", "--stats=yes", *flags)
            self.assertEqual((result.status, result.log.count(NOTE)), (0, 1), result.log)
            self.assertRegex(result.log, r"(?s)Note: .* main \(print.c:2\).*SUMMARY: 0 errors")
            if not support.EXTRA_FLAGS.count("--translation-cache=verify"):
                self.assertNotEqual(re.search(r"(\S+) blocks taken from", result.log)[1], "0")

    def test_musls_printf_gets_none_where_it_is_right(self):
        result = self.valgrind(self.print_with_musl("%.0f"))
        self.assertEqual((result.stdout, result.log.count(NOTE)), ("1 1", 0))

    def test_xml_stays_as_it_is(self):
        result = self.valgrind("--xml=yes", "--xml-file=out.xml", self.print_with_musl("%.14g"))
        self.assertEqual(result.log.count(NOTE), 1)
        tags = {child.tag for child in ElementTree.parse(self.folder / "out.xml").getroot()}
        self.assertEqual(tags & {"status", "stack", "error"}, {"status"})
