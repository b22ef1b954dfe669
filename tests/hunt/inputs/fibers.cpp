// Fibers that share their locals, throw, and are destroyed half way.
#include <boost/context/fiber.hpp>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>

using boost::context::fiber;

static fiber count_into(const std::string *&latest, int first) {
   return fiber([&latest, first](fiber &&caller) {
      for (int number = first; number < first + 100; number++) {
         std::string text = std::to_string(number);
         try {
            throw std::runtime_error(text + text);
         } catch (const std::exception &error) {
            text = error.what();
         }
         latest = &text;
         caller = std::move(caller).resume();
      }
      return std::move(caller);
   });
}

int main() {
   const std::string *latest = nullptr;
   std::vector<fiber> fibers(20);
   size_t total = 0;
   for (int step = 0; step < 500; step++) {
      fiber &next = fibers[step % fibers.size()];
      next = (next ? std::move(next) : count_into(latest, step)).resume();
      total += latest->size();
   }
   std::printf("%zu\n", total);
}
