"""Source lines in stacks, and runs whose debug information or layout helper is out of order."""
import os
import re
import shutil
import xml.etree.ElementTree

import layout_table
import support

SOURCES = support.SOURCE / "tests" / "scenarios" / "debuginfo"
NOTE = "Note: cannot read the debug information of "
TOOL = "taintcheck-amd64-linux"


def frame(function, file):
    lines = (SOURCES / file).read_text().splitlines()
    line = next(n for n, text in enumerate(lines, 1) if f"/* in {function} */" in text)
    return f"{function} ({file}:{line})"


def frames(log):
    return re.findall(r"^ +(?:at|by) 0x\w+: (.*)", log, re.M)


class Traced(support.Scenario):
    def traced(self, *flags, compiler="gcc", level="O0"):
        units = [self.build(SOURCES / f"{name}.c", "-c", *flags, compiler=compiler, level=level,
                            output=f"{name}.o") for name in ("traced", "sorter")]
        support.check([compiler, *flags, *units, "-o", "traced"], cwd=self.folder)
        return self.folder / "traced"

    def assert_whole_stack(self, result):
        wanted = [frame("show", "traced.c"), frame("compare", "traced.c"),
                  frame("sort_two", "sorter.c"), frame("main", "traced.c")]
        self.assertEqual([one for one in frames(result.log) if one in wanted], wanted, result.log)
        self.assertEqual(result.status, 0)

    def assert_one_note(self, result, file, cause):
        notes = [line for line in result.log.splitlines() if line.startswith(NOTE)]
        self.assertEqual(len(notes), 1, result.log)
        self.assertRegex(notes[0], f"{re.escape(str(file))}: .*{cause}")
        self.assertEqual(result.status, 0, result.log)

    def with_helper(self, script, *arguments, **options):
        """Runs a copy of the tool, beside which the helper is a shell script, or missing."""
        folder = self.folder / "tools"
        if not folder.exists():
            shutil.copytree(support.BUILD / ".in-place", folder, copy_function=lambda old, new:
                            os.symlink(os.path.realpath(old), new))
            (folder / TOOL).unlink()
            shutil.copy(support.BUILD / TOOL, folder)
        (folder / "taintcheck-layout").unlink(missing_ok=True)
        if script:
            self.write("tools/taintcheck-layout", f"#!/bin/sh\n{script}\n").chmod(0o755)
        env = {"VALGRIND_LIB": folder, **options.pop("env", {})}
        return support.run(["valgrind", "--tool=taintcheck", "-q", *arguments], cwd=self.folder,
                           env=env, **options)

    def logged_runs(self, *arguments, **options):
        """Returns the result, and the arguments of each run of the helper."""
        log = self.write("runs", "")
        script = f'echo "$@" >>"{log}"; exec "{layout_table.HELPER}" "$@"'
        return self.with_helper(script, *arguments, **options), log.read_text().splitlines()


class Stacks(Traced):
    def test_clang_dwarf_5_of_several_files(self):
        for level in ("O0", "O2"):
            program = self.traced("-gdwarf-5", compiler="clang", level=level)
            self.assert_whole_stack(self.valgrind("-q", program))

    def test_they_are_as_under_memcheck(self):
        for compiler, version in (("gcc", 5), ("gcc", 4), ("clang", 4)):
            program = self.traced(f"-gdwarf-{version}", compiler=compiler, level="O2")
            for flag in ("--fullpath-after=", "--read-inline-info=no"):
                ours, theirs = (frames(self.valgrind("-q", flag, program, tool=tool).log)
                                for tool in ("taintcheck", "memcheck"))
                self.assertGreater(len(theirs), 3)
                self.assertEqual(ours, theirs)

    def test_separate_debug_file(self):
        program = self.traced()
        support.check(["objcopy", "--only-keep-debug", program, "traced.debug"], cwd=self.folder)
        support.check(["objcopy", "--strip-all", "--add-gnu-debuglink=traced.debug", program],
                      cwd=self.folder)
        self.assert_whole_stack(self.valgrind("-q", program))

    def test_compressed_sections(self):
        self.assert_whole_stack(self.valgrind("-q", self.traced("-gz")))

    def test_split_dwarf(self):
        for compiler in ("gcc", "clang"):
            program = self.traced("-gsplit-dwarf", compiler=compiler, level="O2")
            self.assert_whole_stack(self.valgrind("-q", program))

    def test_a_program_that_deletes_itself(self):
        source = self.write("gone.c", """#include <unistd.h>
            #include <valgrind/valgrind.h>
            int main(int n, char **words) { unlink(*words); VALGRIND_PRINTF_BACKTRACE("x"); }""")
        self.assertIn("main (gone.c:3)", self.valgrind("-q", self.build(source)).log)


