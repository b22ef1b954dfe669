// expect: clean
// needs: stack-copy gcc O0
// needs: restored-frame gcc O0
#include "test.h"

#include <setjmp.h>

static char *base, *low, *saved;
static size_t length;
static jmp_buf resume_point;
static int resumptions;

static NOINLINE void save(void) {
   long top = 0;
   low = hide(&top);
   length = base - low;
   saved = memcpy(malloc(length), low, length);
}

static NOINLINE void restore(void) {
   memcpy(low, saved, length);
   longjmp(resume_point, 1);
}

static NOINLINE void work(void) {
   int counts[4] = {1, 2, 3, 4};
   int *volatile pointer = counts;
   if (!setjmp(resume_point))
      save();
   printf("%d\n", pointer[resumptions]);
}

static NOINLINE void restore_from_below(void) {
   char room[4096];
   keep(room);
   restore();
   keep(room);
}

int main(void) {
   long bottom = 0;
   base = hide(&bottom);
   work();
   if (++resumptions < 3)
      restore_from_below();
   free(saved);
}
