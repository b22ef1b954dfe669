"""The cache keeps to its own folder and files, whatever the program does."""
import os
import re
import stat
import subprocess
import unittest

import support

CONFINED = support.SOURCE / "tests" / "scenarios" / "cache" / "confined.c"
NOBODY = 65534
needs_root = unittest.skipUnless(os.geteuid() == 0, "needs root")


class Folder(support.Scenario):
    def setUp(self):
        super().setUp()
        self.program, self.home = self.build(CONFINED), self.folder / "home"
        self.home.mkdir()
        self.cache = self.home / ".cache" / "taintcheck"

    def attempt(self, *steps, flags=(), **settings):
        return self.valgrind("--stats=yes", "--translation-cache=yes", "--vgdb=no", *flags,
                             self.program, *steps,
                             env={"HOME": self.home, "XDG_CACHE_HOME": None, **settings})

    def reused_by(self, *steps, **options):
        """Runs the program, which must end well. Returns how many blocks came from the cache."""
        result = self.attempt(*steps, **options)
        self.assertEqual((result.status, result.stdout), (0, "1.5\n"), result.log[:2000])
        counts = re.findall(r"([\d,]+) blocks taken from the cache", result.log)
        return int(counts[-1].replace(",", "")) if counts else 0

    def assert_saved_despite(self, *steps, **options):
        self.reused_by(*steps, **options)
        self.assertGreater(self.reused_by(), 1000)

    def test_trimming_spares_the_users_files(self):
        names = ["code-review.md", "code-0123456789abcdef", "code-0123456789abcdef.1.2", "code-"]
        for name in names:
            os.utime(self.write(f"c/{name}", bytes(1 << 20)), (1, 1))
        (self.folder / "c").chmod(0o700)
        for flag in "--check-stack=no", "--check-globals=no", "--check-scopes=no":
            self.reused_by(flags=["--cache-dir=c", "--cache-size=1", flag])
        sizes = {file.name: file.stat().st_size for file in (self.folder / "c").iterdir()}
        self.assertEqual([sizes.pop(name, 0) for name in names], [1 << 20] * len(names))
        self.assertTrue(0 < sum(sizes.values()) <= 1 << 20, sizes)

    def test_the_programs_umask(self):
        self.assert_saved_despite("umask")
        self.assertEqual({stat.S_IMODE(path.stat().st_mode) for path in self.home.rglob("*")},
                         {0o700, 0o600})

    def test_a_seccomp_filter(self):
        self.build(self.write("library.c", "int f(void) { return 1; }"), "-shared", "-g0",
                   output="library.so")
        self.assert_saved_despite("seccomp", "dlopen")

    def test_a_seccomp_filter_that_a_child_inherits(self):
        self.assert_saved_despite("seccomp", "exec", flags=["--trace-children=yes"])

    def test_a_seccomp_filter_that_forbids_the_layout_helper(self):
        self.build(self.write("library.c", "int f(void) { return 1; }"), "-shared",
                   output="library.so")
        result = self.attempt("no-processes", "dlopen")
        self.assertEqual(result.status, 0)
        self.assertRegex(result.log, "library.so: the program's seccomp filter")

    def test_a_limit_on_the_size_of_files(self):
        self.assert_saved_despite("limit")

    def test_an_exec_that_fails(self):
        self.assert_saved_despite("failed-exec")

    @needs_root
    def test_a_chroot(self):
        twin = self.folder / "jail" / self.cache.relative_to("/")
        twin.mkdir(parents=True, mode=0o700)
        self.assert_saved_despite("chroot")
        self.assertEqual(list(twin.iterdir()), [])

    @needs_root
    def test_another_user(self):
        self.assert_saved_despite("setuid")

    def test_a_child_with_a_scratch_home_and_working_folder(self):
        for flags in [], ["--cache-dir=relative"], ["--cache-dir=~/c"]:
            self.assertEqual(self.attempt("child", flags=["--trace-children=yes", *flags]).status,
                             0, flags)

    def test_a_child_uses_the_folder_of_its_parent(self):
        self.reused_by()
        log = self.attempt("child", flags=["--trace-children=yes"]).log
        self.assertRegex(log, r"(?s)(\d,\d{3} blocks taken from the cache.*){2}")

    def test_the_program_sees_no_descriptor_of_it(self):
        self.assertEqual(self.attempt("descriptors").stdout,
                         self.attempt("descriptors", flags=["--translation-cache=no"]).stdout)

    @needs_root
    def test_root_makes_nothing_in_a_users_home(self):
        os.chown(self.home, NOBODY, NOBODY)
        self.reused_by()
        self.reused_by(XDG_CACHE_HOME=self.home / "caches")
        self.assertEqual(list(self.home.iterdir()), [])

    def test_a_missing_home_is_not_made(self):
        self.home.rmdir()
        self.reused_by()
        self.assertFalse(self.home.exists())

    def test_a_tilde(self):
        self.reused_by(flags=["--cache-dir=~/c"])
        self.assertTrue(any((self.home / "c").iterdir()))
        for flag, home, cause in (("--cache-dir=~/c", None, "HOME is not set"),
                                  ("--cache-dir=~ann/c", self.home, "a user's name")):
            result = self.attempt(flags=[flag], HOME=home)
            self.assertEqual(result.status, 1)
            self.assertIn(f"{flag}: {cause}", result.log)
        self.assertEqual(list(self.folder.glob("~*")), [])


class Images(support.Scenario):
    def mount(self, image):
        place = self.folder / "mounted"
        place.mkdir(exist_ok=True)
        if support.run(["mount", "-o", "loop,ro", image, place]).status != 0:
            self.skipTest("cannot mount a squashfs")
        return place

    @needs_root
    def test_two_builds_with_the_same_inode_size_and_times(self):
        # The two arrays swap their sizes, and the program fills both.
        source = self.write("a.c", """#include "test.h"
            int main(void) {
               char one[SIZE], two[48 - SIZE];
               memset(hide(one), 0, opaque(sizeof one));
               memset(hide(two), 0, opaque(sizeof two));
            }""")
        (self.folder / "root").mkdir()
        for build_id in "none", "sha1":
            for size in 16, 32:
                program = self.build(source, f"-DSIZE={size}", f"-Wl,--build-id={build_id}",
                                     output="root/a.out")
                os.truncate(program, 1 << 16)
                support.check(["mksquashfs", "root", "image", "-noappend", "-all-time", "1000",
                               "-processors", "1"], cwd=self.folder)
                place = self.mount(self.folder / "image")
                try:
                    result = self.valgrind("-q", "--cache-dir=cache", place / "a.out")
                finally:
                    subprocess.run(["umount", place], check=True)
                self.assertEqual((result.status, result.log), (0, ""))
