// Loops that do little but call a container's accessors. The argument names one.
#include <array>
#include <cstdio>
#include <cstring>
#include <map>
#include <queue>
#include <string>
#include <vector>

static long matrix() {
   const size_t side = 200;
   const std::vector<std::vector<long>> factor(side, std::vector<long>(side, 1));
   auto product = factor;
   for (size_t row = 0; row < side; row++)
      for (size_t column = 0; column < side; column++)
         for (size_t step = 0; step < side; step++)
            product[row][column] += factor[row][step] * factor[step][column];
   return product[3][3];
}

static long stack() {
   long sum = 0;
   for (int round = 0; round < 40; round++) {
      std::vector<int> pile;
      while (pile.size() < 30000)
         pile.push_back(round + 1);
      for (; !pile.empty(); pile.pop_back())
         sum += pile.back();
   }
   return sum;
}

static long queue() {
   long sum = 0;
   std::queue<int> waiting;
   for (int count = 0; count < 2000000; count++) {
      waiting.push(count);
      sum += waiting.front();
      waiting.pop();
   }
   return sum;
}

static long short_strings() {
   long sum = 0;
   for (int count = 0; count < 1500000; count++) {
      std::string word = "abc";
      word += static_cast<char>('a' + count % 20);
      sum += static_cast<long>(strlen(word.c_str())) + word[1];
   }
   return sum;
}

static long points() {
   long sum = 0;
   const std::vector<std::array<int, 3>> all(100000, {1, 2, 3});
   for (int round = 0; round < 40; round++)
      for (const auto &point : all)
         sum += point[0] + point[1] + point[2];
   return sum;
}

static long many_vectors() {
   long sum = 0;
   const std::vector<std::vector<int>> edges(200000, std::vector<int>(3, 1));
   for (int round = 0; round < 4; round++)
      for (const auto &neighbours : edges)
         for (int neighbour : neighbours)
            sum += neighbour;
   return sum;
}

int main(int count, char **arguments) {
   const std::map<std::string, long (*)()> kernels = {
      {"matrix", matrix}, {"stack", stack},
      {"queue", queue},   {"short-strings", short_strings},
      {"points", points}, {"many-vectors", many_vectors}};
   printf("%ld\n", kernels.at(arguments[count - 1])());
}
