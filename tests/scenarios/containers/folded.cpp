// Correct code whose accessors a linker can fold into one function.
#include <array>
#include <cstdio>

struct Own {
   int &operator[](unsigned long index) { return numbers[index]; }
   int numbers[16];
};

struct All {
   std::array<int, 2> few;
   std::array<int, 8> more;
   Own most;
   long last;
};

int main(int count, char ** /*arguments*/) {
   All all{};
   all.few[count] = all.more[count + 5] = all.most[count + 12] = 1;
   printf("%d\n", all.few[1] + all.more[6] + all.most[13]);
}
