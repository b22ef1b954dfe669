// expect: clean
// linkings: static static-pie
/* ld.so has string functions of its own. */
#include "test.h"

#include <dlfcn.h>

int main(void) {
   const char *names[] = {"libm.so.6", "libresolv.so.2", "$ORIGIN/absent.so", "/no/such/lib.so",
                          "x"};
   for (int i = 0; i < 5; i++) {
      char *name = strdup(names[i]), *symbol = strdup("cos");
      void *library = dlopen(name, RTLD_NOW);
      REQUIRE((library != NULL) == (i < 2));
      if (library) {
         REQUIRE((dlsym(library, symbol) != NULL) == (i == 0));
         dlclose(library);
      } else {
         REQUIRE(strstr(dlerror(), "cannot open"));
      }
      free(name);
      free(symbol);
   }
}
