"""The short cuts of start-up, such as kept symbols and blocks read ahead, change no result."""
import os
import re
import shutil
import struct
import time

import support

LIBRARY = """#include <stdlib.h>
#ifndef TYPE
#define TYPE int
#endif
int table[8];
static int NAME(int *block) { return ((TYPE *)(block + 4))[0]; }
int alias(int *block) __attribute__((alias("work")));
int work(int *block) { return NAME(block); }
""" + "".join(f"int filler{n}(void) {{ return {n}; }}\n" for n in range(200))
MAIN = """#include "test.h"
#include <dlfcn.h>
int main(int count, char **words) {
   for (int index = 1; index < count; index++) {
      void *library = dlopen(words[index], RTLD_NOW);
      int (*work)(int *) = dlsym(library, "work");
      work(calloc(4, sizeof(int)));
      free(dlsym(library, "table"));
      dlclose(library);
   }
}
"""
STEPS = "".join(f"NOINLINE long step{n}(long x) {{ return (x * 3 + {n}) % 1000003; }}\n"
                for n in range(2000))
WRAPPER = """#include <valgrind/valgrind.h>
long I_WRAP_SONAME_FNNAME_ZU(NONE, step9)(long x) {
   OrigFn original;
   long result;
   VALGRIND_GET_ORIG_FN(original);
   CALL_FN_W_W(result, original, x);
   return result + 1;
}
"""


class Warm(support.Scenario):
    def seen(self, *arguments, **options):
        result = self.valgrind("--stats=yes", "--translation-cache=yes",
                               f"--cache-dir={self.folder}/cache", *arguments, **options)
        self.log = result.log
        return (result.status, result.stdout,
                re.sub(r"^(--|==)\d+(--.*\n|==)", "", result.stderr, flags=re.M))

    def count(self, words):
        """One of the latest run's statistics."""
        return int(re.search(rf"([\d,]+) {words}", self.log)[1].replace(",", ""))

    def assert_as_without_cache(self, *arguments, **options):
        expected = self.seen("--translation-cache=no", *arguments, **options)
        self.assertEqual(self.seen(*arguments, **options), expected)
        return expected


