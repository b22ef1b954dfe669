// One fault for each function; the argument names the one to run. The comment before each has the
// first line of its report, and a pattern for what follows the stack.
#include "test.h"

#include <algorithm>
#include <array>
#include <deque>
#include <fcntl.h>
#include <iostream>
#include <map>
#include <memory>
#include <queue>
#include <sstream>
#include <stack>
#include <string>
#include <string_view>
#include <vector>
#if __cplusplus >= 202002L
#include <span>
#endif

static std::map<std::string, void (*)()> &faults() {
   static std::map<std::string, void (*)()> all;
   return all;
}

#define FAULT(name)                                                                                \
   static void name();                                                                             \
   static const bool name##_is_listed = (faults()[#name] = (name));                                \
   static void name()

static std::vector<int> three_of_eight() {
   std::vector<int> numbers;
   numbers.reserve(8);
   numbers.assign({1, 2, 3});
   return numbers;
}

static const char *const long_text = "a text that is too long to lie within its string";

// Invalid read of size 4
// is 0 bytes after the elements of std::vector<int> "numbers", which has size 3 and capacity 8
FAULT(index_at_size) {
   auto numbers = three_of_eight();
   use(numbers[numbers.size()]);
}

// Invalid write of size 4
// 0 bytes after a block of size 12 alloc'd.*came from std::vector<int> "full", which has size 3
FAULT(index_beyond_capacity) {
   std::vector<int> full(3);
   full[opaque(3)] = 1;
}

// Invalid read of size 4
// 0 bytes after the elements of .* size 0 and capacity 8.*It is 0 bytes inside a block of size 32
FAULT(front_of_empty) {
   auto numbers = three_of_eight();
   numbers.clear();
   use(numbers.front());
}

// Invalid read of size 4
// 0 bytes after the elements
FAULT(end_followed) {
   const auto numbers = three_of_eight();
   use(*std::find(numbers.begin(), numbers.end(), 7));
}

// Invalid read of size 4
// size 2 and
FAULT(reference_across_pop_back) {
   auto numbers = three_of_eight();
   int &last = numbers.back();
   numbers.pop_back();
   use(last);
}

// Invalid write of size 4
// 4 bytes after the elements of .* size 0 and
FAULT(reference_across_clear) {
   auto numbers = three_of_eight();
   int &middle = numbers.at(1);
   numbers.clear();
   middle = 5;
}

// Invalid read of size 4
// size 1 and
FAULT(pointer_across_erase_of_range) {
   auto numbers = three_of_eight();
   const int *all = numbers.data();
   numbers.erase(numbers.begin() + 1, numbers.end());
   numbers.push_back(4);
   numbers.resize(1);
   use(all[1]);
}

// Invalid read of size 4
// "other", which has size 2 and
FAULT(reference_across_move_and_pop_back) {
   auto numbers = three_of_eight();
   int &last = numbers[2];
   std::vector<int> other = std::move(numbers);
   other.pop_back();
   use(last);
}

// Invalid read of size 4
// 0 bytes after the elements
FAULT(loop_that_erases) {
   auto numbers = three_of_eight();
   for (int number : numbers)
      if (number == 1)
         numbers.erase(numbers.begin());
}

// Invalid read of size 4
// 0 bytes after the elements
FAULT(reverse_iterator_across_pop_back) {
   auto numbers = three_of_eight();
   auto last = numbers.rbegin();
   numbers.pop_back();
   use(*last);
}

// Invalid write of size \d+
// 0 bytes after the elements
FAULT(copy_into_reserved) {
   std::vector<int> from(4), to;
   to.reserve(4);
   std::copy(from.begin(), from.end(), to.begin());
}

// Invalid write of size \d+
// 0 bytes after the elements of .* size 3 and
FAULT(memcpy_across_size) {
   auto numbers = three_of_eight();
   memcpy(numbers.data(), long_text, opaque(24));
}

// Syscall param read\(buf\) points to unaddressable byte\(s\)
// 0 bytes after the elements of std::vector<char> "buffer", which has size 0 and capacity 64
FAULT(read_into_reserved) {
   std::vector<char> buffer;
   buffer.reserve(64);
   use(read(open("/dev/zero", O_RDONLY), buffer.data(), 64));
}

// Invalid read of size 4
// "numbers"
FAULT(element_given_to_another_vector) {
   auto numbers = three_of_eight();
   std::vector<int> other;
   other.push_back(numbers[opaque(4)]);
}

// Invalid read of size \d+
// std::vector<std::string> "words", which has size 1 and capacity 4
FAULT(string_beyond_size_printed) {
   std::vector<std::string> words;
   words.reserve(4);
   words.emplace_back("one");
   words.emplace_back("two");
   words.pop_back();
   std::ostringstream() << words[opaque(1)];
}

// Invalid read of size 4
// the elements of a std::vector<int>, which has size 3
FAULT(row_of_nested_vectors) {
   std::vector<std::vector<int>> rows;
   rows.push_back(three_of_eight());
   use(rows[0][opaque(3)]);
}

struct Scores {
   long total;
   std::vector<int> rounds[2];
};
static Scores scores;

// Invalid read of size 4
// "scores.rounds\[1\]"
FAULT(member_of_global) {
   scores.rounds[1] = three_of_eight();
   use(scores.rounds[1][opaque(3)]);
}

// Invalid read of size 4
// 0 bytes inside a block of size 32 free'd
FAULT(reference_across_growth) {
   auto numbers = three_of_eight();
   int &first = numbers[0];
   numbers.resize(100);
   use(first);
}

// Invalid read of size 1
// 2 bytes after the elements of std::string "word", which has size 3 and capacity (15|22)
FAULT(index_in_short_string) {
   std::string word = "abcdefgh";
   word.resize(3);
   use(word[opaque(5)]);
}

