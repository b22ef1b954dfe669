// expect: clean
// says: [1-9][\d,]* traces made
// flags: --stats=yes
#include "hot.h"

#include <sys/mman.h>

long answer(void);
__asm__(".pushsection .text\n .p2align 4\n answer: mov $1, %eax\n ret\n .popsection");

static NOINLINE long sum_of_answers(void) {
   long sum = 0;
   for (long round = 0; round < ROUNDS; round++)
      sum += answer();
   return sum;
}

int main(void) {
   printf("%ld\n", sum_of_answers());
   char *code = hide(answer), *page = (char *)((uintptr_t)code & -4096UL);
   mprotect(page, 4096, PROT_READ | PROT_WRITE | PROT_EXEC);
   code[1] = 7;
   printf("%ld\n", sum_of_answers());
}
