// Containers that keep their elements inside themselves, tag their pointers, or store distances.
#include <boost/container/flat_map.hpp>
#include <boost/container/static_vector.hpp>
#include <boost/interprocess/offset_ptr.hpp>
#include <boost/intrusive/set.hpp>
#include <boost/pool/object_pool.hpp>
#include <cstdio>
#include <deque>
#include <sparsehash/sparse_hash_set>
#include <string>
#include <tsl/robin_map.h>
#include <variant>

namespace {

struct Node : boost::intrusive::set_base_hook<boost::intrusive::optimize_size<true>> {
   int key = 0;
   boost::interprocess::offset_ptr<const int> target;
};

bool operator<(const Node &one, const Node &other) { return one.key < other.key; }

long sum_through_distances() {
   static const int global = 3;
   const int local = 5;
   boost::object_pool<Node> pool;
   boost::intrusive::set<Node> tree;
   for (int number = 0; number < 300; number++) {
      Node *node = pool.construct();
      node->key = number * 37 % 301;
      node->target = number % 3 == 0 ? &global : number % 3 == 1 ? &local : &tree.begin()->key;
      tree.insert(*node);
   }
   long sum = 0;
   for (const Node &node : tree)
      sum += *node.target;
   tree.clear();
   return sum;
}

} // namespace

int main() { // NOLINT(bugprone-exception-escape): that would fail the hunt, as it should
   tsl::robin_map<std::string, boost::container::static_vector<short, 9>> lists;
   boost::container::flat_map<int, std::variant<long, std::string>> sorted;
   google::sparse_hash_set<int> seen;
   std::deque<std::string> recent;
   for (int number = 0; number < 900; number++) {
      auto &list = lists[std::string(number % 23, 'a') + std::to_string(number % 7)];
      list.push_back(static_cast<short>(number));
      sorted[number * 11 % 97] = std::to_string(number);
      sorted[number * 13 % 97] = static_cast<long>(list.size());
      seen.insert(number * number % 499);
      recent.insert(recent.begin() + static_cast<long>(recent.size()) / 3, std::to_string(number));
   }
   std::printf("%zu %zu %zu %s %ld\n", lists.size(), sorted.size(), seen.size(), recent[77].c_str(),
               sum_through_distances());
}
