/* One fault for each kind of area, in functions whose names sort among the C library's. */
#include "test.h"

#include <dirent.h>

static char table[24];

NOINLINE void bad_heap(void) { ((volatile char *)hide(malloc(5)))[opaque(5)] = 0; }
NOINLINE void global_fault(void) { use(((volatile char *)hide(table))[opaque(24)]); }

NOINLINE void zap_local(void) {
   char name[24];
   use(((volatile char *)hide(name))[opaque(512)]);
}

NOINLINE void string_fault(void) { keep(strcpy(hide(malloc(3)), hide("four"))); }

NOINLINE void use_closed_folder(void) {
   DIR *folder = opendir(".");
   closedir(hide(folder));
   use(*(volatile char *)hide(folder));
}

int start(void) {
   bad_heap();
   global_fault();
   zap_local();
   string_fault();
   use_closed_folder();
   return use(0);
}
