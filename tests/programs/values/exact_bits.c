// expect: clean
#include "values.h"

#include <valgrind/memcheck.h>

/* A word whose bits under `unset` are not set. */
static NOINLINE unsigned long word_of(unsigned long value, unsigned long unset) {
   (void)VALGRIND_SET_VBITS(&value, &unset, sizeof value);
   return value;
}

static NOINLINE void expect_unset(unsigned long value, unsigned long expected) {
   unsigned long found = expected;
   (void)VALGRIND_GET_VBITS(&value, &found, sizeof value);
   REQUIRE(found == expected);
}

int main(void) {
   unsigned long word = word_of(0x100, 0xF), cleared = word, doubled = word;
   expect_unset(word & opaque(0x3), 0x3);
   expect_unset(word | opaque(0x3), 0xC);
   expect_unset(word << opaque(8), 0xF00);
   expect_unset(word + opaque(0x1000), 0xF);
   expect_unset(word + opaque(1), 0x1F);
   expect_unset(word == (unsigned long)opaque(0), 0);
   __asm__("add %0, %0" : "+r"(doubled));
   expect_unset(doubled, 0x1E);
   __asm__("movq %0, %%xmm1; pxor %%xmm1, %%xmm1; movq %%xmm1, %0" : "+r"(cleared)::"xmm1");
   expect_unset(cleared, 0);

   unsigned long flags = 0;
   __asm__("cmpl $0x7FFFFFFF, %k1; lahf" : "+a"(flags) : "r"(word_of(1, 0x38CBA0DF)));
   expect_unset(flags & 0x400, 0x400); /* the parity */
}
