"""How `taintcheck --suite` and `--merge` make findings of reports, and what they write."""
import fcntl
import os
import pty
import re
import shutil
import struct
import termios
from xml.etree import ElementTree

import support
from suite_support import NOTHING_CHECKED, SOURCES, Suite, line_of, places

TROUBLE = 2
FILES = ["index.html", "junit.xml", "new.supp", "report.sarif", "report.txt"]


class WithFaults(Suite):
    def setUp(self):
        super().setUp()
        self.make("faults.c")


class Findings(WithFaults):
    def test_one_for_each_fault_whoever_calls_it(self):
        result = self.shell("./faults overrun overrun underrun; ./faults overrun_deeper; ./faults")
        self.assert_finds(result, "overrun", "underrun")
        self.assertEqual(re.findall(r"Met .*\d process", result.stderr),
                         ["Met 3 times in 2 process", "Met 1 time in 1 process"])
        self.assertIn("2 findings; 3 processes checked", result.stderr)
        self.assertIn("|    use(row[opaque(4)]); // overrun\n", result.stderr)

    def test_what_follows_from_a_fault_belongs_to_it(self):
        result = self.suite("./faults", "stale")
        self.assert_finds(result, "stale")
        self.assertEqual(re.findall(r"Also at .*?, (.*) in stale", result.stderr),
                         ["use after free", "double free"])
        self.assertIn("Invalid free() / delete", (self.results / "report.txt").read_text())
        self.assert_finds(self.suite("./faults", "garbage"), "garbage", status=139)

    def test_one_cause_at_several_lines_and_twins_with_two(self):
        self.make("causes.c")
        for name, markers in {"freed_too_soon": ["first use"],
                              "freed_apart": ["one block", "another block"],
                              "no_room_for_end": ["short copy"],
                              "overrun_apart": ["one overrun", "another overrun"],
                              "never_set": ["first branch"],
                              "unset_apart": ["one value", "another value"]}.items():
            with self.subTest(name):
                script = f"./causes {name} again" + f"; ./causes {name}" * ("room" not in name)
                result = self.shell(script)
                self.assert_finds(result, *markers, source="causes.c")
                self.assertEqual(result.stderr.count("Also at"), 2 - len(markers))

    def test_faults_of_containers_and_mappings_have_their_own_names(self):
        self.make("inside.cpp")
        result = self.suite("./inside")
        self.assertEqual(re.findall(r"^inside.cpp:\d+: (.*) in main", result.stderr, re.M),
                         ["container overflow", "use after unmap", "overflow of a mapping"])
        page = (self.results / "index.html").read_text()
        self.assertIn("a block, 32 bytes", page)
        self.assertIn("a mapping, 4096 bytes, no longer alive", page)

    def test_leaks_count_when_asked_for(self):
        script = "./faults leak other_leak; ./faults leak"
        self.assert_clean(self.shell(script), 2)
        self.assert_finds(self.shell(script, "--leak-check=full"), "leak", "leak")
        self.assert_clean(
            self.shell(script, "--leak-check=full", "--errors-for-leak-kinds=none"), 2)

    def test_library_frames_are_folded_and_templates_shortened(self):
        result = self.suite(self.make("templates.cpp"))
        self.assert_finds(result, "lookup", source="templates.cpp")
        self.assertRegex(result.stderr, r"at std::map<...>::find\(std::basic_string<...> const&\) "
                         r"const \(stl_map.h:\d+\) and \d+ frames inside it\n +by bool has<...>\(")
        self.assertNotIn("std::allocator", result.stderr)
        self.assertIn("std::allocator", (self.results / "report.txt").read_text())

    def test_a_program_without_debug_information(self):
        self.make("faults.c", "-g0")
        result = self.shell("./faults overrun underrun; ./faults overrun")
        self.assertEqual(re.findall(r"(?m)^faults: heap buffer overflow in (\w+)", result.stderr),
                         ["overrun", "underrun"])

    def test_the_command_brings_back_folder_arguments_environment_and_input(self):
        self.write("a b/input", "")
        self.write("needy.c", '#include <stdlib.h>\n#include <string.h>\n#include <unistd.h>\n'
                   'int main(int count, char **words) {\n'
                   'return getenv("WISH") && !getenv("HOME") && '
                   '!access("input", 0) && !lseek(0, 0, 0) && !strcmp(words[1], "-\'%\\n\\377$x") '
                   '&& *(volatile char *)malloc(0) & 0; }')
        self.build(self.folder / "needy.c")
        result = self.shell("cd 'a b'; unset HOME; WISH=1 MY_TOKEN=$(seq -s- 3) ../needy "
                            "\"$(printf -- '-\\047%%\\n\\377$x')\" <input", env={"HOME": "/"})
        self.assertIn("Invalid read of size 1", self.reproduce(result).log)
        self.assertNotIn("1-2-3", result.stderr)

    def test_the_command_is_the_whole_suite_if_the_input_is_gone(self):
        for script in ("echo >f; ./faults overrun f; rm f", "yes | ./faults overrun"):
            self.assertIn("Met 1 time", self.reproduce(self.shell(script)).stderr)


