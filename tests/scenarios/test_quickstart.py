"""The bundled example, and what the set-up does about missing packages."""
import shutil

import support

PACKAGES = support.SOURCE / "taintcheck/install/packages.sh"


class Example(support.Scenario):
    def test_we_report_what_memcheck_misses(self):
        program = self.build(support.SOURCE / "docs/example.c")
        self.assertIn("ERROR SUMMARY: 0 errors", self.valgrind(program, tool="memcheck").log)
        self.assertRegex(self.valgrind(program).log,
                         r"Invalid write of size 4\n +at .* count_visitor \(example.c:8\)")


class Packages(support.Scenario):
    def set_up_lint(self, **commands):
        """Runs the script on a machine that has only `cat` and the given shell scripts."""
        (self.folder / "cat").symlink_to(shutil.which("cat"))
        for name, body in commands.items():
            self.write(name.replace("_", "-"), f"#!/bin/sh\n{body}\n").chmod(0o755)
        return support.run(["/bin/sh", PACKAGES, "lint"], env={"PATH": self.folder})

    def test_without_apt_it_lists_what_is_missing(self):
        result = self.set_up_lint(git="", clang_format="", clang_tidy="", flake8="")
        self.assertRegex(result.stderr, r"Install these first .*: shellcheck mypy\n")
        self.assertEqual(result.status, 1)

    def test_a_user_installs_through_sudo(self):
        result = self.set_up_lint(apt_get="", id="echo 1000", sudo='echo sudo "$@"')
        self.assertRegex(result.stderr, r"Installing: git .*\n.*\nsudo .*apt-get install .* git ")

    def test_without_sudo_it_gives_the_command_for_root(self):
        result = self.set_up_lint(apt_get="", id="echo 1000")
        self.assertIn("As root, run: apt-get install git ", result.stderr)
        self.assertEqual(result.status, 1)
