"""Memcheck's command line works here, and every flag is documented."""
import re

import support

PROGRAM = """#include "test.h"
#include <valgrind/valgrind.h>
int main(int argc, char **argv) {
   char *block = malloc(8);
   char range[80];
   sprintf(range, "--ignore-ranges=0x10-0x20,%p-%p", block + 8, block + 8);
   for (int index = 1; index < argc; index++)
      VALGRIND_CLO_CHANGE(strcmp(argv[index], "range") ? argv[index] : range);
   if (argc > 1) {
      use(block[opaque(8)]);
      use(block[opaque(9)]);
   }
   printf("%d\\n", (int)((uintptr_t)malloc(1) % 256 + (uintptr_t)malloc(1) % 256));
}
"""
VALUES = {"--alignment": "32", "--ignore-ranges": "0x10-0x20", "--ignore-range-below-sp": "64-1",
          "--show-leak-kinds": "all", "--errors-for-leak-kinds": "none",
          "--leak-check-heuristics": "newarray"}


def flags_in(text):
    return dict(re.findall(r"^    (--[\w-]+)=(\S+)", text, flags=re.M))


class Flags(support.Scenario):
    def setUp(self):
        super().setUp()
        self.program = self.build(self.write("flags.c", PROGRAM))

    def listed(self, tool):
        """The flags that --help-debug shows for a tool, less the core's."""
        core = flags_in(self.valgrind("--help-debug", tool="none").stdout)
        return {name: values for name, values in
                flags_in(self.valgrind("--help-debug", tool=tool).stdout).items()
                if name not in core or name in ("--alignment", "--realloc-zero-bytes-frees")}

    def test_every_flag_of_memcheck_is_accepted_with_one_note(self):
        text = self.valgrind("--help-debug", tool="memcheck").stdout
        sections = re.findall(r"options for (?:Memcheck|Valgrind tools that replace malloc):\n"
                              r"(.*?)\n\n", text, flags=re.S)
        flags = {"--show-realloc-size-zero": "no", "--realloc-zero-bytes-frees": "no",
                 **flags_in("\n".join(sections))}
        self.assertGreater(len(flags), 25)
        words = [f"{name}={VALUES.get(name, '16' if values[0] == '<' else value)}"
                 for name, values in flags.items() for value in values.split("|")]
        result = self.valgrind(*words, self.program)
        self.assertEqual(result.status, 0, result.log)
        (note,) = re.findall(r"Note: .*", result.log)
        noted = re.findall(r"--[\w-]+", note)
        self.assertEqual(sorted(noted), sorted(set(flags) - set(self.listed("taintcheck"))))
        quiet = self.valgrind("-q", *words, "--leak-check=no", self.program)
        self.assertEqual((quiet.status, quiet.log), (0, ""))

    def test_a_flag_may_name_memcheck(self):
        log = self.valgrind("--memcheck:track-origins=yes", "--memcheck:redzone-size=32",
                            self.program).log
        self.assertIn("no effect here: --track-origins --redzone-size\n", log)

    def test_every_flag_is_in_the_docs(self):
        docs = support.SOURCE / "docs"
        text = "".join(page.read_text() for page in docs.glob("*.md"))
        flags = self.listed("taintcheck")
        self.assertIn("--leak-check", flags)
        self.assertEqual([name for name in flags if not re.search(name + r"(?![\w-])", text)], [])

    def test_what_memcheck_lets_change_can_change(self):
        def changeable(tool):
            text = self.valgrind("--help-dyn-options", tool=tool).stdout
            return set(re.findall(r"--[\w-]+", text.split("changeable options:")[1]))
        self.assertEqual(changeable("memcheck") - changeable("taintcheck"), set())

    def test_changes_take_effect_and_a_bad_one_changes_nothing(self):
        log = self.valgrind("-q", self.program, "range", "--leak-check=full", "--leak-check=maybe",
                            "--show-leak-kinds=some", "--freelist-vol=1").log
        self.assertEqual(re.findall(r"is (\d) bytes after", log), ["1"])
        self.assertIn("--leak-check takes one of no|summary|full|yes", log)
        self.assertIn("are definitely lost", log)

    def test_every_sanity_level_works(self):
        for level in range(5):
            for paths in "yes", "ir":
                result = self.valgrind("-q", f"--sanity-level={level}", f"--fast-paths={paths}",
                                       "--translation-cache=no", self.program, "range")
                self.assertEqual((result.status, re.findall(r"is (\d) bytes after", result.log)),
                                 (0, ["1"]), result.log)

    def test_alignment_is_honoured(self):
        self.assertEqual(self.valgrind("-q", "--alignment=256", self.program).stdout, "0\n")

    def test_a_bad_value_is_refused_with_the_cause(self):
        for flag, cause in (("--track-origins=maybe", "one of no|yes"),
                            ("--ignore-ranges=0x20-0x10", "ranges such as"),
                            ("--show-leak-kinds=lost", "some of reachable,possible")):
            result = self.valgrind(flag, self.program)
            self.assertEqual((result.status, result.stdout), (1, ""))
            self.assertIn(cause, result.stderr)
