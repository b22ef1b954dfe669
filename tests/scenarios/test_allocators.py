"""A library that replaces malloc, and has other ways to allocate and free."""
import support

SOURCES = support.SOURCE / "tests/scenarios/allocators"


class AllocatorLibrary(support.Scenario):
    def run_user(self, *words):
        library = self.build(SOURCES / "library.c", "-shared", "-fpic", output="liballocator.so")
        return self.valgrind("-q", self.build(SOURCES / "user.c", "-fno-builtin", library), *words)

    def test_each_block_goes_back_to_the_allocator_that_made_it(self):
        result = self.run_user()
        self.assertEqual((result.status, result.log), (0, ""))

    def test_a_free_of_what_no_allocator_made_is_reported(self):
        self.assertRegex(self.run_user("global").log, r'\AInvalid free\(\)(.*\n)+.*"global"')
