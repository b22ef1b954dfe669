"""`taintcheck --suite` finds the project's programs by any route, and they see no difference."""
import os
import shutil
import signal
import unittest

import support
from suite_support import LAUNCHER, NOTHING_CHECKED, Suite, wait_until

LOADER = "/lib64/ld-linux-x86-64.so.2"
ROUTES = ["spawn", "descriptor", "thread", "fork"]


class Routes(Suite):
    def setUp(self):
        super().setUp()
        self.make("faults.c")

    def test_shells_and_wrappers(self):
        self.write("script", "#!./faults overrun\n").chmod(0o755)
        for script in ["./faults overrun", "sh -c 'sh -c \"./faults overrun\"'; true",
                       "env -i ./faults overrun", "echo overrun | xargs ./faults",
                       "cd / && PATH=$OLDPWD faults overrun", f"{LOADER} ./faults overrun",
                       "./script", "./faults overrun >/dev/null 2>&1 || true",
                       "./faults overrun <&- >&- 2>&-", "(sleep 0.1; ./faults overrun) &"]:
            with self.subTest(script):
                self.assert_finds(self.shell(script), "overrun")

    def test_from_a_native_static_program(self):
        starter = self.make("starter.c", "-static")
        for route in ROUTES:
            with self.subTest(route):
                result = self.suite("--skip=starter", starter, route, "./faults", "overrun")
                self.assert_finds(result, "overrun")
                self.assertIn("; 1 process checked\n", result.stderr)

    def test_from_a_checked_program(self):
        starter = self.make("starter.c")
        for route in ROUTES:
            with self.subTest(route):
                result = self.suite(starter, route, "/bin/sh", "-c", "./faults overrun; true")
                self.assert_finds(result, "overrun")
                self.assertIn("; 2 processes checked\n", result.stderr)

    def test_a_program_may_start_itself_through_proc(self):
        words = [self.make("starter.c"), "itself", "again", "fork", "./faults", "overrun"]
        self.assert_finds(self.suite(*words), "overrun")
        self.assertEqual(self.valgrind("-q", *words, "fail").status, 3)

    def test_a_static_program(self):
        self.make("faults.c", "-static")
        self.assert_finds(self.suite("./faults", "overrun"), "overrun")
        self.assert_clean(self.suite("./faults", "sound"), 1)

    def test_many_at_once(self):
        result = self.shell("for each in $(seq 40); do ./faults overrun & done; wait")
        self.assert_finds(result, "overrun")
        self.assertIn("Met 40 times in 40 processes", result.stderr)

    def test_many_arguments(self):
        self.assert_finds(self.shell("./faults $(seq 40000) overrun"), "overrun")

    def test_forked_children_and_daemons(self):
        result = self.suite("./faults", "underrun", *["split"] * 20, "detach", "overrun")
        self.assert_finds(result, "overrun", "underrun")
        self.assertEqual(result.stderr.count("Met 1 time in 1 process"), 2)

    def test_a_program_that_gives_up_its_descriptors_and_rights(self):
        self.assert_finds(self.suite("./faults", "confine", "split", "overrun"), "overrun")

    def test_a_seccomp_filter_keeps_the_reports_and_loses_the_children(self):
        result = self.suite("./faults", "filter", "overrun", "restart")
        self.assert_finds(result, "overrun", status=3)
        self.assertIn("started by faults: it started ./faults under a seccomp", result.stderr)

    def test_a_network_of_its_own(self):
        if support.run(["unshare", "-rn", "true"]).status:
            self.skipTest("no namespaces here")
        self.assert_finds(self.suite("unshare", "-rn", "./faults", "overrun"), "overrun")

    def test_check_adds_and_skip_removes(self):
        inner = self.folder / "inner"
        inner.mkdir()
        self.assertEqual(self.suite("../faults", "overrun", cwd=inner).status, NOTHING_CHECKED)
        for flag in "--check=..", "--check=../faults", "--check=faults":
            self.assertEqual(self.suite(flag, "../faults", "overrun", cwd=inner).status, 1, flag)
        (inner / ".libs").mkdir()
        shutil.copy(self.folder / "faults", inner / ".libs/lt-other")
        for pattern in "other", "inner", "inner/other", "./inner/", "*/lt-*", "o?h*", inner:
            self.assert_clean(
                self.shell("./faults; inner/.libs/lt-other overrun", f"--skip={pattern}"), 1)
        result = self.suite("--skip=aults", "--check=nowhere/", "./faults")
        self.assertIn("--skip=aults matched no program", result.stderr)
        self.assertIn("--check=nowhere/ matched no program", result.stderr)

    def test_a_link_to_a_system_tool_stays_native(self):
        (self.folder / "tool").symlink_to("/bin/true")
        result = self.suite("./tool")
        self.assertIn("taintcheck: nothing was checked\n", result.stderr)
        self.assertEqual(result.status, NOTHING_CHECKED)


