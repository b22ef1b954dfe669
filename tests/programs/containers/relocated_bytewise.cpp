// expect: clean
// levels: O0
// needs: other-owner gcc O0
#include "test.h"

#include <new>
#include <vector>

using Row = std::vector<int>;

// Some libraries move their elements with memcpy, and run no destructor on the old place.
int main() {
   alignas(Row) char places[2][sizeof(Row)];
   Row *row = new (places[0]) Row(1);
   row->reserve(4);
   const int *kept = row->data();
   memcpy(places[1], places[0], sizeof(Row));
   row = std::launder(reinterpret_cast<Row *>(places[1]));
   const int seven = 7;
   row->push_back(seven);
   printf("%d\n", kept[1]);
   row->~Row();
}
