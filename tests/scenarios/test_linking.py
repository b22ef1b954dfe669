"""Static programs and musl: what the whole-program tests, linked in those ways, do not show."""
import re

import support

SOURCES = support.SOURCE / "tests/scenarios/linking"
SORTED = ["-ffunction-sections", "-Wl,--sort-section=name"]
FOLDED = ["-ffunction-sections", "-Wl,--icf=all"]
OWN_NAME = """static int valloc(int a, int b) { return a + b; }
int start(void) { return valloc(1, 2) != 3; }
"""
ALIGNED_OPERATORS = """#include <cstdio>
#include <cstdlib>
#include <new>
struct alignas(64) Wide { char bytes[64]; };
void *operator new[](size_t size, std::align_val_t) { puts("own"); return aligned_alloc(64, size); }
void operator delete[](void *block, std::align_val_t) noexcept { free(block); }
int main() { Wide *volatile many = new Wide[2]; delete[] many; }
"""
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

    def test_rare_forms_of_its_own_operators_run_too(self):
        result = self.valgrind("-q", self.build(self.write("a.cpp", ALIGNED_OPERATORS)))
        self.assertEqual((result.stdout, result.log), ("own\n", ""))

    def test_only_the_programs_own_block_leaks(self):
        source = self.write("a.c", '#include "test.h"\nint main(void) { keep(strdup("x")); }')
        for compiler, flag in ("gcc", "-static"), ("gcc", "-static-pie"), ("musl", "-static"):
            program = self.build(source, flag, compiler=compiler)
            log = self.valgrind("--leak-check=full", program).log
            self.assertIn("definitely lost: 2 bytes in 1 blocks", log)
            self.assertRegex(log, r"strdup.*\n.* main \(a.c:2\)")


class PlaceOfTheCLibrary(support.Scenario):
    """`main` is compiled apart, so it stays before the C library wherever the rest goes."""

    def link(self, source, *flags, compiler="gcc"):
        caller = self.write("main.c", "int start(void); int main(void) { return start(); }")
        main = self.build(caller, "-c", compiler=compiler, output="main.o")
        return self.build(source, main, "-static", *flags, compiler=compiler)

    def assert_checks_everything(self, *flags, compiler="gcc"):
        for debug in "-g", "-g0":
            with self.subTest(debug):
                program = self.link(SOURCES / "parts.c", *flags, debug, compiler=compiler)
                log = self.valgrind("-q", program).log
                self.assertEqual(re.findall(r"^Invalid .*\n +at \w+: (\w+)", log, re.M),
                                 ["bad_heap", "global_fault", "zap_local", "strcpy",
                                  "use_closed_folder"], log)
                self.assertRegex(log, r": \w*opendir\w* .*\n.*: use_closed_folder")

    def test_sorted_sections(self):
        self.assert_checks_everything(*SORTED)

    def test_shuffled_sections(self):
        self.assert_checks_everything("-ffunction-sections", "-fuse-ld=lld",
                                      "-Wl,--shuffle-sections=*=1")

    def test_lto_with_lld(self):
        self.assert_checks_everything("-flto", "-fuse-ld=lld", compiler="clang")

    def test_lto_with_mold(self):
        self.assert_checks_everything("-flto", "-fuse-ld=mold")

    def test_symbols_that_lld_has_made_local(self):
        self.assert_checks_everything("-fuse-ld=lld", "-Wl,--exclude-libs,ALL")

    def test_musl(self):
        self.assert_checks_everything(compiler="musl")

    def test_musl_with_sorted_sections(self):
        self.assert_checks_everything(*SORTED, compiler="musl")

    def test_a_static_function_with_a_name_from_the_library_runs(self):
        program = self.link(self.write("name.c", OWN_NAME), "-fno-builtin", "-flto",
                            "-fuse-ld=mold")
        result = self.valgrind("-q", program)
        self.assertEqual((result.status, result.log), (0, ""))

    def test_mold_makes_the_programs_malloc_local_and_it_is_still_replaced(self):
        program = self.build(self.write("a.c", OVERRUN), self.write("b.c", OWN_MALLOC), "-static",
                             "-fuse-ld=mold")
        self.assertIn("0 bytes after a block of size 5", self.valgrind("-q", program).log)


class FoldedFunctions(support.Scenario):
    def link(self, name, linker, *flags, **options):
        return self.build(SOURCES / name, f"-fuse-ld={linker}", *FOLDED, *flags, level="O2",
                          **options)

    def assert_is_clean(self, program):
        result = self.valgrind("-q", program)
        self.assertEqual((result.status, result.log), (0, ""))

    def assert_reports(self, program, fault, words):
        self.assertRegex(self.valgrind("-q", program, fault).log, rf"\A{words}")

    def test_operators_keep_the_checks_that_can_be_made(self):
        for linker in "gold", "lld", "mold":
            with self.subTest(linker):
                program = self.link("folded.cpp", linker, "-static")
                self.assert_is_clean(program)
                self.assert_reports(program, "free", "Mismatched free")
                self.assert_reports(program, "delete", "Mismatched free")

    def test_the_programs_functions_among_the_operators(self):
        # Only with the same setting as the C++ library's is the code the same.
        for protection in "none", "full":
            with self.subTest(protection):
                program = self.link("folded.cpp", "lld", "-static", "-g0", "-DWITH_WRAPPERS",
                                    f"-fcf-protection={protection}")
                self.assert_is_clean(program)
                self.assert_reports(program, "free", "Mismatched free")

    def test_operators_in_the_program_itself(self):
        for flag in "-DWITH_OPERATORS", "-static-libstdc++":
            with self.subTest(flag):
                program = self.link("folded.cpp", "gold", "-DWITH_WRAPPERS", flag)
                self.assert_is_clean(program)
                self.assert_reports(program, "overrun", "Invalid write")

    def test_memmove_is_not_taken_for_memcpy(self):
        self.assert_is_clean(self.link("folded.c", "gold", "-static"))

    def test_musls_inner_allocator_frees_what_it_has_made(self):
        self.assert_is_clean(self.link("folded.c", "lld", "-static", "-Wl,--no-dynamic-linker",
                                       compiler="musl"))

    def test_an_allocator_with_an_empty_free_runs_as_written_and_a_note_says_so(self):
        for flags in [], ["-static"]:
            with self.subTest(flags):
                program = self.link("empty_free.c", "lld", "-fno-builtin", *flags)
                result = self.valgrind("-q", "--leak-check=full", "--error-exitcode=9", program)
                self.assertEqual(result.status, 0, result.log)
                self.assertRegex(result.log, r"\ANote: .* free has the same address as ")
