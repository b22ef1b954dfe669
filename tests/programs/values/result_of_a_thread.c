// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a heap allocation
// errors: 1
#include "values.h"

#include <pthread.h>

static void *read_word(void *word) { return *(void **)word; }

int main(void) {
   void *word = unset_block(sizeof word), *result = NULL;
   pthread_t thread;
   REQUIRE(!pthread_create(&thread, NULL, read_word, word) && !pthread_join(thread, &result));
   branch_on((long)result); /* BAD */
   free(word);
}
