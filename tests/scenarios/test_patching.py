"""A program that changes its own code computes what it does natively, with or without the cache."""
import shutil

import support

SOURCES = support.SOURCE / "tests" / "scenarios" / "patching"
PATCHED, UNPATCHED = "42042 1\n", "7 7\n"
ROUTES = ["mprotect", "mprotect-rw", "mem", "mmap", "mremap", "file", "outside"]


class Patching(support.Scenario):
    def setUp(self):
        super().setUp()
        self.build(SOURCES / "site.c", "-shared", output="pristine.so")
        self.restore_library()
        self.program = self.build(SOURCES / "patcher.c", self.folder / "libsite.so",
                                  "-fpie", "-pie")

    def restore_library(self):
        shutil.copy(self.folder / "pristine.so", self.folder / "libsite.so")

    def assert_prints(self, expected, arguments, *flags):
        with self.subTest(arguments=arguments, flags=flags):
            result = self.valgrind("-q", f"--cache-dir={self.folder}/cache", *flags, self.program,
                                   *arguments.split())
            self.assertEqual((result.stdout, result.log, result.status), (expected, "", 0))
        if arguments.startswith("file"):
            self.restore_library()

    def test_after_the_code_has_run(self):
        for route in ROUTES:
            self.assert_prints(PATCHED, f"{route} last yes")

    def test_with_no_request_where_valgrind_needs_none(self):
        for route in "mprotect-rw", "mmap", "mremap":
            self.assert_prints(PATCHED, f"{route} last no")
        for route in "mprotect", "mem", "file":
            self.assert_prints(PATCHED, f"{route} midway no")

    def test_through_a_shared_mapping_of_the_file(self):
        result = support.run(["sh", "-c", '"$@" <>libsite.so', "sh", support.VALGRIND, "-q",
                              "--tool=taintcheck", self.program, "file-mapping", "midway", "no"],
                             cwd=self.folder)
        self.assertEqual((result.stdout, result.log), (PATCHED, ""))

    def test_with_no_request_under_smc_check_all(self):
        for route in "mprotect", "outside":
            self.assert_prints(PATCHED, f"{route} last no", "--smc-check=all")

    def test_kept_translations_are_not_for_patched_code(self):
        self.assert_prints(UNPATCHED, "none last no")
        for route in ROUTES:
            self.assert_prints(PATCHED, f"{route} first no")
        self.assert_prints(UNPATCHED, "none last no", "--translation-cache=verify")

    def test_while_another_thread_is_in_the_code(self):
        for route in "mprotect", "mem", "mmap":
            self.assert_prints("42042\n" + PATCHED, f"{route} spinning yes", "--fair-sched=yes")

    def test_in_the_main_program(self):
        for flags in ["-pie"], ["-no-pie"], ["-static"]:
            self.program = self.build(SOURCES / "patcher.c", SOURCES / "site.c", *flags)
            self.assert_prints(PATCHED, "mprotect last yes")
            self.assert_prints(PATCHED, "mem first no")


class OtherChanges(support.Scenario):
    def test_a_text_relocation_that_differs_between_runs(self):
        # The dynamic linker writes the value of `code`: either `mov $7, %edx` or only no-ops.
        library = self.build(self.write("jump.c", r"""__asm__(
            ".globl work\n .type work, @function\n work: .cfi_startproc\n"
            "imul $1001, %rdi, %rdx\n jmp 1f\n nop\n"
            "1: .quad code\n mov %rdx, %rax\n ret\n .cfi_endproc\n .skip 32");"""),
                             "-shared", "-Wl,-z,notext", output="libjump.so")
        main = self.write("main.c", """#include <stdio.h>
            long work(long);
            int main(void) { printf("%ld", work(42)); }""")
        for code, expected in (0x90909000000007BA, "7"), (0x9090909090909090, "42042"):
            program = self.build(main, library, f"-Wl,--defsym=code={code:#x}", "-no-pie",
                                 "-rdynamic")
            self.assertEqual(support.check([program]).stdout, expected)
            result = self.valgrind("-q", f"--cache-dir={self.folder}/cache", program)
            self.assertEqual((result.stdout, result.log), (expected, ""))

    def test_an_instruction_that_is_made_to_name_another_local(self):
        program = self.build(self.write("locals.c", r"""#include "test.h"
            #include <sys/mman.h>
            #include <valgrind/valgrind.h>
            extern signed char after_lea[];
            long distance;
            NOINLINE int work(void) {
               int one[3] = {1, 1, 1}, two[3] = {2, 2, 2}, *chosen;
               distance = (char *)hide(two) - (char *)hide(one);
               __asm__ volatile("lea %1, %0\n after_lea:" : "=r"(chosen) : "m"(one));
               return chosen[opaque(1)];
            }
            int main(void) {
               REQUIRE(work() == 1 && work() == 1);
               REQUIRE(!mprotect((void *)((long)(after_lea - 1) & -4096), 4096, 7));
               after_lea[-1] += distance;
               VALGRIND_DISCARD_TRANSLATIONS(after_lea - 1, 1);
               return work();
            }"""))
        result = self.valgrind("-q", program)
        self.assertEqual((result.status, result.log), (2, ""))
