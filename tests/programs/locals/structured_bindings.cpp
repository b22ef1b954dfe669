// expect: clean
#include "test.h"

struct Triple {
   long first, second, third;
};

struct Flagged {
   long flag : 3;
   char name[24], note[24];
};

template <typename Type> NOINLINE Type make() {
   Type made;
   memset(hide(&made), 0, sizeof made);
   return made;
}

static NOINLINE long alone() {
   auto [first, second, third] = make<Triple>();
   keep(&second);
   return first + third;
}

static NOINLINE long among_others() {
   char before[40];
   keep(before);
   auto [first, second, third] = make<Triple>();
   keep(&second);

   alignas(32) char after[8];
   keep(after);
   return first + third;
}

static NOINLINE long sharing_memory() {
   {
      char earlier[8];
      keep(earlier);
   }
   auto [flag, name, note] = make<Flagged>();
   keep(name);
   keep(note);
   return flag;
}

int main() { return (int)(alone() + among_others() + sharing_memory()); }