class Options(WithFaults):
    def test_they_reach_each_process_in_any_folder(self):
        self.write("known.supp", "{\nknown\nMemcheck:Addr4\nfun:overrun\n}\n")
        script = "mkdir -p inner; cd inner; env -i ../faults overrun underrun"
        self.assert_finds(self.shell(script, "--suppressions=known.supp"), "underrun")
        self.write(".valgrindrc", "--suppressions=known.supp --error-exitcode=9 --log-file=log")
        self.assert_finds(self.shell(script, env={"HOME": "/"}), "underrun")

    def test_the_cache_is_the_users_whatever_home_a_test_has(self):
        self.shell("mkdir home; env -i HOME=$PWD/home ./faults", "--cache-dir=cache")
        self.assertEqual(list((self.folder / "home").iterdir()), [])
        self.assertIn(f"{self.folder}/cache<", (self.results / "xml/1.xml").read_text())

    def test_a_bad_one_is_named_before_the_command_starts(self):
        self.write("bad.supp", "{\nname\n")
        for option, words in [("--leak-check=maybe", "--leak-check takes one of"),
                              ("--chekc=x", "Unknown option: --chekc=x"),
                              ("--suppressions=bad.supp", "Malformed suppressions file"),
                              ("--skip", "--skip needs a value"),
                              ("--error-exitcode=x", "takes a number"),
                              ("--log-file=log", "does not work with --suite"),
                              ("--results=faults/x", "cannot write results in"),
                              (f"--check={support.VALGRIND}", "names a script")]:
            result = self.suite(option, "echo", "started")
            self.assertIn(words, result.stderr)
            self.assertEqual((result.status, result.stdout), (TROUBLE, ""))
        self.assertIn("needs a command", self.suite().stderr)
        self.assertIn("--skip=PATTERN", self.suite("--help").stdout)

    def test_the_programs_own_option_is_not_ours(self):
        self.assertEqual(self.taintcheck("-q", "./faults", "--suite", "fail").status, 3)
        self.assertFalse(self.results.exists())


