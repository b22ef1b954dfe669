// expect: clean
#include "test.h"

#include <algorithm>
#include <deque>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

struct alignas(128) Wide {
   long value;
};

static NOINLINE void descend(int depth) {
   std::string note(40 + depth, 'x');
   if (depth == 0)
      throw std::runtime_error(note);
   descend(depth - 1);
   keep(note.data());
}

int main() {
   std::map<std::string, std::vector<Wide>> groups;
   std::deque<std::shared_ptr<int>> queue;
   for (int i = 0; i < 2000; i++) {
      groups[std::to_string(i % 37)].push_back({i});
      queue.push_front(std::make_shared<int>(i * 7919 % 1000));
   }
   std::sort(queue.begin(), queue.end(), [](auto &a, auto &b) { return *a < *b; });
   try {
      descend(20);
   } catch (const std::exception &error) {
      printf("%s %ld %d\n", error.what(), groups["5"].back().value, *queue[1234]);
   }
}
