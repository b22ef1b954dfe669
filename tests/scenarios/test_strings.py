"""The string replacements in surroundings that a single program cannot set up."""
import unittest
from pathlib import Path

import support

SOURCES = Path(__file__).resolve().parent / "strings"


class Strings(support.Scenario):
    @unittest.skipUnless(Path("/usr/share/i18n/locales/tr_TR").exists(), "needs locale sources")
    def test_case_follows_the_locale(self):
        support.check(["localedef", "-i", "tr_TR", "-f", "ISO-8859-9", self.folder / "latin5"])
        program = self.build(SOURCES / "turkish.c", "-fno-builtin")
        env = {"LOCPATH": self.folder}
        result = self.valgrind("-q", program, env=env)
        self.assertEqual(result.log, "")
        self.assertEqual(result.stdout, "C: 1 0 0\ngiven: 0 1\nthread: 0 1 1\nglobal: 0 1 1\n")
        self.assertEqual(result.stdout, support.check([program], env=env).stdout)

    def test_a_program_works_with_the_preload_but_without_the_tool(self):
        program = self.build("strings/fortified_exact_fit.c", "-D_FORTIFY_SOURCE=2", level="O2")
        preload = support.BUILD / "vgpreload_taintcheck-amd64-linux.so"
        result = support.run([program], env={"LD_PRELOAD": preload})
        self.assertEqual((result.status, result.stderr), (0, ""))
