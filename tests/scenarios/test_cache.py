"""Kept translations are used, and never change a result."""
import os
import random
import re
import shutil
import time
from concurrent.futures import ThreadPoolExecutor

import support

FAULTS = """#include "test.h"
int row[8];
int main(void) {
   int *kept, *unset;
   char name[SIZE];
   { int inner = 0; kept = hide(&inner); }
   *kept = 1;
   ((char *)hide(name))[12] = 1;
   row[opaque(7)] = row[opaque(8)];
   printf("%d\\n", ANSWER);
   fflush(stdout);
   *unset = 1;
}
"""
# The first request switches pools on, and the hole in a local raises their mode.
POOLS = """#include "test.h"
#include <valgrind/memcheck.h>
NOINLINE void read_local(int is_poisoned) {
   volatile char local[16] = "";
   if (is_poisoned)
      VALGRIND_MAKE_MEM_NOACCESS(local, 8);
   use(local[1]);
   VALGRIND_MAKE_MEM_DEFINED(local, 8);
}
int main(void) {
   char *arena = hide(malloc(256));
   read_local(0);
   VALGRIND_MALLOCLIKE_BLOCK(arena + 16, 8, 16, 0);
   printf("%f\\n", strtod("1.5", NULL));
   arena[opaque(24)] = 1;
   read_local(0);
   read_local(1);
}
"""
CHANGE_CODE = {"--check-stack", "--check-globals", "--check-scopes", "--undef-value-errors",
               "--fast-paths", "--verify-passes", "--unmarked-pointers", "--sub-objects",
               "--hardware-model", "--check-containers"}


