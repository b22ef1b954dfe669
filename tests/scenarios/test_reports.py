"""The core's options for errors, and programs that take more than one build."""
import re

import support

FAULTS = r"""
#include "test.h"
#include <fcntl.h>
int main(void) {
   volatile char *block = hide(malloc(8));
   block[8] = 1;
   use(*(volatile long *)(block + 16));
   write(open("/dev/null", O_WRONLY), (char *)block, 9);
   free((char *)block + 1);
   puts("the end");
   return 3;
}
"""
PLUGIN = "void fill(char *block, int size) { for (int i = 0; i < size; i++) block[i] = 1; }\n"
HOST = r"""
#include "test.h"
#include <dlfcn.h>
int main(int argc, char **argv) {
   for (int size = 9; size <= 11; size++) {
      void *plugin = dlopen(argv[1], RTLD_NOW);
      ((void (*)(char *, int))dlsym(plugin, "fill"))(malloc(10), size);
      dlclose(plugin);
   }
}
"""


class Options(support.Scenario):
    def setUp(self):
        super().setUp()
        self.program = self.build(self.write("faults.c", FAULTS))

    def test_the_program_runs_on_and_keeps_its_status(self):
        result = self.valgrind(self.program)
        self.assertEqual((result.status, result.stdout), (3, "the end\n"))
        self.assertIn("ERROR SUMMARY: 4 errors from 4 contexts", result.log)

    def test_error_exitcode_applies_only_after_a_report(self):
        self.assertEqual(self.valgrind("--error-exitcode=42", self.program).status, 42)
        self.assertEqual(self.valgrind("--error-exitcode=42", "true").status, 0)

    def test_num_callers_limits_every_stack(self):
        self.assertIn(" by 0x", self.valgrind("--num-callers=2", self.program).log)
        self.assertNotIn(" by 0x", self.valgrind("--num-callers=1", self.program).log)

    def test_generated_suppressions_silence_their_reports(self):
        log = self.valgrind("-q", "--gen-suppressions=all", self.program).log
        entries = re.findall(r"^\{\n.*?^\}\n", log, re.M | re.S)
        self.assertEqual([entry.split()[2] for entry in entries],
                         [f"Taintcheck:{kind}" for kind in ("Addr1", "Addr8", "Param", "Free")])

        everything = self.write("all.supp", "".join(entries))
        result = self.valgrind(f"--suppressions={everything}", self.program)
        self.assertIn("0 errors from 0 contexts (suppressed: 4 from 4)", result.log)

        first = self.write("first.supp", entries[0])
        result = self.valgrind(f"--suppressions={first}", self.program)
        self.assertIn("3 errors from 3 contexts (suppressed: 1 from 1)", result.log)


class Linking(support.Scenario):
    def test_a_plugin_is_checked_each_time_it_is_loaded(self):
        plugin = self.build(self.write("plugin.c", PLUGIN), "-shared", "-fpic")
        result = self.valgrind(self.build(self.write("host.c", HOST)), plugin)
        self.assertRegex(result.log, r"Invalid write of size 1\n +at .* fill \(plugin.c:1\)")
        self.assertIn("ERROR SUMMARY: 1 errors from 1 contexts", result.log)

    def test_a_static_program_gets_one_note_and_runs(self):
        source = self.write("static.c", '#include "test.h"\nint main() { puts(strdup("ran")); }')
        for flag in "-static", "-static-pie":
            with self.subTest(flag):
                result = self.valgrind(self.build(source, flag, "-s", output="program"))
                self.assertEqual(len(re.findall(r"statically linked", result.log)), 1, result.log)
                self.assertIn("ERROR SUMMARY: 0 errors", result.log)
                self.assertEqual((result.status, result.stdout), (0, "ran\n"))

    def test_a_dynamic_program_gets_no_note(self):
        self.assertEqual(self.valgrind("-q", "true").stderr, "")
