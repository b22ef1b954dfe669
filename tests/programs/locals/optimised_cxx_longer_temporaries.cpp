// expect: clean
// levels: O1 O2
// In each function a longer temporary can share the array's place.
#include "test.h"

#include <string>

struct Made {
   char bytes[32];
   NOINLINE Made() { memset(bytes, 1, opaque(sizeof bytes)); }
};

static NOINLINE std::string returned() { return std::string(opaque(15), 'x'); }
static NOINLINE void look(const std::string &text) { use((long)strlen(text.c_str())); }
static NOINLINE void look(const Made &made) { use(made.bytes[opaque(31)]); }

#define BESIDE_AN_ARRAY(temporary)                                                                 \
   []() NOINLINE {                                                                                 \
      look(temporary);                                                                             \
      char array[26];                                                                              \
      keep(array);                                                                                 \
   }()

// Its frame is realigned, so the analysis sees no uses in it.
static NOINLINE void beside_aligned_array() {
   look(Made());
   char array[26];
   alignas(64) char aligned[64];
   keep(array);
   keep(aligned);
}

int main() {
   beside_aligned_array();
   BESIDE_AN_ARRAY(returned());
   BESIDE_AN_ARRAY(Made());
   BESIDE_AN_ARRAY(std::string(static_cast<char *>(hide("fifteen letters"))));
}
