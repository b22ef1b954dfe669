"""Shortage and abuse: each works, or ends at once with the cause and the cure."""
import os
import re
from pathlib import Path

import support

SOURCES = support.SOURCE / "tests" / "scenarios" / "shortage"
STILL_CHECKED = (r"(?s)Invalid read of size 1\n[^\n]*stray_into_other_block.*block of size 24 "
                 r".*inside another block of size 24")
EVERY_TARGET = ["0", "1", "2"]


class Checked(support.Scenario):
    def assert_still_checked(self, result, log=None):
        self.assertEqual(result.status, 0, result.log)
        self.assertRegex(log or result.log, STILL_CHECKED)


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
        self.assert_refused(self.short_of("core-segments"), "VG_N_SEGMENTS is too low", "rebuild")

    def test_large_blocks_count_against_neither_limit(self):
        self.assert_still_checked(self.short_of("large-blocks", "--leak-check=no"))

    def test_a_missing_or_read_only_temporary_folder(self):
        for folder in (self.folder / "missing", "/proc"):  # not even root can make a file there
            self.assert_refused(self.short_of("nothing", env={"TMPDIR": folder}),
                                f"no temporary file can be made in {folder}", "Set TMPDIR")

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


class OwnMemory(Checked):
    def setUp(self):
        super().setUp()
        headers = support.check(["pkg-config", "--cflags", "valgrind"]).stdout.split()
        self.program = self.build(SOURCES / "wild.c", *headers, "-DVGA_amd64=1", "-DVGO_linux=1",
                                  "-DVGP_amd64_linux=1")

    def test_a_wild_write_gets_its_report_and_signal_and_changes_nothing(self):
        for way in ("store", "marked-store", "memset", "memcpy"):
            with self.subTest(way):
                result = self.valgrind("-q", "-s", self.program, way, *EVERY_TARGET)
                self.assert_still_checked(result)
                self.assertRegex(result.log, r"3 errors in context .*\nInvalid write")

    def test_a_wild_system_call_ends_the_run_before_it_is_made(self):
        for way in ("read", "madvise"):
            for target in EVERY_TARGET:
                with self.subTest(f"{way} {target}"):
                    result = self.valgrind("-q", self.program, way, target)
                    self.assertEqual(result.status, 139)
                    self.assertIn("about to change taintcheck's own memory", result.log)
                    self.assertEqual("Syscall param read(buf)" in result.log, way == "read")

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
