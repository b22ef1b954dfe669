// expect: clean
// cflags: -std=c++20
// Clang's DWARF puts the coroutine's whole state in the frame, on top of a temporary.
#include "test.h"

#include <coroutine>

struct Task {
   struct promise_type {
      Task get_return_object() {
         return {std::coroutine_handle<promise_type>::from_promise(*this)};
      }
      static std::suspend_always initial_suspend() { return {}; }
      static std::suspend_always final_suspend() noexcept { return {}; }
      void return_void() {}
      void unhandled_exception() {}
   };
   std::coroutine_handle<promise_type> handle;
};

struct Row {
   long cells[12];
   NOINLINE Row() { memset(cells, 1, sizeof cells); }
};

static Task work() {
   int kept = 1;
   keep(Row().cells);
   co_await std::suspend_always();
   use(Row().cells[opaque(11)] + kept);
}

int main() {
   Task task = work();
   while (!task.handle.done())
      task.handle.resume();
   task.handle.destroy();
}