class Cache(support.Scenario):
    def program(self, *flags, size=12, answer=1, **options):
        return self.build(self.write("a.c", FAULTS), f"-DSIZE={size}", f"-DANSWER={answer}",
                          "-Wl,--build-id=none", *flags, output="a.out", **options)

    def run_it(self, program, *flags):
        """Returns what the user sees, and how many blocks came from the cache."""
        result = self.valgrind("--stats=yes", "--translation-cache=yes",
                               f"--cache-dir={self.folder}/cache", *flags, program)
        self.log = result.log
        seen = re.sub(r"^(--|==)\d+(--.*\n|==)", "", result.stderr, flags=re.M)
        return ((result.status, result.stdout, seen),
                self.count("blocks taken from") + self.count("blocks compared with"))

    def count(self, words):
        """One of the latest run's statistics."""
        return int(re.search(rf"([\d,]+) {words}", self.log)[1].replace(",", ""))

    def assert_right(self, program, *flags):
        seen, reused = self.run_it(program, *flags)
        self.assertEqual(seen, self.run_it(program, *flags, "--translation-cache=no")[0])
        return reused

    def files(self):
        return sorted((self.folder / "cache").iterdir())

    def test_a_second_run_reuses_nearly_all_and_says_the_same(self):
        for options in {}, {"level": "O2"}, {"compiler": "clang"}:
            program = self.program(**options)
            self.assert_right(program)
            self.assertGreater(self.assert_right(program), 1000)
            self.assertGreater(self.assert_right(program, "--translation-cache=verify"), 1000)

    def test_a_second_run_analyses_few_functions_and_still_sees_their_blocks_end(self):
        functions = "".join(f"""NOINLINE void work{n}(void) {{
               {{ char inner[{16 + n}]; kept = hide(inner); }}
               touch({n});
            }}""" for n in range(40))
        source = self.write("a.c", f"""#include "test.h"
            char *volatile kept;
            NOINLINE void touch(long n) {{ if (n == opaque(39)) kept[1] = 1; }}
            {functions}
            int main(void) {{ {"".join(f"work{n}();" for n in range(40))} }}""")
        for compiler in "gcc", "clang":
            with self.subTest(compiler):
                program = self.build(source, "-fno-optimize-sibling-calls", compiler=compiler,
                                     level="O2")
                first = self.run_it(program)[0]
                self.assertIn("Its scope ended", first[2])
                self.assertGreaterEqual(self.count("functions analysed"), 40)
                self.assertEqual(self.run_it(program)[0], first)
                self.assertLess(self.count("functions analysed"), 10)
                self.assertEqual(self.run_it(program, "--translation-cache=verify")[0], first)
                self.assertGreaterEqual(self.count("functions analysed"), 40)

    def program_with_records(self, statement=""):
        """Each call makes records. Those that are skipped move the records of the rest."""
        calls = "".join(f"if (count != {n}) {{ {statement} take(&a, &b, &c, &d, {n}); }}\n"
                        for n in range(200))
        return self.build(self.write("a.c", f"""
            void take(int *a, int *b, int *c, int *d, int n) {{ *a = *b = *c = *d = n; }}
            int main(int count, char **words) {{ int a, b, c, d; long double x = 0; {calls} }}"""))

    def test_a_block_gets_the_same_code_wherever_its_records_lie(self):
        # The code comes from our back end, from VEX's within ours, and from VEX's alone.
        for statement, paths in ("", "yes"), ("x += 1;", "yes"), ("", "ir"):
            with self.subTest(statement=statement, paths=paths):
                program = self.program_with_records(statement)
                flags = ["--stats=yes", "--translation-cache=verify", f"--fast-paths={paths}",
                         f"--cache-dir={self.folder}/cache"]
                self.valgrind(*flags, program)
                self.log = self.valgrind(*flags, program, *["word"] * 100).log
                self.assertNotIn("differs from a new one", self.log)
                self.assertGreater(self.count("blocks compared with"), 1000)

    def test_blocks_with_records_are_reused_whichever_back_end_has_made_them(self):
        program = self.program_with_records("x += 1;")
        for flag in "--fast-paths=yes", "--fast-paths=ir":
            with self.subTest(flag):
                self.run_it(program, flag, support.USUAL_TIERS)
                emitted = self.count("checks emitted")
                self.assertEqual(self.run_it(program, flag, support.USUAL_TIERS)[0][0], 0)
                self.assertLess(self.count("blocks left to VEX"), 20)
                self.assertLess(self.count("checks emitted"), emitted / 20)

    def test_a_rebuild_with_the_same_size_and_time_is_noticed(self):
        first = self.program()
        before = first.stat()
        time.sleep(2.1)
        self.assert_right(first)
        for change in {"answer": 2}, {"size": 13}:
            text = self.build(self.folder / "a.c", "-Wl,--build-id=none", output="b.out",
                              *(f"-D{name.upper()}={value}" for name, value in
                                {"size": 12, "answer": 1, **change}.items())).read_bytes()
            self.assertEqual(len(text), before.st_size)
            first.write_bytes(text)
            os.utime(first, ns=(before.st_atime_ns, before.st_mtime_ns))
            self.assertGreater(self.assert_right(first), 1000)

    def test_other_flags_and_debug_information_are_noticed(self):
        program = self.program()
        for flag in ["--check-stack=no", "--check-scopes=no", "--undef-value-errors=no",
                     "--check-globals=no", "--fast-paths=ir", "--sub-objects=yes"]:
            self.assert_right(program)
            self.assert_right(program, flag)
        support.check(["objcopy", "--strip-debug", program])
        self.assert_right(program)

    def test_the_key_covers_just_the_flags_that_change_code(self):
        program, cache = self.program(), self.folder / "cache"
        self.run_it(program)
        shutil.copytree(cache, self.folder / "filled")
        text = self.valgrind("--help-debug").stdout.split("user options for Taintcheck")[1]
        text = re.sub(r"debugging options for all.*debugging options for Taintcheck", "", text,
                      flags=re.S)
        choices = dict(re.findall(r"^    (--[\w-]+)=(\w+(?:\|\w+)+) ", text, re.M))
        del choices["--translation-cache"], choices["--survey-code"]
        self.assertLess(CHANGE_CODE, set(choices))
        for name, values in choices.items():
            with self.subTest(name):
                compared = []
                for value in values.split("|"):
                    shutil.rmtree(cache)
                    shutil.copytree(self.folder / "filled", cache)
                    # If the key lacks a flag that it needs, this finds code that differs.
                    compared.append(self.run_it(program, "--translation-cache=verify",
                                                f"{name}={value}")[1])
                    self.assertNotIn("differs from a new one", self.log)
                self.assertGreater(max(compared), 1000)
                self.assertEqual(min(compared) == 0, name in CHANGE_CODE)

    def assert_nearly_all_is_reused(self, program, *flags):
        flags += (support.USUAL_TIERS,)
        self.run_it(program, *flags, "--translation-cache=no")
        translated = self.count("bytes of program translated")
        self.assert_right(program, *flags)
        self.assert_right(program, *flags)
        self.run_it(program, *flags)
        self.assertLess(self.count("bytes of program translated"), translated / 10)
        self.assertGreater(self.assert_right(program, *flags, "--translation-cache=verify"), 1000)

    def test_code_with_pools_is_kept_for_each_of_their_modes(self):
        self.assert_nearly_all_is_reused(self.build(self.write("a.c", POOLS)))
        self.assertIn("2 errors from 2 contexts", self.log)

    def test_code_for_the_hardware_model_is_kept_and_gives_the_same_figures(self):
        program = self.build(self.write("a.c", POOLS), "-DNVALGRIND")
        self.assert_nearly_all_is_reused(program, "--hardware-model=yes")
        self.assertRegex(self.log, r"Without marks: [1-9]")

    def test_an_extension_that_does_not_say_it_is_safe_switches_the_cache_off(self):
        program = self.program()
        self.run_it(program, "--sub-objects=yes")
        self.assertEqual(self.run_it(program, "--sub-objects=yes")[1], 0)

    def test_damage_costs_only_speed_and_is_mended(self):
        program, rng = self.program(), random.Random(1)
        self.run_it(program)
        for cuts in True, False:
            for file in self.files():
                data = bytearray(file.read_bytes())
                for _ in range(0 if cuts else 200):
                    data[rng.randrange(len(data))] ^= 1 << rng.randrange(8)
                file.write_bytes(data[:len(data) // 2] if cuts else data)
            self.assert_right(program)
            self.run_it(program)
            self.assertGreater(self.assert_right(program), 1000)

    def test_what_others_could_write_is_not_used(self):
        program = self.program()
        self.run_it(program)
        for file in self.files():
            file.chmod(0o666)
        self.assertEqual(self.assert_right(program), 0)
        self.assertGreater(self.assert_right(program), 0)
        (self.folder / "cache").chmod(0o777)
        self.assertEqual(self.assert_right(program), 0)

    def test_a_folder_that_cannot_be_made_costs_only_speed(self):
        self.assertEqual(self.assert_right(self.program(), "--cache-dir=/dev/null/cache"), 0)

    def test_many_runs_at_once(self):
        program = self.program()
        with ThreadPoolExecutor(6) as pool:
            results = list(pool.map(lambda _: self.run_it(program)[0], range(6)))
        self.assertEqual(len(set(results)), 1)
        self.assertGreater(self.assert_right(program), 1000)

    def test_the_oldest_files_go_first(self):
        program = self.program()
        self.run_it(program)
        old = self.files()
        for file in old:
            os.utime(file, (1, 1))
        for flag in "--check-stack=no", "--check-globals=no", "--check-scopes=no":
            self.run_it(program, "--cache-size=2", flag)
        self.assertLessEqual(sum(file.stat().st_size for file in self.files()), 2 << 20)
        self.assertNotIn(1, [file.stat().st_mtime for file in self.files()])
