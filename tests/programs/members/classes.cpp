// expect: clean
// levels: O0
// flags: --sub-objects=yes
#include "test.h"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

namespace {
struct Empty {};

struct Shared {
   char label[8] = {};
   long uses = 0;
};

struct Base : Empty {
   int id = 0;
   char tag[12] = {};
   int numbers[4] = {};
   char flag = 0;
};

struct Other {
   virtual ~Other() = default;
   short codes[4] = {};
   long mark = 0;
};

struct Derived : Other, virtual Shared, Base {
   std::string text = "short";
   char name[24] = {};
   int values[40] = {};
   long total = 0;
   std::string words[3];
   std::array<int, 4> row{};
   int after[4] = {};
   long last = 0;
};
} // namespace

int main() {
   std::vector<Derived> all(3);
   Derived copy = all[1];
   all[2] = copy;
   all.push_back(copy);
   for (Derived &one : all) {
      Base *base = &one;
      use(static_cast<Derived *>(base)->values[opaque(39)] + base->numbers[opaque(3)]);
      std::reverse(one.name, one.name + 24);
      std::sort(std::begin(one.values), std::end(one.values));
      std::reverse(one.words, one.words + 3);
      std::reverse(one.row.begin(), one.row.end());
      for (std::string &word : one.words)
         word = one.text + " and now too long to be kept inline";
   }
}
