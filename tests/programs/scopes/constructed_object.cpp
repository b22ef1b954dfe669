// expect: Invalid read of size 8
// says: local variable "meter"
// says: Its scope ended
// levels: O0
// Clang takes the address before the block starts in DWARF, and keeps it in a spill slot.
#include "test.h"

struct Meter {
   long reading = 5;
   NOINLINE Meter() { keep(this); }
   NOINLINE ~Meter() { keep(this); }
};

static const Meter *volatile watched;
static NOINLINE void watch(const Meter *meter) { watched = static_cast<Meter *>(hide(meter)); }

int main() {
   {
      Meter meter;
      watch(&meter);
   }
   return use(watched->reading); /* BAD */
}
