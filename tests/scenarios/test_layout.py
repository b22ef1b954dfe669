"""What the layout helper makes of each compiler's DWARF."""
import shutil

import layout_table as layout
import support

SHAPES = support.SOURCE / "tests" / "scenarios" / "debuginfo" / "shapes.c"


def line_of(text):
    return next(n for n, line in enumerate(SHAPES.read_text().splitlines(), 1) if text in line)


def symbols(program):
    rows = [row.split() for row in support.check(["nm", program]).stdout.splitlines()]
    return {row[2]: int(row[0], 16) for row in rows if len(row) == 3}


class Shapes(support.Scenario):
    def check(self, compiler, level, *flags):
        program = self.build(SHAPES, "-ffunction-sections", "-Wl,--gc-sections", *flags,
                             compiler=compiler, level=level)
        table = layout.Table(program)
        self.assertEqual(table.state, layout.WHOLE)
        self.check_functions(table, symbols(program), compiler, level)
        self.check_locals(table, compiler)
        self.check_statics(table, symbols(program))

    def check_functions(self, table, addresses, compiler, level):
        self.assertNotIn("discarded", [function.name for function in table.functions])
        self.assertEqual(table.function("main").entry, addresses["main"])
        wanted = layout.IN_C | (layout.BY_GCC if compiler == "gcc" else layout.BY_CLANG)
        wanted |= 0 if level == "O0" else layout.OPTIMISED
        if compiler == "clang" and support.major_version(compiler) < 16:
            wanted |= layout.BY_EARLY_CLANG
        self.assertEqual(table.function("plain").flags & ~layout.KEEPS_FRAME_POINTER, wanted)

    def check_locals(self, table, compiler):
        found = table.locals_of("plain")
        self.assertEqual(
            {name: (found[name].size, found[name].function, found[name].flags ^ layout.IS_ARRAY)
             for name in ("matrix", "nested", "in_inlined")},
            {"matrix": (600, "plain", 0), "nested": (16, "plain", layout.IN_INNER_SCOPE),
             "in_inlined": (14, "inlined", layout.IN_INNER_SCOPE)})
        self.assertEqual((found["matrix"].file, found["matrix"].line),
                         ("shapes.c", line_of("char matrix")))
        self.assertLess(found["matrix"].start, found["nested"].start)
        self.assertEqual(found["matrix"].base == layout.FROM_CFA, compiler == "gcc")
        self.assertEqual(table.locals_of("realigned")["aligned"].size, 64)
        self.assertNotIn("sized_late", table.locals_of("dynamic"))
        self.assertEqual({(array.name, array.line) for array in table.dynamic_arrays},
                         {("sized_late", line_of("char sized_late"))})

    def check_statics(self, table, addresses):
        found = {variable.name: variable for variable in table.globals + table.thread_locals}
        for name in ("global_row", "first_of_thread", "second_of_thread"):
            self.assertEqual((found[name].start, found[name].function, found[name].line),
                             (addresses[name], "", line_of(name)))
        self.assertEqual(found["counted"].function, "plain")

    def test_gcc(self):
        for flags in (["O0"], ["O2"], ["O0", "-gdwarf-4"], ["O2", "-gdwarf-4"],
                      ["O2", "-gdwarf64"]):
            with self.subTest(flags):
                self.check("gcc", *flags)

    def test_clang(self):
        for flags in (["O0"], ["O2"], ["O0", "-gdwarf-4"], ["O2", "-gdwarf-4"]):
            with self.subTest(flags):
                self.check("clang", *flags)

    def test_only_clang_pads_an_atomic(self):
        for compiler, size in (("gcc", 3), ("clang", 4)):
            table = layout.Table(self.build(SHAPES, "-gdwarf-5", compiler=compiler))
            self.assertEqual(table.locals_of("plain")["atomic"].size, size)

    def test_compressed_sections(self):
        self.check("gcc", "O0", "-gz=zlib")
        self.check("gcc", "O0", "-gz=zlib-gnu")

    def test_link_time_optimisation(self):
        self.check("gcc", "O0", "-flto")
        self.check("gcc", "O2", "-flto")

    def test_split_dwarf(self):
        for compiler in ("gcc", "clang"):
            for flags in (["O0"], ["O2"], ["O2", "-gdwarf-4"]):
                with self.subTest(compiler=compiler, flags=flags):
                    unit = self.build(SHAPES, "-c", "-gsplit-dwarf", "-ffunction-sections",
                                      *flags[1:], compiler=compiler, level=flags[0], output="u.o")
                    program = self.folder / "split"
                    support.check([compiler, unit, "-Wl,--gc-sections", "-o", program])
                    table = layout.Table(program)
                    self.check_functions(table, symbols(program), compiler, flags[0])
                    self.check_locals(table, compiler)
                    self.check_statics(table, symbols(program))

    def test_entries_that_dwz_moved_to_a_shared_file(self):
        if not shutil.which("dwz"):
            self.skipTest("needs dwz")
        programs = [self.build(SHAPES, level="O2", output=name) for name in ("one", "two")]
        support.check(["dwz", "-m", "shared.debug", *programs], cwd=self.folder)
        table = layout.Table(programs[0])
        self.assertEqual(table.state, layout.WHOLE)
        self.check_locals(table, "gcc")
        self.assertIn(("global_row", "shapes.c"), [(one.name, one.file) for one in table.globals])
        self.assertTrue(table.function("plain").flags & layout.OPTIMISED)
        others = [self.build(SHAPES, output=name) for name in ("three", "four")]
        support.check(["dwz", "-m", "shared.debug", *others], cwd=self.folder)
        stale = layout.Table(programs[0])
        self.assertEqual((stale.state, stale.variables), (layout.SPLIT_FILE_MISSING, []))
        (self.folder / "shared.debug").unlink()
        self.assertEqual(layout.Table(programs[0]).state, layout.SPLIT_FILE_MISSING)

    def assert_lines_alone(self, program):
        table = layout.Table(program)
        self.assertEqual((table.state, table.variables), (layout.SPLIT_UNSUPPORTED, []))
        self.assertIn(symbols(program)["main"], [line.start for line in table.lines])
        self.assertIn("libdw cannot follow", self.valgrind("-q", program).log)

    def test_a_supplementary_file(self):
        if not shutil.which("dwz"):
            self.skipTest("needs dwz")
        programs = [self.build(SHAPES, output=name) for name in ("one", "two")]
        support.check(["dwz", "-5", "-m", "shared.debug", *programs], cwd=self.folder)
        self.assert_lines_alone(programs[0])

    def test_a_skeleton_with_inlined_calls_is_no_damage(self):
        unit = self.build(SHAPES, "-c", "-gdwarf-4", "-gsplit-dwarf", "-fsplit-dwarf-inlining",
                          compiler="clang", output="u.o")
        support.check(["clang", unit, "-o", self.folder / "split"])
        self.assert_lines_alone(self.folder / "split")

    def test_an_array_with_padding_that_dwarf_omits_has_no_size(self):
        source = self.write("padded.c", """
            typedef char Short[3] __attribute__((aligned(4)));
            typedef char Full[4] __attribute__((aligned(4)));
            int main(void) { Short one, padded[3]; Full full[3]; }""")
        found = layout.Table(self.build(source, "-gdwarf-5", compiler="clang")).locals_of("main")
        self.assertEqual({name: local.size for name, local in found.items()},
                         {"one": 3, "full": 12})


