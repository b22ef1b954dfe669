"""Locals, globals and thread-locals across libraries, and the summary of what was checked."""
import support

LIBRARY = """
int before[8] = {1}, table[8] = {2}, after[8] = {3};
__thread int ahead[8], own[8], behind[8];
static __thread int hidden[8], more_hidden[8];
int *table_of_library(void) { return table; }
int *own_of_thread(void) { return own; }
int peek_hidden(long index) {
   more_hidden[0]++;
   return ((volatile int *)hidden)[0] + hidden[index];
}
"""


class Libraries(support.Scenario):
    def library(self, **options):
        return self.build(self.write("library.c", LIBRARY), "-shared", "-fPIC",
                          output="libtables.so", **options)

    def test_a_copy_relocation_is_one_area(self):
        source = self.write("main.c", """
            #include "test.h"
            extern int table[8];
            int *table_of_library(void);
            int main(void) {
               use(table_of_library()[7] + table[table_of_library() + 7 - table]);
               return use(table_of_library()[8]);
            }""")
        for flags in [], ["-fno-pie", "-no-pie"]:
            result = self.valgrind("-q", self.build(source, self.library(), *flags))
            self.assertEqual(result.log.count("Invalid"), 1, result.log)
            self.assertIn('0 bytes after global variable "table" of size 32', result.log)

    def test_areas_of_a_loaded_library_end_with_it(self):
        source = self.write("main.c", """
            #include "test.h"
            #include <dlfcn.h>
            int main(int count, char **words) {
               void *library = dlopen(words[1], RTLD_NOW);
               int *table = ((int *(*)(void))dlsym(library, "table_of_library"))();
               int *own = ((int *(*)(void))dlsym(library, "own_of_thread"))();
               use(own[0] + own[7] + table[0]);
               use(own[8]);
               use(((int (*)(long))dlsym(library, "peek_hidden"))(7));
               use(((int (*)(long))dlsym(library, "peek_hidden"))(8));
               dlclose(library);
               keep(dlopen(words[1], RTLD_NOW));
               return use(table[0]);
            }""")
        program = self.build(source)
        for compiler in support.COMPILERS:
            log = self.valgrind("-q", program, self.library(compiler=compiler)).log
            self.assertEqual(log.count("Invalid"), 3, log)
            self.assertIn('0 bytes after thread-local variable "own" of size 32', log)
            self.assertIn('0 bytes after thread-local variable "hidden" of size 32', log)
            self.assertRegex(log, 'variable "table".*\n Its library has been unloaded')


class LinkerScripts(support.Scenario):
    def test_a_table_inside_data_is_one_area_and_its_neighbours_are_not(self):
        script = self.write("tables.ld", """
            SECTIONS {
               .data : {
                  *(.data .data.*)
                  . = ALIGN(32);
                  even_start = .; KEEP(*(.even)) even_end = .;
                  *(.plain)
                  . = ALIGN(32);
                  mixed_start = .; KEEP(*(.mixed)) mixed_end = .;
               }
            } INSERT BEFORE .bss""")
        source = self.write("main.c", """
            #include "test.h"
            #define IN(name) __attribute__((section(name), used, aligned(4)))
            IN(".even") int first[3] = {1}, second[3] = {2}, third[3] = {3};
            IN(".plain") int spacer[3] = {1}, plain[5] = {1}, last[3] = {1};
            IN(".mixed") int narrow[3] = {4}, wide[5] = {5};
            extern int even_start[], even_end[], mixed_start[], mixed_end[];
            int main(void) {
               int sum = 0;
               for (volatile int *entry = even_start; entry < even_end; entry++)
                  sum += *entry;
               for (volatile int *entry = even_end; entry > even_start;)
                  sum += *--entry;
               for (volatile int *entry = mixed_start; entry < mixed_end; entry++)
                  sum += *entry;
               REQUIRE(sum == 21);
               volatile int *numbers = hide(plain);
               return use(numbers[0] + numbers[5]);
            }""")
        for compiler in support.COMPILERS:
            for level in "O0", "O2":
                program = self.build(source, f"-Wl,-T,{script}", compiler=compiler, level=level)
                result = self.valgrind("-q", program)
                self.assertEqual((result.status, result.log.count("Invalid")), (0, 1), result.log)
                self.assertIn('0 bytes after global variable "plain" of size 20', result.log)


class Summary(support.Scenario):
    def summary(self, *flags, level="O0", options=()):
        source = self.write("main.c", "int main(void) { return 0; }")
        return self.valgrind(*options, self.build(source, *flags, level=level)).log

    def test_it_names_the_precision_and_the_cure(self):
        self.assertIn("Locals were checked per variable.\n", self.summary())
        self.assertIn("by merged slots. Build with -O0", self.summary(level="O2"))
        stripped = self.summary("-g0", "-s")
        self.assertIn("per frame. Build with -g", stripped)
        self.assertIn("Only exported globals were checked", stripped)
        self.assertIn("Locals were not checked", self.summary(options=["--check-stack=no"]))
