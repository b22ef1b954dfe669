"""Static programs and musl: what the whole-program tests, linked in those ways, do not show."""
import support

OVERRUN = """#include "test.h"
int main(void) { char *block = hide(malloc(5)); block[opaque(5)] = 0; }
"""
OWN_MALLOC = """#include <stddef.h>
static char arena[1 << 20], *next = arena;
void *malloc(size_t size) { return (next += (size + 15) & ~15) - ((size + 15) & ~15); }
void *calloc(size_t count, size_t size) { return malloc(count * size); }
void *realloc(void *old, size_t size) { return old ? NULL : malloc(size); }
void free(void *block) { (void)block; }
"""
OWN_OPERATORS = """#include <cstdio>
#include <cstdlib>
static int count;
void *operator new(size_t size) { count++; return malloc(size); }
void operator delete(void *block) noexcept { free(block); }
int main() { char *volatile text = new char[4]; text[4] = 0; delete[] text; printf("%d", count); }
"""


class Linking(support.Scenario):
    def test_a_stripped_static_program_gets_a_note_and_no_clean_bill(self):
        program = self.build(self.write("a.c", OVERRUN), "-static", "-s")
        self.assertRegex(self.valgrind("-q", program).log, "has no symbols.*\n.*Keep its symbols")
        log = self.valgrind(program).log
        self.assertIn("The heap was not checked", log)
        self.assertNotRegex(log, "no leaks are possible|HEAP SUMMARY")

    def test_a_program_with_no_c_library_gets_one_too(self):
        source = self.write("a.c", 'void _start(void) { __asm__("syscall" :: "a"(60), "D"(0)); }')
        result = self.valgrind("-q", self.build(source, "-static", "-nostdlib"))
        self.assertEqual(result.status, 0)
        self.assertIn("has no C library that is known", result.log)

    def test_its_own_malloc_is_replaced_unless_a_synonym_says_otherwise(self):
        program = self.build(self.write("a.c", OVERRUN), self.write("b.c", OWN_MALLOC), "-static")
        self.assertIn("0 bytes after a block of size 5", self.valgrind("-q", program).log)
        spared = self.valgrind("-q", "--soname-synonyms=somalloc=nouserintercepts", program)
        self.assertEqual(spared.log, "")

    def test_its_own_operators_run(self):
        for debug in "-g", "-g0":
            program = self.build(self.write("a.cpp", OWN_OPERATORS), "-static", debug)
            result = self.valgrind("-q", program)
            self.assertEqual(result.stdout, "1")
            self.assertIn("0 bytes after a block of size 4", result.log)
            self.assertNotIn("Mismatched", result.log)

    def test_only_the_programs_own_block_leaks(self):
        source = self.write("a.c", '#include "test.h"\nint main(void) { keep(strdup("x")); }')
        for compiler, flag in ("gcc", "-static"), ("gcc", "-static-pie"), ("musl", "-static"):
            program = self.build(source, flag, compiler=compiler)
            log = self.valgrind("--leak-check=full", program).log
            self.assertIn("definitely lost: 2 bytes in 1 blocks", log)
            self.assertRegex(log, r"strdup.*\n.* main \(a.c:2\)")
