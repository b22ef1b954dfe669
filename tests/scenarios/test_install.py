"""`make install`, `make uninstall` and `make deb`, and what a broken installation says."""
import fcntl
import os
import re
import shutil
import unittest

import support

EXAMPLE = support.SOURCE / "docs" / "example.c"
REPORTED = 99


def make(*arguments):
    """One at a time, because every target brings the shared build folder up to date first."""
    with open(support.BUILD / "Makefile") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        # `-o all-local` leaves alone the links that other tests are running from.
        return support.check(["make", "-s", "-C", support.BUILD, "MAKE=make -o all-local",
                              "-o", "all-local", *arguments], env={"MAKEFLAGS": None})


def under(prefix):
    """Names every folder, so that none given to ./configure can lead outside the prefix."""
    return [f"bindir={prefix}/bin", f"libexecdir={prefix}/libexec", f"includedir={prefix}/include",
            f"datarootdir={prefix}/share", f"datadir={prefix}/share", f"mandir={prefix}/share/man"]


def files_in(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*")
                  if path.is_symlink() or path.is_file())


def configured(name):
    lines = (support.BUILD / "Makefile").read_text().splitlines()
    return next(line.split(" = ")[1] for line in lines if line.startswith(f"{name} = "))


class Install(support.Scenario):
    def install(self, name="prefix", linkdir=""):
        prefix = self.folder / name
        make("install", *under(prefix), f"linkdir={linkdir}")
        return prefix

    def copy_of_valgrinds_folder(self):
        folder = self.folder / "valgrind"
        folder.mkdir()
        for name in ("vgpreload_core-amd64-linux.so", "default.supp"):
            (folder / name).symlink_to(f"{configured('VALGRIND_TOOLDIR')}/{name}")
        return folder

    def run_example(self, *command, **env):
        return support.run([*command, "-q", f"--error-exitcode={REPORTED}", self.build(EXAMPLE)],
                           cwd=self.folder, env={"XDG_CACHE_HOME": self.folder / "cache", **env})

    def run_plain(self, folder):
        return self.run_example(configured("VALGRIND"), "--tool=taintcheck", VALGRIND_LIB=folder)

    def assert_reports(self, result):
        self.assertRegex(result.log, r"\AInvalid read of size 4\n +at .* count_visitor")
        self.assertEqual(result.status, REPORTED)

    def assert_refuses(self, result, words):
        self.assertRegex(result.stderr, words)
        self.assertEqual((result.status, result.stdout), (1, ""))

    def test_the_launcher_reports_and_uninstall_leaves_nothing(self):
        prefix = self.install()
        self.assertIn("share/man/man1/taintcheck.1", files_in(prefix))
        self.assert_reports(self.run_example(prefix / "bin/taintcheck"))
        make("uninstall", *under(prefix), "linkdir=")
        self.assertEqual(files_in(prefix), [])

    def test_plain_valgrind_finds_the_tool_in_its_own_folder(self):
        folder = self.copy_of_valgrinds_folder()
        self.install("with space", folder)
        self.assert_reports(self.run_plain(folder))

    def test_the_suite_works_by_either_command(self):
        folder = self.copy_of_valgrinds_folder()
        launcher = self.install("with space", folder) / "bin/taintcheck"
        for command in [launcher], [configured("VALGRIND"), "--tool=taintcheck"]:
            result = self.run_example(*command, "--suite", VALGRIND_LIB=folder)
            self.assertIn("1 finding; 1 process checked", result.stderr)
            self.assertEqual(result.status, REPORTED)

    def test_uninstall_leaves_the_links_of_a_later_installation(self):
        folder = self.copy_of_valgrinds_folder()
        before = files_in(folder)
        first, second = self.install("first", folder), self.install("second", folder)
        make("uninstall", *under(first), f"linkdir={folder}")
        self.assert_reports(self.run_plain(folder))
        make("uninstall", *under(second), f"linkdir={folder}")
        self.assertEqual(files_in(folder), before)

    def test_destdir_holds_everything_and_is_named_nowhere(self):
        stage = self.folder / "stage"
        make("install", f"DESTDIR={stage}", *under("/opt/tc"), "linkdir=/opt/valgrind")
        self.assertEqual(str((stage / "opt/valgrind/taintcheck-amd64-linux").readlink()),
                         "/opt/tc/libexec/taintcheck/taintcheck-amd64-linux")
        self.assertNotIn(str(stage), (stage / "opt/tc/bin/taintcheck").read_text())

    def test_a_prefix_with_a_space_and_a_colon_works(self):
        self.assert_reports(self.run_example(self.install("R&D tools:1") / "bin/taintcheck"))

    @unittest.skipUnless(os.getuid() == 0, "needs root")
    def test_root_puts_no_link_in_another_users_home(self):
        home = self.folder / "home"
        home.mkdir()
        os.chown(home, 12345, 12345)
        self.write("bin/getent", f"#!/bin/sh\necho root:x:0:0::{self.folder}:\n").chmod(0o755)
        self.assert_reports(self.run_example(
            self.install("my tools") / "bin/taintcheck", HOME=home, XDG_CACHE_HOME=None,
            PATH=f"{self.folder}/bin:{os.environ['PATH']}"))
        self.assertEqual(list(home.iterdir()), [])

    def test_a_space_that_cannot_be_avoided_is_named_with_the_cure(self):
        result = self.run_example(self.install("my tools") / "bin/taintcheck",
                                  XDG_CACHE_HOME=self.folder / "my cache")
        self.assert_refuses(result, r"splits at spaces and colons.\n.*XDG_CACHE_HOME")

    def test_another_version_of_valgrind_asks_for_a_rebuild(self):
        folder = self.copy_of_valgrinds_folder()
        prefix = self.install(linkdir=folder)
        link = prefix / "libexec/taintcheck/taintcheck-valgrind.pc"
        link.unlink()
        link.write_text("Name: Valgrind\nVersion: 4.1.0\n")
        for result in self.run_example(prefix / "bin/taintcheck"), self.run_plain(folder):
            self.assert_refuses(result, f"built for Valgrind {configured('VALGRIND_VERSION')}, "
                                "but Valgrind 4.1.0 is installed.\nRebuild")

    def test_a_missing_preload_is_no_silent_loss_of_checking(self):
        prefix = self.install()
        (prefix / "libexec/taintcheck/vgpreload_taintcheck-amd64-linux.so").unlink()
        self.assert_refuses(self.run_example(prefix / "bin/taintcheck"), "cannot read .*vgpreload")

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "not a Debian system")
    def test_the_package_fits_this_valgrind_and_passes_lintian(self):
        if support.run(["dpkg-query", "--search", configured("VALGRIND_TOOLDIR")]).status:
            self.skipTest("this Valgrind is not Debian's")
        make("deb", f"DEB_FOLDER={self.folder}")
        package, = self.folder.glob("*.deb")
        version = support.check(["dpkg-query", "-Wf", "${Version}", "valgrind"]).stdout
        self.assertIn(f"valgrind (= {version})",
                      support.check(["dpkg-deb", "--field", package, "Depends"]).stdout)
        contents = support.check(["dpkg-deb", "--contents", package]).stdout
        self.assertIn(" ./usr/bin/taintcheck\n", contents)
        self.assertIn(f"{configured('VALGRIND_TOOLDIR')}/taintcheck-amd64-linux -> ", contents)

        support.check(["dpkg-deb", "--extract", package, self.folder / "root"])
        text = (self.folder / "root/usr/share/doc/taintcheck/copyright").read_text()
        version = configured("VALGRIND_VERSION")
        is_gpl_3 = [int(part) for part in re.findall(r"\d+", version)] >= [3, 26]
        self.assertIn(f"Valgrind {version}, which is under the GNU GPL,\nversion "
                      f"{3 if is_gpl_3 else 2} or later", text)

        # The packaged files must work too, after stripping.
        folder = self.copy_of_valgrinds_folder()
        for file in (self.folder / "root/usr/libexec/taintcheck").iterdir():
            if not file.is_symlink():
                shutil.copy(file, folder)
        self.assert_reports(self.run_plain(folder))

        support.check(["lintian", "--fail-on", "error,warning", package])

    def test_the_licence_is_that_of_the_valgrind_that_is_linked(self):
        def copyright_with(notice):
            self.write("pub_tool_basics.h", notice)
            return support.run(["sh", support.SOURCE / "taintcheck/install/copyright.sh", "3.99",
                                self.folder])
        text = copyright_with("either version 3 of the\n   License, or any later version").stdout
        self.assertIn("as a whole is under version 3 or later", text)
        self.assertIn("/usr/share/common-licenses/GPL-3", text)
        unknown = copyright_with("All rights reserved.")
        self.assertEqual((unknown.status, unknown.stdout), (1, ""))
        self.assertIn("names no version of the GNU GPL", unknown.stderr)