class Damage(Traced):
    def damaged(self, section, change, output="damaged"):
        part = self.folder / "part"
        support.check(["objcopy", f"--dump-section={section}={part}", self.folder / "traced"])
        part.write_bytes(change(part.read_bytes()))
        support.check(["objcopy", f"--update-section={section}={part}", "traced", output],
                      cwd=self.folder)
        return self.folder / output

    def test_corrupt_or_truncated_dwarf_gets_one_note(self):
        self.traced()
        for section in (".debug_info", ".debug_abbrev", ".debug_line"):
            for change in (lambda data: data[:len(data) // 3],
                           lambda data: data[:20] + b"\xff" * (len(data) - 20)):
                with self.subTest(section):
                    program = self.damaged(section, change)
                    self.assertEqual(layout_table.Table(program).functions, [])
                    result = self.valgrind("-q", program)
                    self.assert_one_note(result, program, "truncated or corrupt")
                    self.assertRegex(result.log, "by 0x.*: main ")

    def test_the_note_leaves_xml_well_formed(self):
        self.traced()
        program = self.damaged(".debug_info", lambda data: data[:40], output="a--b")
        self.valgrind("--xml=yes", "--xml-file=out.xml", program)
        xml.etree.ElementTree.parse(self.folder / "out.xml")
        self.assertIn(f"<!-- {NOTE}", (self.folder / "out.xml").read_text())

    def test_a_missing_dwo_file_leaves_the_lines(self):
        program = self.traced("-gsplit-dwarf")
        (self.folder / "sorter.dwo").unlink()
        result = self.valgrind("-q", program)
        self.assert_one_note(result, program, r"\.dwo")
        self.assert_whole_stack(result)


class Helper(Traced):
    def test_without_it_the_core_reads_the_lines(self):
        program = self.traced()
        decoy = self.write("taintcheck-layout", "#!/bin/sh\n: >decoy-ran\n")
        decoy.chmod(0o755)
        result = self.with_helper(None, program, env={"PATH": f".:{os.environ['PATH']}"})
        self.assert_one_note(result, program, "tools/taintcheck-layout is missing")
        self.assert_whole_stack(result)
        self.assertFalse((self.folder / "decoy-ran").exists())

    def test_without_it_a_union_is_not_taken_for_clang_dwarf_5(self):
        program = self.traced()
        part = self.folder / "abbreviations"
        support.check(["objcopy", f"--dump-section=.debug_abbrev={part}", program])
        part.write_bytes(part.read_bytes() + b"\x72\x17\0\0\0\0")
        support.check(["objcopy", f"--update-section=.debug_abbrev={part}", program])
        self.assert_whole_stack(self.with_helper(None, program))

    def test_without_it_clang_dwarf_5_still_runs(self):
        program = self.traced("-gdwarf-5", compiler="clang")
        self.assert_one_note(self.with_helper(None, program), program, "is missing")

    def test_a_limit_on_processes_is_named(self):
        """The limit does not bind root."""
        source = self.write("library.c", "int f(int i) { volatile int a[2] = {0}; return a[i]; }")
        library = self.build(source, "-shared", "-fPIC", "-nostartfiles")
        self.folder.chmod(0o755)
        program = self.build(self.write("limited.c", """
            #include <dlfcn.h>
            #include <sys/resource.h>
            #include <unistd.h>
            int main(int count, char **words) {
               if ((!getuid() && setuid(65534)) || setrlimit(RLIMIT_NPROC, &(struct rlimit){0, 0}))
                  return 1;
               return ((int (*)(int))dlsym(dlopen(words[1], RTLD_NOW), "f"))(1);
            }"""))
        result = self.valgrind("-q", program, library)
        self.assertEqual(result.status, 0, result.log)
        self.assertIn("needs two more processes than ulimit -u allows", result.log)

    def test_each_way_to_fail_gets_one_note(self):
        program = self.traced()
        real = f'"{layout_table.HELPER}" "$@"'
        for script, cause in (("kill -KILL $$", "was killed"), ("exit 1", "gave no answer"),
                              (f"{real} | /usr/bin/head -c 100", "gave half an answer"),
                              ("exec /usr/bin/yes", "another version"),
                              (f"{real} | /usr/bin/head -c 64; exec /usr/bin/yes", "corrupt")):
            with self.subTest(script):
                self.assert_one_note(self.with_helper(script, program), program, cause)

    def test_it_gets_no_environment(self):
        script = f'echo "[$SECRET]" >"{self.folder}/seen"'
        self.with_helper(script, self.traced(), env={"SECRET": "word"})
        self.assertEqual((self.folder / "seen").read_text(), "[]\n")

    def test_it_has_all_three_standard_streams(self):
        script = f"""[ -e /proc/$$/fd/0 ] && [ -e /proc/$$/fd/2 ] &&
            exec "{layout_table.HELPER}" "$@" """
        result = self.with_helper(script, self.traced())
        self.assertNotIn(NOTE, result.log)
        self.assert_whole_stack(result)

    def test_it_asks_no_server_under_enable_debuginfod_no(self):
        if "--enable-debuginfod" not in self.valgrind("--help").stdout:
            self.skipTest("Valgrind has this flag from 3.20 on")
        program = self.traced()
        support.check(["strip", program])
        (self.folder / "server").mkdir()
        env = {"DEBUGINFOD_URLS": f"file://{self.folder}/server",
               "DEBUGINFOD_CACHE_PATH": self.folder / "fetched"}
        for choice in "yes", "no":
            runs = self.logged_runs(f"--enable-debuginfod={choice}", program, env=env)[1]
            self.assertEqual(any("--fetch" in run for run in runs), choice == "yes", runs)

    def test_the_program_does_not_notice_it(self):
        libraries = [self.build(SOURCES / "sorter.c", "-shared", "-fpic", output=f"lib{n}.so")
                     for n in range(4)]
        result, runs = self.logged_runs(self.build(SOURCES / "watchful.c"), *libraries)
        self.assertEqual((result.status, result.log), (0, ""))
        self.assertLessEqual(set(map(str, libraries)), set(runs))

    def test_a_clean_run_reads_each_file_once_and_not_the_runtime(self):
        library = self.build(SOURCES / "sorter.c", "-shared", "-fpic", output="libsorter.so")
        program = self.build(self.write("again.c", """#include <dlfcn.h>
            int main(int n, char **words) {
               for (int i = 0; i < 5; i++) dlclose(dlopen(words[1], RTLD_NOW));
            }"""))
        result, runs = self.logged_runs(program, library)
        self.assertEqual((result.status, runs), (0, [str(program), str(library)]))


class Unloading(support.Scenario):
    def test_keep_debuginfo_keeps_each_library_its_own_lines(self):
        for name, blank_lines in (("first", 0), ("second", 5)):
            code = "void *malloc(unsigned long); void *make(void) { return malloc(8); }"
            source = self.write(f"{name}.c", "\n" * blank_lines + code)
            self.build(source, "-shared", "-fpic", output=f"{name}.so")
        program = self.build(self.write("host.c", """#include <dlfcn.h>
            static char *make_in(const char *name) {
               void *library = dlopen(name, RTLD_NOW);
               char *block = ((char *(*)(void))dlsym(library, "make"))();
               dlclose(library);
               return block;
            }
            int main(void) {
               char *first = make_in("./first.so"), *second = make_in("./second.so");
               first[8] = 1;
               second[8] = 1;
            }"""))
        stack = frames(self.valgrind("-q", "--keep-debuginfo=yes", program).log)
        self.assertEqual([one for one in stack if one.startswith("make ")],
                         ["make (first.c:1)", "make (second.c:6)"])