// Invalid read of size 1
// std::string "word", which has size 2 and
FAULT(reference_across_assignment) {
   std::string word = long_text;
   const char &letter = word[10];
   word = "ab";
   use(letter);
}

// Invalid read of size 1
// size 0 and
FAULT(iterator_across_erase_in_string) {
   std::string word = "abcdefgh";
   auto letter = word.begin() + 4;
   word.erase(0);
   use(*letter);
}

// Invalid read of size 1
// 1 bytes after the elements of std::string "word", which has size 9 and
FAULT(end_of_short_string_across_pop_back) {
   std::string before = "a", word = "hello world", after = "b";
   auto end = word.end();
   word.pop_back();
   word.pop_back();
   use(end[-1]);
}

// Invalid read of size 1
// 1 bytes before the elements
FAULT(back_of_empty_string) {
   std::string word;
   use(word.back());
}

// Invalid write of size 1
// 1 bytes after the elements of std::string "line", which has size 0
FAULT(strcpy_into_reserved_string) {
   std::string line;
   line.reserve(100);
   const char *text = static_cast<const char *>(hide(long_text));
   strcpy(&line[0], text); // NOLINT(clang-analyzer-security.insecureAPI.strcpy)
}

// Invalid read of size 1
// size 2 and
FAULT(index_after_getline) {
   std::istringstream in("a longer line\nab\n");
   std::string line;
   std::getline(in, line);
   use(line[8]);
   std::getline(in, line);
   use(line[opaque(8)]);
}

// Invalid read of size 4
// 4 bytes after the elements of std::wstring "wide", which has size 1 and
FAULT(index_in_wide_string) {
   std::wstring wide = L"a wide text that lies on the heap";
   wide = L"a";
   use(wide[opaque(2)]);
}

// Invalid read of size 1
// local variable "word" .*Its (function has returned|scope ended)
FAULT(short_string_after_its_scope) {
   const char *kept = nullptr;
   {
      std::string word = "abc";
      kept = static_cast<const char *>(hide(word.c_str()));
   }
   use(*kept);
}

// Invalid read of size 4
// (?=.*0 bytes after local variable "own").* std::array<int, 4> "own", which has size 4\n
FAULT(index_in_array_variable) {
   std::array<int, 4> own{};
   use(own[opaque(4)]);
}

struct Account {
   long id;
   std::array<char, 8> name;
   long is_admin;
};

// Invalid write of size 1
// 3 bytes after the elements of std::array<char, 8> "account.name", which has size 8\n
FAULT(index_in_array_member) {
   Account account{};
   account.name[opaque(11)] = 1;
}

// Invalid read of size 1
// 1 bytes before the elements of a std::array<char, 8>
FAULT(negative_index_in_array_on_heap) {
   auto account = std::make_unique<Account>();
   use(account->name[opaque(-1)]);
}

// Invalid write of size \d+
// 0 bytes after the elements of std::array<char, 8>
FAULT(memcpy_across_array_member) {
   Account account{};
   memcpy(account.name.begin(), long_text, opaque(12));
}

// Invalid write of size 1
// 0 bytes after the elements of a std::array<char, 8>
FAULT(iterator_across_array_in_vector) {
   struct Entry {
      std::array<char, 8> name;
      int count;
   };
   std::vector<Entry> entries(2);
   auto letter = entries[0].name.begin();
   for (int count = 0; count <= 8; count++)
      *letter++ = 'a';
}

// Invalid write of size \d+
// 0 bytes after the elements of std::array<char, 8> "accounts\[0\].name"
FAULT(memcpy_across_array_in_table) {
   Account accounts[2] = {};
   memcpy(&accounts[0].name[2], long_text, opaque(8));
}

// Invalid write of size 4
// 0 bytes after the elements of std::array<int, 3> "grid\[1\]"
FAULT(index_into_next_row) {
   std::array<std::array<int, 3>, 3> grid{};
   grid[1][opaque(3)] = 1;
}

// Invalid read of size 1
// 1 bytes after the elements of std::string_view "start", which has size 4\n
FAULT(index_beyond_string_view) {
   std::string_view start(long_text, 4);
   use(start[opaque(5)]);
}

#if __cplusplus >= 202002L
// Invalid write of size 4
// 0 bytes after the elements of std::span<int> "half", which has size 2\n
FAULT(index_beyond_span) {
   int numbers[4] = {};
   std::span<int> half(numbers, 2);
   half[opaque(2)] = 1;
}

// Invalid write of size 4
// 0 bytes after the elements of std::span<int, 2> "half", which has size 2\n
FAULT(index_beyond_fixed_span) {
   int numbers[4] = {};
   std::span<int, 2> half(numbers, 2);
   half[opaque(2)] = 1;
}
#endif

// Invalid read of size 4
// 0 bytes after the elements of std::deque<int> "line", which has size 3\n
FAULT(index_beyond_deque) {
   std::deque<int> line{1, 2, 3, 4};
   line.pop_back();
   use(line[opaque(3)]);
}

// Invalid read of size 4
// 4 bytes before the elements of std::deque<int> "waiting.c", which has size 1\n
FAULT(front_of_queue_across_pop) {
   std::queue<int> waiting;
   waiting.push(1);
   waiting.push(2);
   int &first = waiting.front();
   waiting.pop();
   use(first);
}

// Invalid read of size 4
// 0 bytes after the elements of std::deque<int>
FAULT(top_of_stack_across_pop) {
   std::stack<int> pile;
   pile.push(1);
   int &top = pile.top();
   pile.pop();
   use(top);
}

int main(int count, char **arguments) {
   if (count == 2)
      faults().at(arguments[1])();
}
