// expect: clean
// GCC knows that the loop's pointer ends at the next variable, and passes it on as that one.
#include "test.h"

int main(void) {
   char text[4] = "abc", *copy = NULL, *original = text;
   int ends[2];
   for (size_t index = 0; index < sizeof original; index++)
      ((volatile char *)&copy)[index] = ((char *)&original)[index];
   REQUIRE(pipe(ends) == 0 && write(ends[1], &original, sizeof original) > 0);
   puts(copy);
}