class Symbols(Warm):
    def setUp(self):
        super().setUp()
        self.program = self.build(self.write("main.c", MAIN), "-ldl")

    def library(self, name, output="lib.so", *flags):
        return self.build(self.write("lib.c", LIBRARY), f"-DNAME={name}", "-g0", "-shared", "-fpic",
                          "-Wl,--build-id=none", *flags, output=output)

    def settled_library(self, name):
        """A file's key changes once it is old enough to be known by its times."""
        library = self.library(name)
        time.sleep(2.1)
        return library

    def tables_reused(self):
        return self.count("tables of symbols")

    def files_with(self, name):
        return [file for file in (self.folder / "cache").iterdir() if name in file.read_bytes()]

    def test_reports_and_suppressions_name_the_same_functions_and_data(self):
        library = self.settled_library("inner")
        self.seen(self.program, library)
        self.assertEqual(self.tables_reused(), 0)
        text = self.assert_as_without_cache("--gen-suppressions=all", self.program, library)[2]
        self.assertRegex(text, r"(?s)inner \(in .*work \(in .*fun:inner.*fun:work.*table")
        self.assertGreaterEqual(self.tables_reused(), 3)
        self.assertEqual(len(self.files_with(b"filler199\0")), 1)
        self.assert_as_without_cache("--translation-cache=verify", self.program, library)

    def test_the_same_functions_are_replaced(self):
        def replaced(*flags):
            self.seen("--trace-redir=yes", *flags, self.program)
            return re.findall(r"0x\w+ \(.*\) [RW]-> .*", self.log)

        expected = replaced()
        self.assertGreater(len(expected), 50)
        self.assertEqual(replaced(), expected)
        self.assertGreater(self.tables_reused(), 0)

    def test_a_flag_can_ask_for_any_symbol(self):
        library = self.library("inner", "lib.so", "-Wl,-soname,lib.so")
        self.seen(self.program, library)
        for name, status in ("filler7", 0), ("alias", 0), ("missing", 1):
            flag = f"--require-text-symbol=:lib.so:{name}"
            self.assertEqual(self.seen(flag, self.program, library)[0], status, self.log)

    def test_a_function_that_is_renamed_in_place_gets_its_new_name(self):
        library = self.library("first")
        self.seen(self.program, library)
        before, renamed = library.stat(), self.library("other", "other.so").read_bytes()
        self.assertEqual(len(renamed), before.st_size)
        library.write_bytes(renamed)
        os.utime(library, ns=(before.st_atime_ns, before.st_mtime_ns))
        self.assertIn("other (in", self.assert_as_without_cache(self.program, library)[2])

    def test_a_debug_file_that_comes_or_goes_is_noticed(self):
        library, debug_file = self.library("inner"), self.folder / "lib.debug"
        support.check(["objcopy", "--only-keep-debug", library, debug_file])
        support.check(["objcopy", "--strip-all", f"--add-gnu-debuglink={debug_file}", library])
        shutil.move(debug_file, self.folder / "aside")
        for is_there in False, True, True, False:
            debug_file.unlink(missing_ok=True)
            if is_there:
                shutil.copy(self.folder / "aside", debug_file)
            text = self.assert_as_without_cache(self.program, library)[2]
            self.assertEqual("inner (in" in text, is_there)

    def test_libraries_that_take_turns_at_one_address_keep_their_names(self):
        # The reads differ in size, or the second would count as the first again.
        libraries = [self.library("first"), self.library("other", "other.so", "-DTYPE=char")] * 2
        for flags in [], ["--keep-debuginfo=no"], ["--keep-debuginfo=yes"]:
            self.seen(*flags, self.program, *libraries)
            text = self.assert_as_without_cache("-s", *flags, self.program, *libraries)[2]
            self.assertRegex(text, r"(?s)first \(in .*other \(in ")

    def test_a_damaged_table_is_read_again_and_mended(self):
        library = self.settled_library("inner")
        self.seen(self.program, library)
        file, = self.files_with(b"filler199\0")
        sound = file.read_bytes()
        for damaged in (sound.replace(b"inner\0", b"wrong\0"), sound[:-9], sound[:16], sound[:3],
                        sound[:20] + struct.pack("I", 1 << 30) + sound[24:]):
            file.write_bytes(damaged)
            self.assertIn("inner (in", self.assert_as_without_cache(self.program, library)[2])
            self.assertEqual(file.read_bytes(), sound)


