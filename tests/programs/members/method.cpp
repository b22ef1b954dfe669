// expect: Invalid write of size 4
// levels: O0
// flags: --sub-objects=yes
// says: 0 bytes after member "items" of size 16 in class Stack
// says: It lands 0 bytes inside member "limit"
#include "test.h"

class Stack {
   int count = 0;
   int items[4] = {};
   int limit = 5;

 public:
   void push(int item) {
      if (count < limit)
         items[count++] = item; /* BAD */
   }
};

struct Named {
   long id = 0;
};

struct NamedStack : Named, Stack {};

int main() {
   NamedStack stack;
   for (int i = 0; i < 5; i++)
      stack.push(i);
}
