// expect: clean
// levels: O2
// flags: --leak-check=full
/* Linux 6.13 can make pages fault without a change of mapping. Older kernels refuse the call. */
#include "test.h"

#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>

enum { PAGE = 4096, INSTALL_GUARD = 102 };

static sigjmp_buf recovery;
static char *volatile live_at_exit;

static void recover(int number) { siglongjmp(recovery, number); }

static void touch_guard(volatile char *page) {
   if (madvise((char *)page, PAGE, INSTALL_GUARD) == 0 && !sigsetjmp(recovery, 1)) {
      *page = 1;
      REQUIRE(!"a fault");
   }
}

int main(void) {
   REQUIRE(sigaction(SIGSEGV, &(struct sigaction){.sa_handler = recover}, NULL) == 0);
   touch_guard(mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
   live_at_exit = aligned_alloc(PAGE, 2UL * PAGE);
   touch_guard(live_at_exit + PAGE);
}
