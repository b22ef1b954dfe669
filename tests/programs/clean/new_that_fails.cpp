// expect: clean
#include "test.h"

#include <new>

static int handler_calls;

static void give_up_at_third_call() {
   if (++handler_calls == 3)
      std::set_new_handler(nullptr);
}

template <typename Allocate> static void show_failure(const char *form, Allocate allocate) {
   handler_calls = 0;
   std::set_new_handler(give_up_at_third_call);
   try {
      printf("%s gives %p", form, hide(allocate(opaque(1L << 50))));
   } catch (const std::bad_alloc &) {
      printf("%s throws", form);
   }
   printf(" after %d calls of the handler\n", handler_calls);
}

int main() {
   constexpr std::align_val_t wide{64};
   show_failure("new", [](size_t n) { return operator new(n); });
   show_failure("new[]", [](size_t n) { return operator new[](n); });
   show_failure("aligned", [](size_t n) { return operator new(n, wide); });
   show_failure("aligned[]", [](size_t n) { return operator new[](n, wide); });
   show_failure("nothrow", [](size_t n) { return operator new(n, std::nothrow); });
   show_failure("nothrow[]", [](size_t n) { return operator new[](n, std::nothrow); });
   show_failure("both", [](size_t n) { return operator new(n, wide, std::nothrow); });
   show_failure("both[]", [](size_t n) { return operator new[](n, wide, std::nothrow); });
}
