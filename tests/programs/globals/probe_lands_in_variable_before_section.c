// expect: clean
// linkings: none
// The first access through the section's address reads the last word of the variable before it.
#include "test.h"

typedef struct {
   long id, magic;
} Entry;

__attribute__((used)) static long last_of_data[2] = {1, 2};
__attribute__((section(".tests"), used, aligned(1))) static Entry first = {1, 7}, second = {2, 7};

int main(void) {
   const volatile Entry *entry = hide(&first < &second ? &first : &second);
   while (entry[-1].magic == 7)
      entry--;
   printf("%ld\n", entry[0].id + entry[1].id);
}