class Optimisation(support.Scenario):
    def is_optimised(self, *flags, **options):
        table = layout.Table(self.build(SHAPES, *flags, **options))
        return bool(table.function("plain").flags & layout.OPTIMISED)

    def test_the_last_level_wins(self):
        self.assertFalse(self.is_optimised("-O0", level="O2"))
        self.assertTrue(self.is_optimised("-Og", level="O0"))

    def test_gcc_without_recorded_switches_counts_as_optimised(self):
        self.assertTrue(self.is_optimised("-gno-record-gcc-switches"))

    def test_clang_without_call_sites(self):
        source = self.write("tuned.c", "int main(int count, char **words) { return count * 3; }")
        for level, flag in (("O0", 0), ("O2", layout.OPTIMISED)):
            program = self.build(source, "-gdwarf-4", "-gsce", compiler="clang", level=level)
            self.assertEqual(layout.Table(program).function("main").flags & layout.OPTIMISED, flag)

    def test_an_attribute_optimises_one_function(self):
        source = self.write("attribute.c", """
            __attribute__((optimize("O2"))) int fast(int n) { return n * 3; }
            int main(int count, char **words) { return fast(count); }""")
        table = layout.Table(self.build(source))
        self.assertTrue(table.function("fast").flags & layout.OPTIMISED)
        self.assertFalse(table.function("main").flags & layout.OPTIMISED)


