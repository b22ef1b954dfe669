"""Tests taintcheck/objects inside the real core, through the tool in objects/probe.c."""
import itertools
import random
import shutil
import struct

import support

SOURCES = support.SOURCE / "tests" / "scenarios" / "objects"
PLATFORM = ["-DVGA_amd64=1", "-DVGO_linux=1", "-DVGP_amd64_linux=1"]
LINKERS = [f"-fuse-ld={name}" for name in ("bfd", "gold", "lld", "mold")
           if shutil.which(f"ld.{name}")]


class Probed(support.Scenario):
    def setUp(self):
        super().setUp()
        self.tools = self.folder / "tools"
        self.tools.mkdir()
        for file in (support.BUILD / ".in-place").glob("*"):
            (self.tools / file.name).symlink_to(file)
        (self.tools / "probe-amd64-linux").symlink_to(support.BUILD / "tests/unit/probe_test")
        self.headers = support.check(["pkg-config", "--cflags", "valgrind"]).stdout.split()

    def compile(self, name, *flags, **options):
        return self.build(SOURCES / name, *PLATFORM, *self.headers, *flags, **options)

    def library(self, name, *flags):
        return self.compile("library.c", "-shared", "-fpic", *flags, output=name).resolve()

    def probe(self, *arguments):
        result = support.run(["valgrind", "--tool=probe", "-q", *arguments], cwd=self.folder,
                             env={"VALGRIND_LIB": self.tools})
        self.assertEqual(result.status, 0, result.stdout + result.stderr)
        return result


class Globals(Probed):
    def expect(self, program, fixed=0, static=0, symtab=1, dwarf=1):
        self.assertEqual(self.probe(program).stdout,
                         f"fixed {fixed} static {static} symtab {symtab} dwarf {dwarf}\n")

    def test_each_linker(self):
        for linker in LINKERS:
            with self.subTest(linker):
                bindings = f"-DKEEPS_BINDINGS={int('mold' not in linker)}"
                self.expect(self.compile("globals.c", "-fpie", "-pie", linker, bindings))

    def test_each_kind_of_program(self):
        self.expect(self.compile("globals.c", "-fno-pie", "-no-pie"), fixed=1)
        self.expect(self.compile("globals.c", "-static"), fixed=1, static=1)
        self.expect(self.compile("globals.c", "-fpie", "-static-pie"), static=1)
        self.expect(self.compile("globals.c", "-fpie", "-pie", "-s"), symtab=0, dwarf=0)

    def test_a_program_started_by_the_dynamic_linker(self):
        self.probe("/lib64/ld-linux-x86-64.so.2", self.compile("globals.c"))

    def test_only_a_matching_debug_file_is_used(self):
        for build_id in ("sha1", "none"):
            with self.subTest(build_id):
                flags = ["-fpie", "-pie", f"-Wl,--build-id={build_id}"]
                program = self.compile("globals.c", *flags)
                debug = self.folder / "globals.debug"
                support.check(["objcopy", "--only-keep-debug", program, debug])
                support.check(["objcopy", "--strip-all", f"--add-gnu-debuglink={debug}", program])
                self.expect(program)
                self.compile("globals.c", *flags, level="O1", output=debug.name)
                self.expect(program, symtab=0, dwarf=0)


class Libraries(Probed):
    def load(self, *arguments):
        self.assertEqual(self.probe(self.compile("loading.c"), *arguments).stdout, "done\n")

    def test_each_layout_is_loaded_and_unloaded(self):
        layouts = [*LINKERS, "-s", "-Wl,--hash-style=sysv", "-Wl,-z,noseparate-code",
                   "-Wl,-z,max-page-size=0x200000"]
        self.load("dynamic-tls", *(self.library(f"{n}.so", flag) for n, flag in enumerate(layouts)))

    def test_static_tls(self):
        self.load("static-tls", self.library("a.so", "-ftls-model=initial-exec"),
                  self.library("b.so", "-mtls-dialect=gnu2"))

    def test_a_library_mapped_as_data_is_no_object(self):
        self.load("data", self.library("a.so"))

    def test_a_replaced_file_gives_no_symbols(self):
        self.load("replaced", self.library("a.so"), self.library("b.so"))

    def test_damaged_tables_are_survived(self):
        """The core would stop at such damage, but skips a library of one segment (-N)."""
        whole = self.library("whole.so", "-g0", "-nostdlib", "-Wl,-N").read_bytes()
        table, = struct.unpack_from("<Q", whole, 0x28)
        count, = struct.unpack_from("<H", whole, 0x3C)
        headers = [struct.unpack_from("<IIQQQQ", whole, table + 64 * n) for n in range(count)]
        tail = min(offset for _, _, _, address, offset, _ in headers[1:] if address == 0)
        places = [*range(tail, len(whole)), *range(0x28, 0x30), *range(0x3A, 0x40)]
        chance = random.Random(1)
        copies = [whole[:size] for size in range(tail, len(whole), 97)]
        for _ in range(300):
            copy = bytearray(whole)
            for place in chance.sample(places, 30):
                copy[place] = chance.choice([0, 1, 0x80, 0xFF, chance.randrange(256)])
            copies.append(bytes(copy))
        self.load("damaged", *(self.write(f"{n}.so", copy) for n, copy in enumerate(copies)))


class Frames(Probed):
    def check(self, compiler, *builds):
        for level, *flags in builds:
            with self.subTest(level=level, flags=flags):
                probes = "-fstack-clash-protection" in flags
                program = self.compile("frames.c", "-fno-stack-clash-protection", *flags,
                                       compiler=compiler, level=level)
                self.probe(program, "probes" if probes else "plain")

    BUILDS = [*itertools.product(["O1", "O2", "Os"], ["-g0", "-fstack-clash-protection"]),
              ("O0", "-g0", "-fstack-clash-protection"), ("O2", "-g0", "-fno-omit-frame-pointer")]

    def test_gcc(self):
        self.check("gcc", *self.BUILDS)

    def test_clang(self):
        self.check("clang", *self.BUILDS)

    def test_probes_of_one_byte_as_gcc_16_makes_them(self):
        code = self.build("locals/probed_dynamic_areas.c", "-S", "-fstack-clash-protection")
        source = self.write("bytes.s", code.read_text().replace("orq\t$0,", "orb\t$0,"))
        self.assertIn("orb\t$0,", source.read_text())
        self.assertEqual(self.valgrind("-q", self.build(source)).log, "")

    def test_a_static_program_has_no_search_table(self):
        self.check("gcc", ("O2", "-static", "-Wl,--no-eh-frame-hdr"))


class Stacks(Probed):
    def compare(self, level, *flags):
        libraries = [self.library("a.so"), self.library("b.so", "-O2")]
        result = self.probe("--compare-stacks", *flags, self.compile("stacks.cpp", level=level),
                            *libraries, *libraries)
        self.assertRegex(result.log, r"\A\d{5,} stacks compared, 0 different\n\Z")

    def test_unoptimised(self):
        self.compare("O0")

    def test_optimised_and_deep_with_unloaded_code_kept(self):
        self.compare("O2", "--num-callers=50", "--keep-debuginfo=yes")