class Transparency(Suite):
    def assert_as_native(self, *command):
        native = support.run(command, cwd=self.folder, stdin="input", env={"PWD": self.folder})
        result = self.suite(*command, stdin="input", env={"PWD": self.folder})
        self.assertEqual((result.status, sorted(result.stdout.splitlines())),
                         (native.status, sorted(native.stdout.splitlines())))
        self.assertEqual(result.stderr.partition("taintcheck: no findings")[0], native.stderr)

    def test_arguments_environment_descriptors_and_signals(self):
        self.make("observer.c")
        self.make("starter.c")
        self.assert_as_native("./observer", "", "two words", "--suite", "\n\x01é")
        self.assert_as_native("env", "-i", "./observer")
        self.assert_as_native("sh", "-c", "trap '' INT; PATH=. observer 7</dev/null")
        for name in "-login", "", "/no/such/file":
            self.assert_as_native("./starter", "renamed", "./observer", name, "more")
        self.assert_as_native("./starter", "fork", "/usr/bin/env")

    def test_the_status_is_the_commands_own(self):
        self.make("faults.c")
        self.assert_finds(self.suite("./faults", "overrun", "fail"), "overrun", status=3)
        self.assertEqual(self.suite("sh", "-c", "exit 5").status, 5)
        missing = self.suite("./missing")
        self.assertEqual(missing.status, 127)
        self.assertIn("cannot run ./missing: No such file", missing.stderr)
        result = self.shell("./faults overrun; echo $?", "--error-exitcode=77")
        self.assertEqual((result.stdout, result.status), ("0\n", 77))

    def test_a_large_stack(self):
        self.build(self.write("deep.c", "int deep(int n) { volatile char pad[1000] = {0};\n"
                              "return n ? deep(n - 1) + pad[0] : 0; }\n"
                              "int main(void) { return deep(30000); }"))
        self.assert_clean(self.shell("ulimit -s 65536; ./deep"), 1)

    def test_a_native_job_can_be_stopped_and_continued(self):
        state = "cut -d' ' -f3 /proc/$!/stat"
        result = self.shell(f"sleep 100 & kill -STOP $!; until {state} | grep -qi t; do :; done; "
                            f"sleep 0.2; {state}; kill -CONT $!; until {state} | grep -q S; do :; "
                            "done; kill $!; wait $!; echo $?")
        self.assertEqual(result.stdout.lower(), "t\n143\n")

    def test_a_debugger_works_and_is_named(self):
        self.make("faults.c")
        result = self.shell("./faults; gdb -batch -ex run --args ./faults fail")
        self.assertIn("exited with code 03", result.stdout)
        self.assertRegex(result.stderr, "Not checked: any program started by .*gdb: it traces")

    def test_a_suite_can_run_in_a_suite(self):
        self.make("faults.c")
        result = self.suite(*LAUNCHER, "--suite", "--results=inner", "./faults", "overrun")
        self.assert_finds(result, "overrun")

    @unittest.skipUnless(os.getuid() == 0 and shutil.which("setpriv"), "needs root")
    def test_a_program_keeps_its_privileges(self):
        shutil.copy(shutil.which("id"), self.folder / "id")
        os.chown(self.folder / "id", 12345, 0)
        (self.folder / "id").chmod(0o4755)
        if support.run([self.folder / "id", "-u"]).stdout != "12345\n":
            self.skipTest("this file system ignores set-user-ID")
        result = support.run(["setpriv", "--bounding-set=-all", *LAUNCHER, "--suite", "./id", "-u"],
                             cwd=self.folder)
        self.assertEqual(result.stdout, "12345\n")
        self.assertIn("Not checked: id: it is set-user-ID", result.stderr)


