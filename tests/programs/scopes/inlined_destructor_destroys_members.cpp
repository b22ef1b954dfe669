// The empty member has the temporary's address, and is destroyed before one that is still in use.
// expect: clean
// levels: O0
#include "test.h"

struct Watcher {
   const long *watched;
   ~Watcher() { use(*watched); }
};

struct Nothing {
   ~Nothing() { keep(this); }
};

struct Holder {
   Watcher watcher{&count};
   [[no_unique_address]] Nothing nothing;
   long count = 1;
   __attribute__((always_inline)) ~Holder() { keep(&count); }
};

static NOINLINE void look_at(const Holder &holder) { keep(&holder); }

int main() { look_at(Holder()); }
