// expect: clean
#include "test.h"

static void touch(uintptr_t address) { *(volatile char *)opaque((long)address) = 1; }

/* Each expression uses `a` and names a byte of `b`. */
int main(void) {
   uintptr_t a = (uintptr_t)hide(malloc(64)), b = (uintptr_t)hide(malloc(4000));
   touch(a + opaque((long)(b - a)));
   touch(opaque((long)(a + b)) - a);
   touch(opaque((long)(a ^ b)) ^ a);
   touch(b + (opaque((long)a) & 63));
   touch(b + opaque((long)a) % 61);
   touch(b + (unsigned char)opaque((long)a));
   touch(a + opaque((long)(b - a) / 16) * 16);
   touch(b + (opaque((long)(a + 40)) - a));
   touch(opaque((long)(b << 16)) >> 16);
   touch(opaque((long)(b | 1UL << 62)) & ((1UL << 48) - 1));
   touch(opaque((long)(b >> 32)) << 32 | (uint32_t)opaque((long)b));
   uintptr_t take_b = opaque(-1);
   touch((a & ~take_b) | (b & take_b));
   touch(a ^ ((a ^ b) & take_b));
   touch(a + ((b - a) & take_b));
   touch((uintptr_t)(double)opaque((long)b));
}
