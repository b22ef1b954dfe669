// expect: clean
// cflags: -fno-builtin
/* As a collector's write barrier does. The call that faulted then runs again. */
#include "test.h"

#include <signal.h>
#include <sys/mman.h>

enum { PAGE = 4096 };
static char *pages;
static volatile int faults;

static void repair(int number) {
   (void)number;
   faults++;
   mprotect(pages + PAGE, PAGE, PROT_READ | PROT_WRITE); // NOLINT(bugprone-signal-handler)
}

static char *across_protected_page(const char *text, int protection) {
   char *start = strcpy(pages + PAGE - 8, text);
   mprotect(pages + PAGE, PAGE, protection);
   return start;
}

int main(void) {
   pages = mmap(NULL, 2 * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   signal(SIGSEGV, repair);
   char *text = across_protected_page("0123456789abcdef", PROT_READ);
   REQUIRE(strcmp(memmove(text, text + 1, 16), "123456789abcdef") == 0);
   REQUIRE(strcmp(strcat(across_protected_page("one", PROT_READ), ", two, 3"), "one, two, 3") == 0);
   REQUIRE(strcasecmp(across_protected_page("0123456789a", PROT_NONE), "0123456789A") == 0);
   REQUIRE(faults == 3);
}
