"""Surroundings that a single source cannot set up: namespaces, libraries, a stripped loader."""
import support

PLUGIN = "int overrun(int at) { int own[4] = {0}, next[4] = {0}; return own[at] + next[0]; }\n"
NAMESPACE = """#include "test.h"
#include <dlfcn.h>
#include <sched.h>
#include <sys/wait.h>
int main(void) {
   if (unshare(CLONE_NEWUSER | CLONE_NEWPID))
      return 77;
   int (*overrun)(int) = dlsym(dlopen("./plugin.so", RTLD_NOW), "overrun");
   if (fork() == 0) {
      printf("%d\\n", getpid());
      return use(overrun(4));
   }
   REQUIRE(wait(NULL) > 0);
}
"""
LOADS = """#include "test.h"
#include <dlfcn.h>
int main(int argc, char **argv) {
   for (int length = 0; length < 70; length++) {
      char *path = calloc(1, length + sizeof "./plugin.so");
      path[0] = '.';
      strcpy((char *)memset(path + 1, '/', length + 1) + length + 1, "plugin.so");
      void *plugin = dlopen(path, RTLD_NOW);
      REQUIRE(dlsym(plugin, strdup("overrun")) && dlopen(strdup("libm.so.6"), RTLD_LAZY));
      dlclose(plugin);
      free(path);
      if (argc > 1)
         dlopen(path, RTLD_NOW);
   }
}
"""
LOADER = "/lib64/ld-linux-x86-64.so.2"


class World(support.Scenario):
    def setUp(self):
        super().setUp()
        self.build(self.write("plugin.c", PLUGIN), "-shared", "-fPIC", output="plugin.so")

    def test_the_programs_own_child_is_the_first_of_a_new_namespace(self):
        result = self.valgrind("-q", self.build(self.write("namespace.c", NAMESPACE)))
        if result.status == 77:
            self.skipTest("this system allows no user namespaces")
        self.assertEqual((result.status, result.stdout), (0, "1\n"))
        self.assertIn('0 bytes after local variable "own"', result.log)

    def test_a_loader_with_no_debug_file_is_not_reported_but_stale_names_are(self):
        loader = self.folder / "ld.so"
        support.check(["objcopy", "-R", ".note.gnu.build-id", "-R", ".gnu_debuglink", "-S", LOADER,
                       loader])
        program = self.build(self.write("loads.c", LOADS), f"-Wl,--dynamic-linker={loader}")
        result = self.valgrind("-q", program)
        self.assertEqual((result.status, result.log), (0, ""))
        self.assertRegex(self.valgrind("-q", program, "stale").log, r"(?s)Invalid read.*free'd")