class Files(WithFaults):
    def test_new_supp_accepts_these_findings_and_no_other(self):
        known, flag = "./faults overrun stale leak", "--leak-check=full"
        self.assert_finds(self.shell(known, flag), "overrun", "stale", "leak")
        shutil.copy(self.results / "new.supp", self.folder / "accepted.supp")
        self.build(self.write("faults.c", "\n\n" + (SOURCES / "faults.c").read_text()))
        self.assert_clean(self.shell(known, flag, "--suppressions=accepted.supp"), 1)
        self.make("faults.c")
        result = self.shell(f"{known} underrun other_leak", flag, "--suppressions=accepted.supp")
        self.assert_finds(result, "underrun", "leak")

    def test_new_supp_keeps_its_entries_while_it_is_in_use(self):
        flag = "--suppressions=taintcheck-results/new.supp"
        self.suite("./faults", "overrun")
        self.assert_finds(self.suite(flag, "./faults", "overrun", "underrun"), "underrun")
        self.assert_clean(self.suite(flag, "./faults", "overrun", "underrun"), 1)
        self.assert_clean(self.suite("./faults", "overrun", env={"VALGRIND_OPTS": flag}), 1)

    def test_sarif_is_the_same_when_lines_and_folders_move(self):
        def alerts():
            self.suite("./faults", "stale", "overrun")
            return [(each["ruleId"], each["partialFingerprints"],
                     each["locations"][0]["physicalLocation"]["artifactLocation"]["uri"])
                    for each in self.sarif()["results"]]
        before = alerts()
        self.assertEqual([(rule, path) for rule, _, path in before],
                         [("heap-buffer-overflow", "faults.c"), ("use-after-free", "faults.c")])
        stale = self.sarif()["results"][1]
        self.assertEqual([each["physicalLocation"]["region"]["startLine"]
                          for each in stale["locations"] + stale["relatedLocations"][:2]],
                         [line_of("faults.c", name) for name in ("stale", "allocation", "release")])
        self.folder /= "elsewhere"
        self.results = self.folder / self.results.name
        self.build(self.write("faults.c", "\n\n" + (SOURCES / "faults.c").read_text()))
        self.assertEqual(alerts(), before)

    def test_junit(self):
        def outcomes(script):
            self.shell(script)
            suite = ElementTree.parse(self.results / "junit.xml").find("testsuite")
            self.assertEqual([int(suite.get(name)) for name in ("tests", "failures", "errors")],
                             [len(suite.findall(path)) for path in ("*", "*/failure", "*/error")])
            return [[child.tag for child in case] for case in suite]
        self.assertEqual(outcomes("./faults overrun stale"), [["failure"], ["failure"]])
        self.assertEqual(outcomes("./faults; ulimit -f 0; ./faults"), [[], ["skipped"]])
        self.assertEqual(outcomes("true"), [["error"]])

    def test_only_our_own_files_are_replaced(self):
        theirs = [self.write(f"out/{name}", "mine") for name in ("notes.txt", "xml/data.xml")]
        self.shell("./faults overrun; ./faults", "--results=out")
        self.assert_clean(self.suite("--results=out", "./faults"), 1)
        self.assertEqual(sorted(os.listdir(self.folder / "out")),
                         sorted([*FILES, "notes.txt", "xml"]))
        self.assertFalse((self.folder / "out/xml/2.xml").exists())
        for name in "out/xml/7.xml", "out/index.html":
            theirs.append(self.write(name, "mine"))
            result = self.suite("--results=out", "./faults")
            self.assertIn(f"{name} was not written by taintcheck", result.stderr)
            self.assertEqual(result.status, TROUBLE)
        self.assertEqual([path.read_text() for path in theirs], ["mine"] * 4)

    def test_two_runs_do_not_share_a_folder(self):
        result = self.suite(support.VALGRIND, "--suite", "./faults")
        self.assertIn("another run is writing its results", result.stderr)


