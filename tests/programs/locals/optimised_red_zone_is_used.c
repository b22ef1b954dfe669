// expect: clean
// levels: O2
// Leaf functions keep locals below the stack pointer, and inline assembly does so anywhere.
#include "test.h"

static NOINLINE long in_leaf(long index) {
   volatile long cells[40];
   for (long each = 0; each < 40; each++)
      cells[each] = each;
   return cells[0] + cells[index];
}

static NOINLINE unsigned beside_calls(void) {
   char record[32] = "record";
   unsigned control = 0;
   keep(record);
   __asm__ volatile("stmxcsr -8(%%rsp)\n mov -8(%%rsp), %0" : "=r"(control));
   keep(record);
   return control;
}

int main(void) { printf("%ld %x\n", in_leaf(opaque(3)), beside_calls()); }
