// What earlier calls have left in an array does not make it a collector's starting point.
// expect: Invalid read of size 8
// levels: O0
// says: 0 bytes after local variable "words" of size 2,?000
#include "test.h"

static NOINLINE void read_past(void) {
   long words[250];
   volatile long *word = hide(words);
   *word = 0;
   use(word[250]); /* BAD */
}

int main(void) { read_past(); }
