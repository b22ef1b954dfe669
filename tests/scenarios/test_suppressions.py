"""Suppression files written for Memcheck, however they were saved."""
import re

import support

FAULTS = support.SOURCE / "tests" / "scenarios" / "suppressions" / "faults.cpp"
PROGRAM = """#include "test.h"
#include <valgrind/valgrind.h>
NOINLINE void peek(char *block) { use(*(int *)(block + 8)); }
NOINLINE void fill(char *block) { memset(block, 0, opaque(24)); keep(block); }
int main(int argc, char **argv) {
   char *block = malloc(8);
   for (int index = 1; index < argc; index++)
      VALGRIND_CLO_CHANGE(argv[index]);
   peek(block);
   fill(block);
   free(block);
   puts("done");
}
"""
REALLOCS = """#include "test.h"
NOINLINE void fresh(void) { keep(realloc(hide(NULL), 10)); }
NOINLINE void grown(void) { keep(realloc(hide(malloc(1)), 20)); }
NOINLINE void emptied(char *text) { keep(realloc(text, opaque(0))); }
NOINLINE void resized(char *text) { keep(realloc(text, opaque(30))); }
int main(int argc, char **argv) {
   fresh();
   grown();
   emptied(argv[0]);
   resized(argv[0]);
}
"""
PEEK = "# café\n{\n   peek\n   Memcheck:Addr4\n   fun:peek\n   fun:main\n}\n"


def entry(kind, *lines):
    return "\n".join(["{", "name", kind, *lines, "}", ""])


class Generated(support.Scenario):
    def round_trip(self, tool):
        program = self.build(FAULTS, "-fno-builtin")
        flags = ["-q", "--leak-check=full", "--error-exitcode=9", program]
        first = self.valgrind("--gen-suppressions=all", *flags, tool=tool)
        entries = re.findall(r"^\{$.*?^\}\n", first.log, flags=re.M | re.S)
        self.assertEqual(set(re.findall(r"fun:in_(\w+)", "".join(entries))),
                         set(re.findall(r"^FAULT\((\w+)", FAULTS.read_text(), flags=re.M)))
        self.assertEqual(self.valgrind(*flags).status, 9)
        file = self.write("all.supp", "".join(entries))
        second = self.valgrind(f"--suppressions={file}", *flags)
        self.assertEqual((second.log, second.status), ("", 0))

    def test_our_own_silence_every_report(self):
        self.round_trip("taintcheck")

    def test_memchecks_silence_every_report(self):
        self.round_trip("memcheck")

    def test_malloc_and_free_stand_for_realloc_only_where_memcheck_shows_them(self):
        program = self.build(self.write("reallocs.c", REALLOCS))
        for allocator, releaser, left in (("malloc", "free", ["resized", "grown"]),
                                          ("realloc", "realloc", []), ("*alloc", "*", [])):
            self.write("my.supp", entry("Memcheck:Leak", f"fun:{allocator}", "...", "fun:main") +
                       entry("Memcheck:Free", f"fun:{releaser}", "...", "fun:main"))
            log = self.valgrind("-q", "--leak-check=full", "--show-leak-kinds=all",
                                "--suppressions=my.supp", program).log
            self.assertEqual(re.findall(r": realloc .*\n.*: (\w+)", log), left)


class Files(support.Scenario):
    def setUp(self):
        super().setUp()
        self.program = self.build(self.write("two.c", PROGRAM))

    def run_with(self, content, *flags):
        self.write("my.supp", content)
        return self.valgrind("-q", "--suppressions=my.supp", *flags, self.program)

    def reports(self, content):
        result = self.run_with(content)
        self.assertEqual(result.stdout, "done\n", result.log)
        return re.findall(r"^Invalid (\w+)", result.log, flags=re.M)

    def test_an_entry_matches_its_own_error_alone(self):
        for content, left in (
                (entry("Helgrind,Memcheck:Addr4", "fun:peek"), ["write"]),
                (entry("Memcheck:Addr8", "fun:peek"), ["read", "write"]),
                (entry("Helgrind:Addr4", "fun:peek"), ["read", "write"]),
                (entry("Taintcheck:Unmarked", "fun:peek"), ["read", "write"]),
                (entry("Memcheck:FishyValue", "malloc(size)", "fun:peek") +
                 entry("Memcheck:Value4", "fun:peek") + entry("CoreError:FdBadClose", "fun:peek") +
                 entry("Memcheck:Addr16", "fun:memset", "fun:fill"), ["read"])):
            self.assertEqual(self.reports(content), left, content)

    def test_memchecks_preload_stands_for_ours(self):
        for frames in (["obj:/usr/lib/valgrind/vgpreload_memcheck-amd64-linux.so", "fun:fill"],
                       ["...", "obj:*/vgpreload_memcheck*"], ["src:vg_replace_strmem.c:1234"]):
            self.assertEqual(self.reports(entry("Memcheck:Addr8", *frames)), ["read"], frames)

    def test_however_it_was_saved_it_is_used_and_listed(self):
        text = entry("Memcheck:Addr1", "fun:mem*", "fun:elsewhere") + PEEK
        for content in (text.replace("\n", " \t\r\n").encode("utf-8-sig"), text.encode("utf-16"),
                        text.rstrip().encode("latin-1")):
            log = self.run_with(content, "-s").stderr
            self.assertRegex(log, r"used_suppression: +1 peek my.supp:9\n")
            self.assertNotIn("Invalid read", log)
        self.assertEqual({path.name for path in self.folder.iterdir()}, {"two", "two.c", "my.supp"})

    def test_a_pipe_will_do(self):
        result = self.valgrind("-q", "--suppressions=/dev/stdin", self.program, stdin=PEEK)
        self.assertEqual(re.findall(r"Invalid (\w+)", result.log), ["write"])

    def test_the_default_file_is_read(self):
        self.assertRegex(self.valgrind("-v", self.program).stderr,
                         r"Reading suppressions file: .*/default.supp\n")

    def test_a_bad_file_is_refused_with_its_name_line_and_cause(self):
        result = self.run_with((PEEK + entry("Memcheck:Adr4", "fun:main")).encode("utf-16"))
        self.assertEqual((result.status, result.stdout, result.log), (
            1, "", "Malformed suppressions file my.supp:10: neither Memcheck nor taintcheck has "
            "this kind of error\n   Memcheck:Adr4\n"))
        for path, cause in (("none.supp", "No such file"), (".", "Is a directory")):
            result = self.valgrind("-q", f"--suppressions={path}", self.program)
            self.assertEqual(result.status, 1)
            self.assertIn(f"Cannot read suppressions file {path}: {cause}", result.log)

    def test_files_can_be_added_while_the_program_runs(self):
        self.write("good.supp", PEEK.encode("utf-16"))
        self.write("bad.supp", entry("Memcheck:Addr1", "fun:memset") + "{\n")
        result = self.valgrind("-q", self.program, "--suppressions=bad.supp",
                               "--suppressions=good.supp")
        self.assertIn("bad.supp:6: the entry that starts here has no closing '}'", result.log)
        self.assertEqual(re.findall(r"Invalid (\w+)", result.log), ["write"])
        self.assertEqual(result.stdout, "done\n")