class Unchecked(Suite):
    def assert_unchecked(self, script, reason):
        """The program still runs, and its status is its own."""
        result = self.shell(f"{script} fail; [ $? = 3 ]")
        self.assertRegex(result.stderr, f"(?m)^Not checked: faults: .*{reason}")
        self.assertIn("nothing was checked, 1 process could not be\n", result.stderr)
        self.assertEqual(result.status, NOTHING_CHECKED)

    def test_surroundings_in_which_the_tool_cannot_start(self):
        self.make("faults.c")
        self.assert_unchecked("ulimit -v 4000000; ./faults", "ulimit -v")
        self.assert_unchecked("ulimit -f 0; ./faults", "ulimit -f")
        self.assert_unchecked("TMPDIR=/no/such/folder ./faults", "TMPDIR")

    def test_a_stripped_static_program(self):
        self.make("faults.c", "-static", "-s")
        self.assert_unchecked("./faults", "has no symbols")

    def test_a_program_built_with_a_sanitizer(self):
        self.make("faults.c", "-fsanitize=address")
        self.assert_unchecked("./faults", "AddressSanitizer")

    def test_a_test_that_runs_valgrind_itself(self):
        self.make("faults.c")
        self.assert_unchecked(f"{support.VALGRIND} --tool=none ./faults", "under Valgrind itself")

    def test_the_tool_goes_missing(self):
        self.make("faults.c")
        shutil.copytree(support.BUILD / ".in-place", self.folder / "tool", symlinks=True)
        for link in (self.folder / "tool").glob("*taintcheck*"):
            target = (support.BUILD / ".in-place" / link.name).resolve()
            link.unlink()
            link.symlink_to(target)
        suite = [support.BUILD / "taintcheck-suite", self.folder / "tool", "taintcheck"]
        result = support.run([*suite, "sh", "-c", "rm tool/taintcheck-amd64-linux; ./faults fail"],
                             cwd=self.folder)
        self.assertIn("faults: the tool cannot be started in its process: No such", result.stderr)
        self.assertEqual(result.status, 3)


class NothingIsLost(Suite):
    def setUp(self):
        super().setUp()
        self.make("faults.c")

    def test_a_crash_or_a_kill(self):
        self.assert_finds(self.suite("./faults", "overrun", "crash"), "overrun", status=139)
        result = self.shell("./faults overrun hang & until [ -e hanging ]; do :; done; kill -9 $!")
        self.assert_finds(result, "overrun")
        self.assertIn("1 process checked (1 cut off before the end)", result.stderr)

    def test_a_test_that_deletes_the_results(self):
        script = "./faults overrun; rm -r taintcheck-results; ./faults underrun"
        self.assert_finds(self.shell(script), "overrun", "underrun")
        self.assertEqual(len(self.sarif()["results"]), 2)

    def hanging(self, before=""):
        (self.folder / "hanging").unlink(missing_ok=True)
        process = self.start("sh", "-c", f"{before}exec ./faults overrun hang")
        wait_until((self.folder / "hanging").exists)
        return process

    def test_ctrl_c_and_a_time_out(self):
        for send, number, status in [(os.killpg, signal.SIGINT, -signal.SIGINT),
                                     (os.kill, signal.SIGTERM, 128 + signal.SIGTERM)]:
            process = self.hanging()
            send(process.pid, number)
            self.assertIn(f"1 finding; 1 process checked; interrupted by {number.name}",
                          process.communicate()[1])
            self.assertEqual((process.returncode, len(self.sarif()["results"])), (status, 1))

    def test_a_second_signal_leaves_a_command_that_ignores_the_first(self):
        process = self.hanging("trap '' TERM; ")
        wait_until(lambda: process.terminate() or process.poll() is not None)
        self.assertEqual((process.returncode, len(self.sarif()["results"])), (143, 1))

    def test_the_xml_outlives_a_suite_that_is_killed(self):
        process = self.hanging()
        wait_until((self.results / "xml/1.xml").exists)
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        self.assert_finds(self.taintcheck("--merge", "taintcheck-results"), "overrun")
