"""Shortage and abuse: each works, or ends at once with the cause and the cure."""
import os
import re
from pathlib import Path
from xml.etree import ElementTree

import support

SOURCES = support.SOURCE / "tests" / "scenarios" / "shortage"
STILL_CHECKED = (r"(?s)Invalid read of size 1\n[^\n]*stray_into_other_block.*block of size 24 "
                 r".*inside another block of size 24")
EVERY_TARGET = ["0", "1", "2"]


def address_in_tool(variable):
    symbols = support.check(["nm", support.BUILD / "taintcheck-amd64-linux"]).stdout
    return "0x" + re.search(rf"^(\w+) . {variable}$", symbols, re.M)[1]


class Checked(support.Scenario):
    def assert_still_checked(self, result, log=None):
        self.assertEqual(result.status, 0, result.log)
        self.assertRegex(log or result.log, STILL_CHECKED)

    def assert_gave_up(self, result, cause_and_cure, log=None):
        """For a run with -s, which had one report before it had to stop."""
        self.assertEqual(result.status, 1, result.log)
        self.assertRegex(log or result.log, rf"{STILL_CHECKED}.*cannot go on: {cause_and_cure}.*"
                                            "ERROR SUMMARY: 1 errors from 1 contexts")


class Shortage(Checked):
    def short_of(self, name, *flags, before="", redirect="", **options):
        """`before` and `redirect` are for the shell that starts Valgrind."""
        return support.run(["sh", "-c", f'{before}\nexec "$@" {redirect}', "sh", support.VALGRIND,
                            "--tool=taintcheck", "-q", *flags, self.build(SOURCES / "shortage.c"),
                            name], cwd=self.folder, **options)

    def assert_refused(self, result, *causes_and_cures):
        self.assertEqual(result.status, 1, result.log)
        self.assertLess(len(result.log.splitlines()), 20, result.log)
        for text in causes_and_cures:
            self.assertIn(text, result.log)

    def test_ulimit_v(self):
        self.assert_refused(self.short_of("nothing", before="ulimit -v 4000000"),
                            "address space for the shadow", "ulimit -v unlimited")

    def test_ulimit_d_and_strict_overcommit(self):
        """A test may not set vm.overcommit_memory to 2, which fails the same mmap with ENOMEM."""
        self.assert_refused(self.short_of("nothing", before="ulimit -d 4000000"),
                            "ulimit -d unlimited", "vm.overcommit_memory")

    def test_under_its_own_limit_a_program_gets_null_and_recovers(self):
        self.assert_still_checked(self.short_of("memory"))

    def test_the_next_program_gets_that_limit_unchanged(self):
        self.assertEqual(self.short_of("limit-then-exec").stdout, "1048576\n")

    def test_mlockall_brings_no_untouched_page_into_memory(self):
        if os.geteuid() != 0:
            self.skipTest("the limit on locked memory is too low for Valgrind itself")
        self.assert_still_checked(self.short_of("locked-memory"))

    def test_a_stale_pointer_outlives_the_generations_of_its_entry(self):
        stale_reads = sum(number % 4096 <= 1 for number in range(1, 70001))
        result = self.short_of("generations", "-s")
        self.assert_still_checked(result)
        self.assertIn(f"ERROR SUMMARY: {stale_reads + 1} errors from 2 contexts", result.log)

    def test_the_kernels_limit_on_mappings(self):
        if int(Path("/proc/sys/vm/max_map_count").read_text()) > 250000:
            self.skipTest("vm.max_map_count is too high to reach quickly")
        self.assert_still_checked(self.short_of("kernel-mappings"))

    def test_the_cores_limit_on_segments(self):
        result = self.short_of("core-segments", "-s", "--log-file=log", env={"TMPDIR": self.folder})
        self.assert_gave_up(result, "the program has more mappings.*smaller input.*VG_N_SEGMENTS",
                            (self.folder / "log").read_text())
        self.assertEqual(list(self.folder.glob("vgdb*")), [])

    def test_a_run_that_must_stop_leaves_whole_xml(self):
        result = self.short_of("core-memory", "--num-callers=30", "--xml=yes", "--xml-file=xml")
        self.assert_refused(result, "cannot go on")
        root = ElementTree.parse(self.folder / "xml").getroot()
        self.assertEqual([kind.text for kind in root.findall("error/kind")], ["InvalidRead"])
        self.assertEqual(root.findtext("errorcounts/pair/count"), "1")

    def test_no_memory_for_the_core(self):
        result = self.short_of("core-memory", "--num-callers=30", "-s")
        self.assert_gave_up(result, "the system refused memory for Valgrind.*RLIMIT_AS")
        self.assertLess(len(result.log.splitlines()), 50)

    def test_ulimit_n(self):
        self.assert_refused(self.short_of("nothing", before="ulimit -n 15"),
                            "limit on open files is 15", "Raise 'ulimit -n' to 16")
        self.assert_still_checked(self.short_of("nothing", before="ulimit -n 16"))

    def test_ulimit_s_and_an_ignored_sigchld(self):
        for before in ("ulimit -s 64", "ulimit -s $(ulimit -H -s)",
                       'set -- env --ignore-signal=CHLD "$@"'):
            result = self.short_of("nothing", before=before)
            self.assert_still_checked(result)
            self.assertNotIn("Note:", result.log)

    def test_a_program_that_overwrites_its_whole_heap(self):
        result = self.short_of("whole-heap", "-s")
        self.assert_still_checked(result)
        self.assertRegex(result.log, r"(?s)\AInvalid write.*memset.*SUMMARY: 2 errors from 2")

    def test_reports_that_the_log_cannot_take_go_to_standard_error(self):
        for name, log, cause in (("nothing", "/dev/full", "No space left on device"),
                                 ("no-file-size", "log", "File too large")):
            result = self.short_of(name, f"--log-file={log}")
            self.assert_still_checked(result)
            self.assertEqual(result.log.count(f"cannot write to the log ({cause})"), 1)
        result = self.short_of("nothing", "--xml=yes", "--xml-file=/dev/full")
        self.assertIn("<kind>InvalidRead</kind>", result.log)

    def test_but_never_into_a_file_of_the_programs(self):
        result = self.short_of("closes-streams", "--log-file=/dev/full", "--error-exitcode=9")
        self.assertEqual((result.status, (self.folder / "own-file").read_text()), (9, ""))

    def test_a_report_waits_for_a_full_pipe_that_does_not_block(self):
        reader = "until [ -e full ]; do sleep 0.1; done; sleep 1; cat"
        result = self.short_of("fills-standard-error", redirect=f"2>&1 | ({reader}) >&2")
        self.assert_still_checked(result)

    def test_large_blocks_count_against_neither_limit(self):
        self.assert_still_checked(self.short_of("large-blocks", "--leak-check=no"))

    def test_a_missing_or_read_only_temporary_folder(self):
        for folder in (self.folder / "missing", "/proc"):  # not even root can make a file there
            self.assert_refused(self.short_of("nothing", env={"TMPDIR": folder}),
                                f"no temporary file can be made in {folder}", "Set TMPDIR")

    def test_a_full_temporary_folder(self):
        """The limit on a file's size fails the same write as a full disk does."""
        folder = self.folder / "temporary"
        folder.mkdir()
        result = self.short_of("nothing", before="trap '' XFSZ; ulimit -f 0",
                               env={"TMPDIR": folder})
        self.assert_refused(result, f"a temporary file in {folder} cannot be written", "set TMPDIR")
        self.assertEqual(list(folder.iterdir()), [])

    def test_streams_that_are_closed_from_the_start(self):
        self.assert_still_checked(self.short_of("nothing", redirect="<&- >&-"))
        result = self.short_of("nothing", "--log-file=log", redirect="<&- >&- 2>&-")
        self.assert_still_checked(result, (self.folder / "log").read_text())
        self.assertEqual(self.short_of("nothing", "--error-exitcode=9", redirect="2>&-").status, 9)

    def test_streams_that_the_program_closes(self):
        self.assert_still_checked(self.short_of("closes-streams"))
        self.assertEqual((self.folder / "own-file").read_text(), "")

    def test_a_crash_leaves_a_core_file_without_the_shadow(self):
        # The limit bounds the damage if the shadow does get in. Shells count in 512 bytes or 1 KB.
        result = self.short_of("crash", before="ulimit -c 400000 || exit 77")
        if result.status == 77:
            self.skipTest("core files are forbidden here")
        self.assertEqual(result.status, 139)
        self.assertRegex(result.log, r"(?s)Invalid write of size 4.*signal 11 \(SIGSEGV\)")
        sizes = [file.stat().st_size for file in self.folder.glob("*core*")]
        self.assertEqual(len(sizes), 1)
        self.assertLess(sizes[0], 50 << 20)


