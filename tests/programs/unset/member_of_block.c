// expect: Use of uninitialised value of size 8
// says: Uninitialised value was created by a heap allocation\n.*malloc.*\n.*member_of_block.c:12
// errors: 1
// status: 139
#include "test.h"

struct job {
   long id;
   int *result;
};
int main(void) {
   struct job *job = hide(malloc(sizeof *job));
   job->id = 1;
   job->result[2] = 1; /* BAD */
}
