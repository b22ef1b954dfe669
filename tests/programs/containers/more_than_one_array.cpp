// expect: clean
// levels: O0
// needs: beside-array gcc O0
#include "test.h"

#include <array>
#include <memory>
#include <numeric>
#include <string_view>
#include <vector>

using Row = std::array<float, 3>;

static float sum_of_flat(const float *first, int rows) {
   float sum = std::accumulate(first, first + 3L * rows, 0.0F);
   std::vector<float> copy(3L * rows);
   memcpy(copy.data(), first, rows * sizeof(Row));
   return sum;
}

struct Mesh {
   int count;
   Row corners[4];
   std::array<Row, 2> box;
};

struct Slot {
   std::array<char, 16> storage;
   bool is_used;
   Slot *next;
};

struct Packet {
   long references;
   std::array<char, 16> payload;
   long length;
};

struct Open {
   long length;
   std::array<char, 1> tail;
};

int main() {
   static Mesh global;
   Mesh local{};
   auto boxed = std::make_unique<Mesh>();
   std::vector<Row> points(5);
   auto many = std::make_unique<Row[]>(3);
   printf("%g\n", sum_of_flat(&global.corners[1][0], 3) + sum_of_flat(local.corners[0].begin(), 4) +
                     sum_of_flat(&local.box[0][0], 2) + sum_of_flat(&boxed->box[0][0], 2) +
                     sum_of_flat(&points[1][0], 4) + sum_of_flat(many[0].begin(), 3));

   std::vector<Mesh> meshes(2);
   std::vector<char> bytes(3 * sizeof(Row));
   printf("%g\n", sum_of_flat(&boxed->corners[0][0], 4) + sum_of_flat(&meshes[1].corners[2][0], 2) +
                     sum_of_flat(reinterpret_cast<Row *>(bytes.data())->begin(), 3));

   Slot slot{};
   auto *same = reinterpret_cast<Slot *>(slot.storage.begin());
   same->is_used = true;
   same->next = same;

   Packet packet{};
   auto *found = reinterpret_cast<Packet *>(&packet.payload[0] - offsetof(Packet, payload));
   found->references++;
   found->length++;

   auto *open = static_cast<Open *>(calloc(1, sizeof(Open) + 20));
   memcpy(&open->tail[0], "a flexible member", opaque(18));
   free(open);

   std::string_view start("a view of a longer text", 6);
   printf("%s %s\n", &start[2], start.end());
}
