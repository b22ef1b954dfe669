// A fault deep inside the standard library's templates.
#include <algorithm>
#include <map>
#include <string>
#include <vector>

using Table = std::map<std::string, std::vector<std::string>>;

template <typename Key, typename Container> static bool has(const Container &table, Key key) {
   return table.find(key) != table.end(); // lookup
}

int main() {
   auto *table = new Table{{"one", {}}};
   Table *volatile kept = table;
   delete table;
   return has<std::string>(*kept, "one") && false; // NOLINT(clang-analyzer-cplusplus.NewDelete)
}
