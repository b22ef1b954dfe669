// expect: Invalid read of size 1
// says: local variable "name"
// says: Its scope ended
// levels: O0
#include "test.h"

#include <string>

int main() {
   const char *text = nullptr;
   {
      std::string name = "north";
      text = static_cast<char *>(hide(name.c_str()));
   }
   return use(*text); /* BAD */
}
