"""`taintcheck --suite` on each kind of project: a fault fails it, and the clean twin passes."""
import os
import re
import sys
import sysconfig

import support
from suite_support import NOTHING_CHECKED, Suite, places

LIBRARY = """#include <stdlib.h>
int last_of(int count) {
   int *row = calloc(count, sizeof *row);
   %s
   return last;
}
"""
SOUND = LIBRARY % "int last = row[count - 1];\n   free(row);"
FAULTY = LIBRARY % "free(row);\n   int last = row[count - 1];"
TEST = "int last_of(int);\nint main(void) { return last_of(4) & 0; }\n"

CONFIGURE = """AC_INIT([rows], [1])
AM_INIT_AUTOMAKE([foreign])
LT_INIT([disable-static])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
"""
AUTOMAKE = """lib_LTLIBRARIES = librows.la
librows_la_SOURCES = rows.c
check_PROGRAMS = one two
one_SOURCES = test.c
two_SOURCES = test.c
LDADD = librows.la
TESTS = $(check_PROGRAMS)
"""
CMAKE = """cmake_minimum_required(VERSION 3.13)
project(rows C)
enable_testing()
add_library(rows SHARED rows.c)
add_executable(one test.c)
target_link_libraries(one rows)
add_test(NAME direct COMMAND one)
add_test(NAME through_shell COMMAND sh -c "./one; true")
"""
MESON = """project('rows', 'c')
one = executable('one', 'test.c', link_with: library('rows', 'rows.c'))
test('first', one)
test('second', one, args: 'again')
"""
EXTENSION = """#include <Python.h>
static PyObject *last(PyObject *module, PyObject *nothing) {
   char *row = PyMem_Calloc(16, 1);
   long value = row[%d];
   PyMem_Free(row);
   return PyLong_FromLong(value & 0);
}
static PyMethodDef methods[] = {{"last", last, METH_NOARGS}, {NULL}};
static PyModuleDef module = {PyModuleDef_HEAD_INIT, "rows", NULL, -1, methods};
PyMODINIT_FUNC PyInit_rows(void) { return PyModule_Create(&module); }
"""
NO_OUTER_MAKE = {"MAKEFLAGS": None, "MAKELEVEL": None}


class BuildSystems(Suite):
    def set_up(self, command):
        self.write("rows.c", SOUND)
        self.write("test.c", TEST)
        support.check(["sh", "-ec", command], cwd=self.folder, env=NO_OUTER_MAKE)

    def assert_twins(self, script, folder=".", source="rows.c"):
        """The script builds too, so compilers run in the suite."""
        options = {"cwd": self.folder / folder, "env": NO_OUTER_MAKE}
        self.assert_clean(self.shell(script, **options), 2)
        self.write("rows.c", FAULTY)
        result = self.shell(script, **options)
        self.assertEqual((places(result.stderr), result.status), ([f"{source}:5"], 1), result)
        self.assertIn("5 |    int last = row[count - 1];\n", result.stderr)
        self.assertIn("Met 2 times in 2 processes", result.stderr)
        self.assertNotIn("the command failed", result.stderr)
        self.assertRegex(self.reproduce(result).log, r"Invalid read of size 4\n.*rows.c:5")
        return result

    def test_automake_with_libtool(self):
        self.write("configure.ac", CONFIGURE)
        self.write("Makefile.am", AUTOMAKE)
        self.set_up("autoreconf -i; ./configure CFLAGS=-g")
        result = self.assert_twins("make -j2 check")
        self.assertIn("# PASS:  2", result.stdout)

        def alike(text):
            text = re.sub(r"0x\w+|\(cd .*(?=\./\.libs)", "", text)
            return [line.strip() for line in text.splitlines() if line.strip() != "..."]
        readme = (support.SOURCE / "README").read_text()
        shown = re.search(r"    rows.c:5: .*?new.supp", readme, flags=re.S)
        printed = iter(alike(result.stderr))
        for line in alike(shown[0]):
            self.assertIn(line, printed, "the README's summary is not real")

    def test_ctest_from_a_build_folder(self):
        self.write("CMakeLists.txt", CMAKE)
        (self.folder / ".git").mkdir()
        self.set_up("cmake -B build -DCMAKE_BUILD_TYPE=Debug")
        self.assert_twins("cmake --build . && ctest -j2", "build", "../rows.c")
        self.results = self.folder / "build/taintcheck-results"
        (location,) = self.sarif()["results"][0]["locations"]
        self.assertEqual(location["physicalLocation"]["artifactLocation"]["uri"], "rows.c")

    def test_meson(self):
        self.write("meson.build", MESON)
        self.set_up("meson setup build")
        self.assert_twins("meson test -C build")

    def test_a_shell_pipeline(self):
        self.set_up("true")
        self.assert_twins("clang -g -w rows.c test.c -o one && ./one 2>&1 </dev/null | "
                          "env -i ./one 2>/dev/null | cat")

    def test_the_workflow_in_the_docs(self):
        page = (support.SOURCE / "docs" / "ci.md").read_text()
        (command,) = re.findall(r"run: taintcheck (--suite .*)", page)
        self.write("CMakeLists.txt", CMAKE)
        self.set_up("cmake -B build -DCMAKE_BUILD_TYPE=Debug; cmake --build build")
        self.assert_clean(self.taintcheck(*command.split()), 2)
        for path in re.findall(r"taintcheck-results/[\w.]+", page):
            self.assertTrue((self.folder / path).exists(), path)


class Python(Suite):
    COMMAND = [sys.executable, "-S", "-c", "import rows; rows.last()"]
    NOTE = "Set PYTHONMALLOC=malloc to check them"

    def make_extension(self, index):
        self.build(self.write("rows.c", EXTENSION % index), "-shared", "-fpic",
                   f"-I{sysconfig.get_path('include')}", output="rows.so")

    def test_an_extension_is_checked_through_its_interpreter(self):
        check = f"--check={sys.executable}"
        self.make_extension(15)
        self.assert_clean(self.suite(check, *self.COMMAND), 1)
        self.make_extension(16)
        result = self.suite(check, *self.COMMAND, env={"PYTHONMALLOC": "pymalloc"})
        self.assertEqual((places(result.stderr), result.status), (["rows.c:4"], 1), result.stderr)
        self.assertNotIn(self.NOTE, result.stderr)
        self.assertIn("0 bytes after a block of size 16", self.reproduce(result).log)

    def test_an_interpreter_that_was_not_named_is_pointed_out(self):
        self.make_extension(16)
        result = self.suite(*self.COMMAND)
        self.assertIn(f"add --check={os.path.realpath(sys.executable)}\n", result.stderr)
        self.assertEqual(result.status, NOTHING_CHECKED)

    def test_one_note_outside_the_suite(self):
        def notes(*words, allocator=None):
            return self.valgrind(*words, env={"PYTHONMALLOC": allocator}).log.count(self.NOTE)
        self.make_extension(15)
        plain = [sys.executable, "-S", "-c", "import _json"]
        self.assertEqual([notes(*self.COMMAND), notes("-q", *self.COMMAND), notes(*plain),
                          notes("-q", *plain), notes(*self.COMMAND, allocator="malloc"),
                          notes("/bin/true")], [1, 1, 1, 0, 0, 0])
