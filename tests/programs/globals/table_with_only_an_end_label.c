// Free Pascal lays out its resource strings so, and walks them from the first.
// expect: clean
// levels: O0
#include "test.h"

extern long first_entry[], end_of_entries[];

#define ENTRY(name)                                                                                \
   ".globl " name "\n.type " name ", @object\n.size " name ", 16\n" name ": .quad 1, 2\n"
__asm__(".pushsection .data\n.p2align 4\n" ENTRY("first_entry") ENTRY("second_entry")
           ENTRY("third_entry") ".globl end_of_entries\n.type end_of_entries, @object\n"
                                "end_of_entries: .quad 0\n.popsection");

int main(void) {
   long sum = 0;
   for (long *entry = first_entry; entry != end_of_entries; entry += 2)
      sum += entry[1];
   REQUIRE(sum == 6);
}
