/* Built without optimisation: a shop's orders, in the standard library's containers, strings, smart
   pointers and algorithms. */
#include <algorithm>
#include <cstdio>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <numeric>
#include <random>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

namespace {

constexpr int PRODUCTS = 2000, CUSTOMERS = 500, DAYS = 70, ORDERS_PER_DAY = 2000;

struct Product {
   std::string name;
   long price;
};

struct Line {
   std::shared_ptr<const Product> product;
   int count;
};

struct Order {
   std::string customer;
   std::vector<Line> lines;

   long total() const {
      return std::accumulate(lines.begin(), lines.end(), 0L, [](long sum, const Line &line) {
         return sum + line.count * line.product->price;
      });
   }
};

using Catalogue = std::vector<std::shared_ptr<const Product>>;

int random_below(int limit) {
   static std::minstd_rand generator; // NOLINT(cert-msc32-c,cert-msc51-cpp): the same on each run
   return static_cast<int>(generator() % limit);
}

std::unique_ptr<Order> random_order(const Catalogue &catalogue) {
   auto order = std::make_unique<Order>();
   order->customer = "customer number " + std::to_string(random_below(CUSTOMERS));
   for (int left = 1 + random_below(5); left > 0; left--)
      order->lines.push_back({catalogue[random_below(PRODUCTS)], 1 + random_below(9)});
   return order;
}

} // namespace

int main() {
   Catalogue catalogue;
   std::generate_n(std::back_inserter(catalogue), PRODUCTS, [&] {
      return std::make_shared<Product>(
         Product{"item " + std::to_string(catalogue.size()), 1 + random_below(999)});
   });
   std::map<std::string, long> spent;
   std::unordered_map<std::string, int> sold;
   std::set<long> largest_orders;
   for (int day = 0; day < DAYS; day++) {
      std::deque<std::unique_ptr<Order>> queue;
      while (queue.size() < ORDERS_PER_DAY)
         queue.push_back(random_order(catalogue));
      std::vector<long> totals;
      for (; !queue.empty(); queue.pop_front()) {
         const Order &order = *queue.front();
         totals.push_back(order.total());
         spent[order.customer] += totals.back();
         for (const Line &line : order.lines)
            sold[line.product->name] += line.count;
      }
      std::sort(totals.begin(), totals.end(), std::greater<>());
      largest_orders.insert(totals.begin(), totals.begin() + 100);
   }
   auto best = std::max_element(spent.begin(), spent.end(), [](const auto &one, const auto &other) {
      return one.second < other.second;
   });
   std::printf("%s %ld %d %zu\n", best->first.c_str(), best->second, sold.at("item 7"),
               largest_orders.size());
}
