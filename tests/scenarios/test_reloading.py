"""Loading a library again, or very many, costs the tool no memory that it need not."""
import re
import shutil

import support

HOST = """#include "test.h"
#include <dlfcn.h>
/* Usage: host ROUNDS LIBRARY... A negative number of rounds leaves each one loaded. */
int main(int count, char **words) {
   int rounds = atoi(words[1]);
   for (int round = 1; round <= abs(rounds); round++)
      for (int index = 2; index < count; index++) {
         void *library = dlopen(words[index], RTLD_NOW);
         ((int (*)(int))dlsym(library, "run"))(round == rounds && getenv("FAULTY"));
         if (rounds > 0)
            dlclose(library);
      }
}
"""
PLUGIN = "".join(f"""
   int global{n}[4], *pointer{n} = global{n};
   static int use{n}(int at) {{ int local[4] = {{0}}; return local[at] + global{n}[at]; }}"""
                 for n in range(40)) + """
   __thread int own[4];
   int row[SIZE];
   int run(int is_faulty) {
      int local[SIZE];
      own[3] = %s;
      local[SIZE - 1 + is_faulty] = 1;
      return row[SIZE - 1 + is_faulty];
   }""" % " + ".join(f"use{n}(is_faulty)" for n in range(40))


class Reloading(support.Scenario):
    def setUp(self):
        super().setUp()
        self.host = self.build(self.write("host.c", HOST))

    def plugin(self, name, size):
        return self.build(self.write(f"{name}.c", PLUGIN), "-shared", "-fpic", f"-DSIZE={size}",
                          output=f"{name}.so")

    def tool_bytes(self, *arguments):
        """The most that the tool had taken from Valgrind's allocator."""
        log = self.valgrind("--stats=yes", support.USUAL_TIERS, f"--cache-dir={self.folder}/cache",
                            *arguments).log
        return int(re.search(r"core *:.* ([\d,]+)/ *[\d,]+ max/curr,", log)[1].replace(",", ""))

    def test_reloads_take_no_more(self):
        plugins = [self.plugin("one", 5), self.plugin("two", 7)]
        few, many = (self.tool_bytes("--translation-cache=no", self.host, rounds, *plugins)
                     for rounds in (3, 33))
        self.assertLess(many - few, 100_000)

    def test_a_library_that_has_come_back_is_checked_as_at_first(self):
        plugins = [self.plugin("one", 5), self.plugin("two", 7)]
        first, later = (re.sub(r"0x\w+|mark .*", "", self.valgrind(
            "-q", self.host, rounds, *plugins, env={"FAULTY": 1}).log) for rounds in (1, 4))
        self.assertIn('global variable "row" of size 20', first)
        self.assertIn('local variable "local" of size 20', first)
        self.assertRegex(first, r"run \(one.c:\d+\)")
        self.assertEqual(first, later)

    def test_a_library_that_is_rebuilt_in_place_is_read_again(self):
        self.plugin("small", 5)
        self.plugin("large", 7)
        host = self.build(self.write("swap.c", """#include "test.h"
            #include <dlfcn.h>
            int main(void) {
               for (int round = 0; round < 4; round++) {
                  REQUIRE(!system(round % 2 ? "cp -p large.so a.so" : "cp -p small.so a.so"));
                  void *library = dlopen("./a.so", RTLD_NOW);
                  ((int (*)(int))dlsym(library, "run"))(0);
                  dlclose(library);
               }
            }"""))
        result = self.valgrind("-q", host)
        self.assertEqual((result.status, result.log), (0, ""))

    def test_tiny_libraries_take_little_with_a_cold_cache(self):
        tiny = self.build(self.write("tiny.c", "int run(int n) { return n; }"), "-shared", "-g0")
        copies = [shutil.copy(tiny, self.folder / f"{n}.so") for n in range(100)]
        without = self.tool_bytes("--translation-cache=no", self.host, -1, *copies)
        cold = self.tool_bytes("--translation-cache=yes", self.host, -1, *copies)
        self.assertLess(cold - without, 4 << 20)

    def test_globals_get_no_more_entries_in_the_mark_table(self):
        plugin = self.plugin("one", 5)
        few, many = (int(re.search(r"([\d,]+) areas made for globals", self.valgrind(
            "--stats=yes", self.host, rounds, plugin).log)[1].replace(",", ""))
                     for rounds in (2, 12))
        self.assertLess(many, 2 * few)

    def test_a_pointer_to_a_global_of_an_earlier_load_is_stale(self):
        host = self.build(self.write("stale.c", """#include <dlfcn.h>
            int main(int count, char **words) {
               void *library = dlopen(words[1], RTLD_NOW);
               ((int (*)(int))dlsym(library, "run"))(0);
               int *old = *(int **)dlsym(library, "pointer7");
               dlclose(library);
               ((int (*)(int))dlsym(dlopen(words[1], RTLD_NOW), "run"))(0);
               return *old;
            }"""))
        log = self.valgrind("-q", host, self.plugin("one", 5)).log
        self.assertRegex(log, '(?s)Invalid read.*"global7".*Its library has been unloaded')