class FullTables(Checked):
    ENTRIES, FRAMES, LOCALS = 1908 << 16, 1 << 24, 1 << 27
    ROOM = 40

    def setUp(self):
        super().setUp()
        if not os.access("/proc/self/mem", os.W_OK):
            self.skipTest("/proc is read-only")
        self.program = self.build(SOURCES / "tables.c")

    def fill(self, way, *flags, **counts):
        counts = counts or {"entries_used": self.ENTRIES - self.ROOM}
        words = [word for name, count in counts.items() for word in (address_in_tool(name), count)]
        return self.valgrind("-q", "-s", *flags, self.program, way, *words)

    def test_the_last_entries_of_the_mark_table_work(self):
        result = self.fill("nothing")
        self.assert_still_checked(result)
        entry = int(re.search(r"The pointer has mark (\d+)", result.log)[1])
        self.assertIn(entry, range(self.ENTRIES - self.ROOM, self.ENTRIES))

    def test_empty_arrays_in_a_loop_take_one_entry(self):
        self.assert_still_checked(self.fill("empty-arrays"))

    def test_the_cure_fits_what_filled_the_mark_table(self):
        for way, cause, cure in (("live-blocks", "blocks that are still live", "smaller input"),
                                 ("short-lived-blocks", "blocks now freed", "shorter runs"),
                                 ("deep-calls", "locals", "--check-stack=no"),
                                 ("threads", "globals or thread-locals", "--check-globals=no")):
            with self.subTest(way):
                self.assert_gave_up(self.fill(way), f"the mark table is full, with {self.ENTRIES} "
                                                    f"entries.*went to {cause}.*{cure}")
                if cure.startswith("--"):
                    self.assert_still_checked(self.fill(way, cure))

    def test_the_tables_of_frames_and_locals(self):
        cure = "are live. Run with --check-stack=no"
        # A sweep would take seconds over the records that were skipped.
        result = self.fill("deep-calls", frames_used=self.FRAMES - self.ROOM, next_sweep=1 << 30)
        self.assert_gave_up(result, f"more than {self.FRAMES} frames with locals {cure}")
        result = self.fill("deep-calls", locals_used=self.LOCALS - self.ROOM)
        self.assert_gave_up(result, f"more than {self.LOCALS} locals {cure}")


