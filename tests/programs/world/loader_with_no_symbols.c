// expect: clean
// needs: unnamed-loader gcc O0
// flags: --trace-children=yes --trace-children-skip=*/sh
// compilers: gcc
// levels: O0
#include "test.h"

#include <dlfcn.h>

int main(int argc, char **argv) {
   if (argc > 1) {
      char *name = strdup("libm.so.6");
      void *library = dlopen(name, RTLD_NOW);
      free(name);
      return !library;
   }
   REQUIRE(system("objcopy -S -R .note.gnu.build-id -R .gnu_debuglink /lib64/ld-linux-x86-64.so.2 "
                  "ld.so") == 0);
   return execl("./ld.so", "ld.so", argv[0], "load", NULL);
}
