"""Reports name unloaded code, say what to do at a dead end, and find debug files."""
import re
import shutil
import socket
import subprocess
import time
import unittest
import urllib.request

import support

PLUGIN = "#include <stdlib.h>\nvoid *make(void) {{ return calloc({size}, 1); }}\n"
HOST = r"""#include "test.h"
#include <dlfcn.h>
static char *from(const char *path) {
   void *plugin = dlopen(path, RTLD_NOW);
   char *block = ((void *(*)(void))dlsym(plugin, "make"))();
   dlclose(plugin);
   return block;
}
int main(int count, char **paths) {
   char *blocks[8];
   for (int index = 1; index < count; index++)
      blocks[index] = from(paths[index]);
   for (int index = 1; index < count; index++)
      free(blocks[index]);
   blocks[count - 2][0] = 1;
   blocks[count - 1][0] = 1;
}
"""
LOCAL = """#include <string.h>
struct row { char name[12]; };
int main(int count, char **words) { struct row row; memset(&row, !words, 12 + count); }
"""


class UnloadedCode(support.Scenario):
    def test_each_plugin_keeps_its_own_names_at_one_address(self):
        host = self.build(self.write("host.c", HOST))
        a, b = (self.build(self.write(f"{name}.c", PLUGIN.format(size=size)), "-shared", "-fpic")
                for name, size in (("a", 3), ("b", 5)))
        sizes = {"a": "3", "b": "5"}
        for order in "ab", "aab", "abab", "abba", "baaa":
            log = self.valgrind("-q", host, *({"a": a, "b": b}[name] for name in order)).log
            self.assertEqual(re.findall(r"size (\d) free'd(?:.*\n)+?.* make \((\w)\.c:2\)", log),
                             [(sizes[name], name) for name in order[-2:]], log)
        self.assertIn("???", self.valgrind("-q", "--keep-debuginfo=no", host, a, b).log)


class DeadEnds(support.Scenario):
    def test_avx512_is_named(self):
        source = self.write("a.c", 'int main(void) { __asm__("vpxord %zmm0, %zmm0, %zmm0"); }')
        self.assertRegex(self.valgrind("-q", self.build(source)).log, "AVX-512.*-march=native")

    def test_a_trap_is_no_unknown_instruction(self):
        ud1 = '__asm__(".byte 0x67, 0x0f, 0xb9, 0")'
        for trap in "__builtin_trap()", ud1:
            source = self.write("a.c", f"int main(void) {{ {trap}; }}")
            self.assertNotIn("Note:", self.valgrind("-q", self.build(source)).log)

    def test_a_report_in_stripped_data_says_so(self):
        source = self.write("a.c", '#include "test.h"\nchar row[9] = "x";\n'
                            "int main(void) { free(hide(row)); }")
        self.assertIn("is stripped", self.valgrind("-q", self.build(source, "-s")).log)


class DebugFiles(support.Scenario):
    def stripped(self):
        """Returns the program, and the folder that has its debug file."""
        program, store = self.build(self.write("a.c", LOCAL)), self.folder / "store"
        store.mkdir()
        support.check(["objcopy", "--only-keep-debug", program, store / "a.debug"])
        support.check(["strip", program])
        return program, store

    def with_server(self, program, port, **settings):
        return self.valgrind("-q", program, env={
            "DEBUGINFOD_URLS": f"http://127.0.0.1:{port}", "no_proxy": "127.0.0.1",
            "DEBUGINFOD_CACHE_PATH": str(self.folder / "cache"), **settings}).log

    def test_a_dwz_file_under_the_extra_path(self):
        programs = [self.build(self.write(f"{name}.c", LOCAL)) for name in "ab"]
        (self.folder / "extra/.dwz").mkdir(parents=True)
        support.check(["dwz", "-m", self.folder / "extra/.dwz/both.debug",
                       "-M", "/usr/lib/debug/.dwz/both.debug", *programs])
        self.assertIn("dwz file", self.valgrind("-q", programs[0]).log)
        log = self.valgrind("-q", f"--extra-debuginfo-path={self.folder}/extra", programs[0]).log
        self.assertIn('local variable "row" of size 12', log)

    @unittest.skipUnless(shutil.which("debuginfod"), "needs debuginfod")
    def test_variables_come_from_a_server(self):
        program, store = self.stripped()
        notes = support.check(["readelf", "-n", program]).stdout
        build_id = re.search(r"Build ID: (\w+)", notes)[1]
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        server = subprocess.Popen(["debuginfod", "-d:memory:", f"-p{port}", "-F", store],
                                  stderr=subprocess.DEVNULL, env={})
        self.addCleanup(server.wait)
        self.addCleanup(server.kill)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(300):
            try:
                direct.open(f"http://127.0.0.1:{port}/buildid/{build_id}/debuginfo").close()
                break
            except OSError:
                time.sleep(0.1)
        self.assertNotIn('"row"', self.valgrind("-q", program).log)
        self.assertIn('local variable "row" of size 12', self.with_server(program, port))

    def test_a_server_that_is_silent_or_down_gets_one_note(self):
        program, _ = self.stripped()
        with socket.create_server(("127.0.0.1", 0)) as silent:
            port = silent.getsockname()[1]
            slow = self.with_server(program, port, DEBUGINFOD_TIMEOUT="1",
                                    DEBUGINFOD_RETRY_LIMIT="0")
        shutil.rmtree(self.folder / "cache")
        for log in slow, self.with_server(program, port):
            self.assertEqual(log.count("servers in DEBUGINFOD_URLS"), 1, log)
