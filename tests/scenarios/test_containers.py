"""Faults inside the standard containers, with each compiler, library and standard."""
import re

import support

FOLDER = support.SOURCE / "tests" / "scenarios" / "containers"
FAULTS = FOLDER / "faults.cpp"
LIBCXX = "-stdlib=libc++"


def expectations():
    return re.findall(r"^// (.*)\n// (.*)\nFAULT\((\w+)\)", FAULTS.read_text(), re.M)


class Faults(support.Scenario):
    def check_all(self, compiler, *flags, defaults="debian", tool_flags=(), missed=None):
        program = self.build(FAULTS, *flags, compiler=compiler, defaults=defaults)
        wrong = []
        for headline, pattern, name in expectations():
            if name == missed or (name.endswith("_span") and "-std=gnu++20" not in flags):
                continue
            log = self.valgrind("-q", "--num-callers=30", *tool_flags, program, name).log
            first = log.split("\n\n")[0] + "\n"
            if not (re.match(headline, first) and f"{name}()" in first
                    and re.search(pattern, first, re.S)):
                wrong.append(f"{name}:\n{first}")
        self.assertGreater(len(expectations()), 30)
        self.assertFalse(wrong, "\n".join(wrong))

    def test_gcc(self):
        self.check_all("gcc")

    def test_gcc_with_the_methods_of_string_in_the_program(self):
        self.check_all("gcc", "-std=gnu++20", defaults="ubuntu")

    def test_gcc_with_type_units_and_the_library_linked_in(self):
        # Its operator<< cannot be told from optimised code of the program's.
        self.check_all("gcc", "-fdebug-types-section", "-static-libstdc++",
                       missed="string_beyond_size_printed")

    def test_clang_which_only_declares_string(self):
        self.check_all("clang", "-gdwarf-4", defaults="ubuntu")

    def test_clang_with_the_methods_of_string_in_the_program(self):
        self.check_all("clang", "-std=gnu++20")

    def test_libcxx(self):
        self.check_all("clang", LIBCXX, "-std=gnu++20")

    def test_the_back_end_of_vex(self):
        self.check_all("gcc", tool_flags=["--fast-paths=ir", "--undef-value-errors=no"])

    def test_clang_with_no_frame_pointer(self):
        self.check_all("clang", "-fomit-frame-pointer", missed="short_string_after_its_scope")

    def test_they_are_found_with_code_from_the_cache(self):
        program = self.build(FAULTS)
        for mode in "yes", "verify", "yes":
            log = self.valgrind(f"--cache-dir={self.folder / 'cache'}", "--stats=yes",
                                f"--translation-cache={mode}", program, "index_after_getline").log
            self.assertIn('std::string "line", which has size 2', log)
            self.assertNotIn("differs from a new one", log)
        self.assertRegex(log, r" [1-9],\d+ blocks taken from the cache")


class CorrectCode(support.Scenario):
    def test_optimised_code_moves_a_row_and_leaves_its_old_self_behind(self):
        for compiler in support.COMPILERS:
            fast = self.build(FOLDER / "rows.cpp", "-c", "-DOPTIMISED", compiler=compiler,
                              level="O2", output="fast.o")
            result = self.valgrind("-q", self.build(FOLDER / "rows.cpp", fast, compiler=compiler))
            self.assertEqual((result.stdout, result.log), ("23\n", ""), compiler)

    def test_the_generator_writes_programs_that_pass(self):
        hunt = support.SOURCE / "tests" / "hunt" / "containers.py"
        self.assertIn("3 passed, 0 failed", support.check([hunt, "--count=3"]).stdout)

    def test_accessors_that_the_linker_has_folded_have_no_one_size(self):
        for compiler in support.COMPILERS:
            for linker in "gold", "lld", "mold":
                program = self.build(FOLDER / "folded.cpp", f"-fuse-ld={linker}", "-Wl,--icf=all",
                                     "-ffunction-sections", compiler=compiler)
                result = self.valgrind("-q", program)
                self.assertEqual((result.stdout, result.log), ("3\n", ""), (compiler, linker))