class OwnMemory(Checked):
    def setUp(self):
        super().setUp()
        headers = support.check(["pkg-config", "--cflags", "valgrind"]).stdout.split()
        self.program = self.build(SOURCES / "wild.c", *headers, "-DVGA_amd64=1", "-DVGO_linux=1",
                                  "-DVGP_amd64_linux=1",
                                  f"-DTOOL_VARIABLE={address_in_tool('entry_infos')}")

    def test_a_wild_write_gets_its_report_and_signal_and_changes_nothing(self):
        for way in ("store", "marked-store", "memset", "memcpy"):
            with self.subTest(way):
                result = self.valgrind("-q", "-s", self.program, way, *EVERY_TARGET)
                self.assert_still_checked(result)
                self.assertRegex(result.log, r"3 errors in context .*\nInvalid write")

    def test_a_wild_system_call_gets_its_report_and_an_error_and_changes_nothing(self):
        for target in [*EVERY_TARGET, "3"]:
            with self.subTest(target):
                result = self.valgrind("-q", self.program, "system-calls", target)
                self.assert_still_checked(result)
                self.assertEqual(re.findall(r"Syscall param (\w+).* unaddressable", result.log),
                                 ["read", "readv", "recvmsg", "write", "readlink", "ioctl",
                                  "process_vm_writev", "madvise", "madvise"])

    def test_a_mapping_gets_an_error_and_changes_nothing(self):
        self.assert_still_checked(self.valgrind("-q", self.program, "mappings", *EVERY_TARGET))


class DebugFile(Checked):
    def test_a_damaged_one_gets_one_note(self):
        program = self.build(SOURCES / "shortage.c", "-Wl,--build-id=none")
        debug = self.folder / "shortage.debug"
        support.check(["objcopy", "--only-keep-debug", program, debug])
        support.check(["objcopy", "--strip-debug", f"--add-gnu-debuglink={debug}", program])
        whole = debug.read_bytes()
        for content, causes in ((whole, []),
                                (whole[:len(whole) // 2], ["it is truncated or corrupt"]),
                                (b"", ["it is unreadable, truncated or corrupt"]),
                                (whole[:2000] + b"?" * 8 + whole[2008:],
                                 ["it is corrupt or from another build"])):
            with self.subTest(causes):
                debug.write_bytes(content)
                result = self.valgrind("-q", program, "nothing")
                self.assert_still_checked(result)
                self.assertEqual(re.findall(rf"Note: .* of {debug}: (.*?)\.", result.log), causes)