class Functions(support.Scenario):
    def test_line_tables_alone_describe_no_function(self):
        for compiler in ("gcc", "clang"):
            table = layout.Table(self.build(SHAPES, "-g1", compiler=compiler))
            self.assertEqual(table.functions, [])
            self.assertTrue(table.lines)

    def test_a_cold_part_belongs_to_its_function(self):
        program = self.build(self.write("cold.c", """
            void abort(void);
            int split(int n) { if (n == 7) abort(); return n; }
            int main(void) {}"""), level="O2")
        table, addresses = layout.Table(program), symbols(program)
        index = table.functions.index(table.function("split"))
        self.assertEqual({part.start for part in table.ranges if part.index == index},
                         {addresses["split"], addresses["split.cold"]})
        self.assertEqual(table.function("split").entry, addresses["split"])

    def check_folding(self, linker):
        source = self.write("folded.c", """
            void take(char *text) { *text = 0; }
            void narrow(void) { char text[17]; take(text); }
            void wide(void) { char text[30]; take(text); }
            int main(void) { narrow(); wide(); }""")
        program = self.build(source, "-ffunction-sections", f"-fuse-ld={linker}", "-Wl,--icf=all")
        addresses = symbols(program)
        self.assertEqual(addresses["narrow"], addresses["wide"])
        starts = [part.start for part in layout.Table(program).ranges]
        self.assertIn(addresses["main"], starts)
        self.assertNotIn(addresses["wide"], starts)

    def test_functions_with_different_locals_that_gold_folded_are_left_out(self):
        self.check_folding("gold")

    def test_functions_that_lld_folded_are_left_out(self):
        if not shutil.which("ld.lld"):
            self.skipTest("needs lld")
        self.check_folding("lld")

    def test_copies_of_an_inline_function_keep_their_locals(self):
        shared = "inline int shared() { char text[9] = {}; return text[0]; }"
        first = self.write("first.cpp", shared + "int main() { return shared(); }")
        second = self.write("second.cpp", shared + "int other() { return shared(); }")
        program = self.build(first, second)
        starts = [part.start for part in layout.Table(program).ranges]
        self.assertIn(symbols(program)["_Z6sharedv"], starts)


class Languages(support.Scenario):
    def test_cxx(self):
        source = self.write("kinds.cpp", """
            struct Owner { long a[3]; Owner() {} Owner(const Owner &) {} void method() {} };
            namespace space { void take(Owner by_reference) { auto member = &Owner::method; } }
            int main() { Owner owner; space::take(owner); [] { char in_lambda[11] = ""; }(); }""")
        for compiler in ("gcc", "clang"):
            for flags in ([], ["-fdebug-types-section"], ["-fdebug-types-section", "-gdwarf-4"]):
                with self.subTest(compiler=compiler, flags=flags):
                    table = layout.Table(self.build(source, *flags, compiler=compiler))
                    self.assertEqual(table.locals_of("main")["owner"].size, 24)
                    self.assertEqual({name: local.size for name, local in
                                      table.locals_of("take").items()}, {"member": 16})
                    self.assertEqual(table.locals_of("operator()")["in_lambda"].size, 11)
                    self.assertFalse(table.function("main").flags & layout.IN_C)
                    self.assertFalse(table.function("main").flags & layout.OPTIMISED)

    def test_fortran(self):
        if not shutil.which("gfortran"):
            self.skipTest("needs gfortran")
        self.write("grid.f90", """
            subroutine fill(given)
              integer :: given(5), grid(-2:2, 3)
              integer, allocatable :: grown(:)
              character(len=7) :: word
              allocate(grown(4))
              grid = given(1)
              word = 'a'
            end
            program main
            end""")
        support.check(["gfortran", "-g", "grid.f90", "-o", "grid"], cwd=self.folder)
        found = layout.Table(self.folder / "grid").locals_of("fill")
        self.assertEqual({name: local.size for name, local in found.items()},
                         {"grid": 60, "word": 7})

    def test_an_array_counts_from_the_bound_of_its_own_language(self):
        if not shutil.which("gfortran"):
            self.skipTest("needs gfortran")
        self.write("callee.c", """
            int callee(void) { int row[10]; __asm__("" : : "r"(row) : "memory"); return *row; }""")
        self.write("caller.f90", """
            program caller
              interface
                integer(4) function callee() bind(c)
                end function
              end interface
              print *, callee()
            end""")
        support.check(["gfortran", "-g", "-O2", "-flto", "callee.c", "caller.f90"], cwd=self.folder)
        self.assertEqual(layout.Table(self.folder / "a.out").locals_of("caller")["row"].size, 40)

    def test_ada_pads_elements_without_saying_so(self):
        if not shutil.which("gnatmake"):
            self.skipTest("needs gnat")
        self.write("pad.adb", """
            procedure Pad is
               type Word is array (1 .. 3) of Character;
               for Word'Alignment use 16;
               Words : array (1 .. 4) of Word;
            begin
               for Index in Words'Range loop
                  Words (Index) (2) := 'x';
               end loop;
            end;""")
        support.check(["gnatmake", "-q", "-g", "pad.adb"], cwd=self.folder)
        result = self.valgrind("-q", "./pad")
        self.assertEqual((result.status, result.log), (0, ""))

    def test_rust(self):
        if not shutil.which("rustc"):
            self.skipTest("needs rustc")
        self.write("row.rs", """
            struct Maker;
            impl Maker { fn make_row(&self) { let row = [0u16; 9]; std::hint::black_box(&row); } }
            fn main() { Maker.make_row() }""")
        support.check(["rustc", "-g", "row.rs"], cwd=self.folder)
        table = layout.Table(self.folder / "row")
        self.assertEqual(table.locals_of("make_row")["row"].size, 18)
        self.assertEqual(table.function("make_row").flags, layout.OPTIMISED | layout.IN_DEBUG_RUST)