class ReadAhead(Warm):
    def seen(self, *arguments, **options):
        return super().seen(support.USUAL_TIERS, *arguments, **options)

    def program(self, *flags, before="", midway=""):
        """It takes the steps from its argument on, or else all."""
        calls = "".join(f"case {n}: x = step{n}(x); {midway * (n == 5)}\n" for n in range(2000))
        return self.build(self.write("steps.c", f"""#include "test.h"
            {before}
            {STEPS}
            int main(int count, char **words) {{
               long x = opaque(1);
               switch (count > 1 ? atoi(words[1]) : 0) {{ {calls} }}
               printf("%ld\\n", x);
               return ((volatile char *)hide(malloc(4)))[4] & 0;
            }}"""), "-fno-ipa-ra", "-rdynamic", *flags, level="O1")

    def read_ahead(self):
        return self.count("of those, before")

    def returns_to_scheduler(self):
        return int(re.search(r"/([\d,]+) major/minor", self.log)[1].replace(",", ""))

    def test_most_blocks_are_added_and_linked_before_they_are_reached(self):
        program = self.program()
        self.seen(program)
        cold_returns = self.returns_to_scheduler()
        self.assertIn("Invalid read", self.assert_as_without_cache("--sanity-level=4", program)[2])
        self.assertGreater(self.read_ahead(), 0.8 * self.count("blocks taken from"))
        self.assertLess(self.returns_to_scheduler(), cold_returns / 5)

    def test_a_run_that_needs_few_of_the_blocks_takes_few(self):
        program = self.program()
        self.seen(program)
        self.seen(program)
        all_blocks = self.count("blocks taken from")
        self.assert_as_without_cache(program, "1990")
        self.assertLess(self.count("blocks taken from"), all_blocks - 3000)

    def test_a_function_that_is_wrapped_in_this_run_only(self):
        wrapper = self.build(self.write("wrapper.c", WRAPPER), "-shared", "-fpic", output="w.so")
        program = self.program(before="#include <dlfcn.h>",
                               midway="if (count > 2) dlopen(words[2], RTLD_NOW);")
        plain = self.seen(program)[1]
        for arguments, env in ([], {"LD_PRELOAD": wrapper}), (["0", wrapper], {}):
            wrapped = self.assert_as_without_cache(program, *arguments, env=env)[1]
            self.assertNotEqual(wrapped, plain)
            self.assertGreater(self.read_ahead(), 3000)

    def test_a_child_patches_a_function_that_has_yet_to_run(self):
        program = self.program(midway="if (count > 2) patch((long)step7);", before=r"""
            #include <fcntl.h>
            #include <sys/wait.h>
            #include <unistd.h>
            NOINLINE void patch(long place) {
               char path[64];
               snprintf(path, sizeof path, "/proc/%d/mem", getpid());
               if (!fork())
                  _exit(pwrite(open(path, O_WRONLY), "\x31\xc0\xc3", 3, place) != 3);
               int status;
               wait(&status);
               if (status)
                  _exit(77);
            }""")
        plain = self.seen(program)[1]
        status, patched, _ = self.assert_as_without_cache(program, "0", "patch")
        if status == 77:
            self.skipTest("a child may not write to its parent's memory here")
        self.assertNotEqual(patched, plain)

    def test_none_are_added_early_to_a_table_that_may_be_recycled(self):
        program = self.program()
        self.seen(program)
        self.assert_as_without_cache("--num-transtab-sectors=2", "--avg-transtab-entry-size=50",
                                     program)
        self.assertEqual(self.read_ahead(), 0)
        self.assertGreater(self.count("blocks taken from"), 3000)


class Shortcuts(support.Scenario):
    def test_a_file_mapped_over_old_contents_has_no_marks_and_is_set(self):
        program = self.build(self.write("a.c", """#include "test.h"
            #include <sys/mman.h>
            #include <unistd.h>
            int main(int count, char **words) {
               enum { SIZE = 8 * 4096, LAST = SIZE / 8 - 1 };
               char *live = calloc(1, 8), *dead = malloc(64), **unset = malloc(8);
               char **place = mmap(0, SIZE, 3, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
               int file = fileno(tmpfile());
               place[0] = place[LAST] = dead;
               place[1] = place[LAST - 1] = *unset;
               free(dead);
               REQUIRE(pwrite(file, &live, 8, 0) == 8 && pwrite(file, &live, 8, SIZE - 8) == 8);
               if (count == 1)
                  place = mmap(place, SIZE, 3, MAP_PRIVATE | MAP_FIXED, file, 0);
               return place[1] || place[LAST - 1] || *place[0] || *place[LAST];
            }"""))
        result = self.valgrind("-q", program)
        self.assertEqual((result.status, result.log), (0, ""))
        self.assertIn("uninitialised", self.valgrind("-q", program, "no file").log)

    def test_the_launcher_finds_the_folder_beside_its_own_file(self):
        def folder_of(launcher):
            return support.check([launcher, "-q", "--tool=none", "printenv", "VALGRIND_LIB"]).stdout

        built = support.VALGRIND.resolve().parent
        (self.folder / "link").symlink_to(support.VALGRIND)
        (self.folder / "linked").symlink_to(built)
        shutil.copy(support.VALGRIND, self.folder / "copy")
        (self.folder / ".in-place").symlink_to(built / ".in-place")
        for launcher in support.VALGRIND, self.folder / "link", self.folder / "linked/vg-in-place":
            self.assertEqual(folder_of(launcher), f"{built}/.in-place\n")
        self.assertEqual(folder_of(self.folder / "copy"), f"{self.folder.resolve()}/.in-place\n")
