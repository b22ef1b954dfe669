"""The allocators of C libraries, and one that has other ways to allocate and free."""
import support

FREES = "--realloc-zero-bytes-frees"
SOURCES = support.SOURCE / "tests/scenarios/allocators"
RESIZES_TO_ZERO = """#include "test.h"
int main(void) {
   char *old = hide(malloc(8)), *resized = hide(realloc(hide(old), opaque(0)));
   puts(resized ? "block" : "null");
   use(*(volatile char *)(resized ? resized : old));
}
"""


class CLibraries(support.Scenario):
    def test_odd_arguments_get_the_native_results(self):
        for compiler, flags in ("gcc", ["-static"]), ("musl", []), ("musl", ["-static"]):
            with self.subTest(compiler=compiler, flags=flags):
                program = self.build("clean/odd_allocation_arguments.c", *flags, compiler=compiler)
                result = self.valgrind("-q", program)
                self.assertEqual((result.status, result.log), (0, ""))
                self.assertEqual(result.stdout, support.check([program]).stdout)

    def test_realloc_to_zero_follows_the_library_unless_the_flag_is_given(self):
        source = self.write("a.c", RESIZES_TO_ZERO)
        freed = ("null\n", "inside a block of size 8 free'd")
        kept = ("block\n", "after a block of size 0 alloc'd")
        for compiler, default in ("gcc", freed), ("musl", kept):
            program = self.build(source, compiler=compiler)
            for flags, (output, words) in (([], default), ([f"{FREES}=yes"], freed),
                                           ([f"{FREES}=no"], kept)):
                with self.subTest(compiler=compiler, flags=flags):
                    result = self.valgrind(*flags, program)
                    self.assertEqual(result.stdout, output)
                    self.assertIn(words, result.log)
                    self.assertNotIn("no effect", result.log)


class AllocatorLibrary(support.Scenario):
    def run_user(self, *words):
        library = self.build(SOURCES / "library.c", "-shared", "-fpic", output="liballocator.so")
        return self.valgrind("-q", self.build(SOURCES / "user.c", "-fno-builtin", library), *words)

    def test_each_block_goes_back_to_the_allocator_that_made_it(self):
        result = self.run_user()
        self.assertEqual((result.status, result.log), (0, ""))

    def test_a_free_of_what_no_allocator_made_is_reported(self):
        self.assertRegex(self.run_user("global").log, r'\AInvalid free\(\)(.*\n)+.*"global"')
