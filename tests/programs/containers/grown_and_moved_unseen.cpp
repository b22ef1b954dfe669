// expect: clean
// levels: O0
// needs: container-changed gcc O0
#include "test.h"

#include <sstream>
#include <string>
#include <vector>

int main() {
   std::vector<int> numbers(1);
   numbers.reserve(8);
   const int *first = numbers.data(), *past = numbers.data() + 1;
   const int seven = 7;
   numbers.push_back(seven);
   use(*past);
   std::vector<int> other = std::move(numbers);
   other.push_back(seven);
   use(first[2]);

   std::string line;
   line.reserve(100);
   const char *text = static_cast<char *>(hide(line.c_str()));
   std::istringstream in("a line that the library reads");
   std::getline(in, line);
   if (text == line.c_str())
      printf("%s %c\n", text, '0' + line[line.size()]);

   // The vector keeps the iterator as its end, and builds the next elements through it.
   other.erase(other.begin() + 1, other.end());
   other.resize(5, seven);
   printf("%d\n", first[4]);
}
