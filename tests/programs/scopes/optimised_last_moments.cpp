// expect: clean
// levels: O1 O2 O3
// Clean-ups, a load that is folded into the next statement, and an inlined function's result all
// use a variable's memory where DWARF has left its block.
#include "test.h"

#include <string>

static long total;

static NOINLINE void look(const char *text) { total += (long)strlen(text); }
static NOINLINE void wipe(char (*text)[16]) { look(*text); }
static NOINLINE void restore(bool *was_set) { total += *static_cast<bool *>(hide(was_set)); }

struct Inlined {
   const char *text;
   ~Inlined() { look(text); }
};

struct Called {
   const char *text;
   NOINLINE ~Called() { look(text); }
};

struct Text {
   char bytes[48];
};

static inline __attribute__((always_inline)) Text made() {
   Text text;
   keep(strcpy(text.bytes, "made"));
   return text;
}

static NOINLINE long folded(long more) {
   long value = 0;
   {
      long cells[4] = {1, 2, 3, 4};
      value = static_cast<long *>(hide(cells))[2];
   }
   return value + more;
}

static NOINLINE void restored() {
   {
      bool was_set __attribute__((cleanup(restore))) = true;
      use(static_cast<bool *>(hide(&was_set))[0]);
   }
   use(0);
}

int main() {
   {
      char name[16] __attribute__((cleanup(wipe))) = "name";
      Inlined first{static_cast<char *>(hide(name))};
      Called second{static_cast<char *>(hide(name))};
   }
   restored();
   look(made().bytes);
   const std::string &kept = std::string(opaque(3), 'x') + "y";
   look(kept.c_str());
   printf("%ld\n", total + folded(opaque(1)));
}