class Merging(WithFaults):
    def xml_of(self, *steps):
        return self.valgrind("--xml=yes", "--xml-fd=1", "./faults", *steps).stdout

    def test_the_results_of_two_runs(self):
        self.shell("./faults overrun; ulimit -f 0; ./faults", "--results=one")
        self.shell("./faults overrun underrun", "--results=two")
        result = self.taintcheck("--merge", "one", "two", "two/xml/1.xml")
        self.assert_finds(result, "overrun", "underrun")
        self.assertIn("Met 2 times in 2 processes", result.stderr)
        self.assertIn("2 processes checked, 1 process could not be", result.stderr)

    def test_plain_xml_gives_suppressions_too(self):
        self.write("old.xml", self.xml_of("stale", "leak"))
        self.assert_finds(self.taintcheck("--merge", "old.xml"), "stale", "leak")
        result = self.valgrind("-q", "--leak-check=full", f"--suppressions={self.results}/new.supp",
                               "./faults", "stale", "leak", "overrun")
        self.assertEqual(re.findall(r"(?m)^\S.*\n +at \w+: (\w+)", result.log), ["overrun"])

    def test_a_suppression_has_no_folder_and_no_hash_of_rusts(self):
        self.write("rust.xml", "<valgrindoutput><error><kind>UninitCondition</kind><what>If</what>"
                   "<stack><frame><fn>_ZN4rows4last17hfd620cda5a797beaE</fn></frame>"
                   "<frame><obj>/build/rows</obj></frame></stack></error></valgrindoutput>")
        self.taintcheck("--merge", "rust.xml")
        self.assertIn("Taintcheck:Cond\n   fun:_ZN4rows4last17h*\n   obj:*/rows\n}",
                      (self.results / "new.supp").read_text())

    def test_a_file_that_is_cut_off_anywhere_gives_what_it_has(self):
        whole = self.xml_of("overrun", "underrun")
        for size in range(whole.index("</error>"), len(whole), 37):
            self.write(f"cut/{size}.xml", whole[:size])
        count = len(os.listdir(self.folder / "cut"))
        result = self.taintcheck("--merge", "cut")
        self.assertRegex(result.stderr, f"Met \\d+ times in {count} processes")
        self.assertIn(f"{count} processes checked ({count} cut off", result.stderr)
        self.assert_finds(result, "overrun", "underrun")
        self.write("half.xml", whole[:whole.index("</frame>")])
        self.assert_finds(self.taintcheck("--merge", "half.xml"), "overrun")

    def test_damage_costs_only_what_it_touches(self):
        whole = self.xml_of("overrun", "underrun")
        self.write("damaged.xml", whole.replace("</error>", "</error><<&", 1))
        self.write("forked.xml", self.xml_of("overrun", "split", "underrun"))
        self.write("twice.xml", self.xml_of("overrun") + self.xml_of("underrun"))
        for name in "damaged.xml", "forked.xml", "twice.xml":
            result = self.taintcheck("--merge", name)
            self.assert_finds(result, "overrun", "underrun")
            self.assertEqual("the XML is damaged" in result.stderr, name == "damaged.xml")

    def test_a_stack_inside_an_unfinished_frame(self):
        self.write("odd.xml", "<valgrindoutput><error><kind>InvalidRead</kind><what>Odd</what>"
                   "<stack><frame><fn>unfinished</fn><stack>")
        result = self.taintcheck("--merge", "odd.xml")
        self.assertIn("unknown place: error: Odd\n    The rest of this report", result.stderr)

    def test_what_is_no_xml_of_ours_is_named(self):
        self.write("empty.xml", "")
        result = self.taintcheck("--merge", "faults.c", "empty.xml")
        self.assertIn("faults.c: it is not Valgrind's XML", result.stderr)
        self.assertIn("empty.xml: the file is empty", result.stderr)
        self.assertEqual(result.status, NOTHING_CHECKED)
        self.assertIn("cannot read nothing.xml", self.taintcheck("--merge", "nothing.xml").stderr)


class Terminal(WithFaults):
    def on_terminal(self, **env):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
        self.start("sh", "-c", "./faults; ./faults overrun; sleep 0.2", stderr=theirs,
                   env={"TERM": "xterm", "NO_COLOR": "", **env})
        os.close(theirs)
        shown = b""
        while b"Results are in" not in shown:
            shown += os.read(ours, 4096)
        return shown.decode()

    def test_colour_and_a_running_count(self):
        shown = self.on_terminal()
        self.assertIn("2 processes checked, 1 finding so far", shown)
        self.assertIn("\033[31mheap buffer overflow", shown)
        self.assertGreater(shown.rindex("\033[r"), shown.rindex("\033[1;23r"))

    def test_no_escapes_under_no_color_or_in_a_file(self):
        shown = self.on_terminal(NO_COLOR="1")
        self.assertIn("1 finding so far", shown)
        self.assertEqual(len(places(shown)), 1)
        self.assertNotIn("\033", shown + self.suite("./faults", "overrun").stderr)
