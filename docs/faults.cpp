// The faults whose reports the manual shows. Run it with the name of one.
// NOLINTBEGIN(clang-analyzer-*,bugprone-*)
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <map>
#include <string>
#include <sys/mman.h>
#include <unistd.h>
#include <vector>

// These keep the compiler from seeing the faults.
static volatile int eight = 8;
template <typename Type> static Type *hidden(Type *volatile pointer) { return pointer; }

static int scores[8];

static void heap_overflow() {
   char *name = static_cast<char *>(malloc(8));
   name[eight] = 0;
}

static void stack_overflow() {
   char name[16] = "", title[16] = "";
   memset(name, 'x', eight * 3UL);
   hidden(title);
}

static void global_overflow() {
   for (int index = 0; index <= eight; index++)
      scores[index] = 1;
}

static void use_after_free() {
   int *count = new int, *old = hidden(count);
   delete count;
   hidden(new int);
   *old = 1;
}

static int *next_id() {
   int id = 1;
   return hidden(&id);
}

static void use_after_return() { *next_id() = 2; }

static void use_after_scope() {
   int *kept = nullptr;
   {
      int inner = 1;
      kept = hidden(&inner);
   }
   *kept = 2;
}

static void unset_pointer() {
   int **slot = hidden(new int *);
   **slot = 1;
}

static void negative_size() { hidden(malloc(eight - 13)); }

static void null_pointer() { hidden<int>(nullptr)[1] = 1; }

static void double_free() {
   char *text = strdup("north"), *copy = hidden(text);
   free(text);
   free(copy);
}

static void wrong_free() { free(hidden(new int[4])); }

static void system_call() {
   char reply[4] = "";
   eight = static_cast<int>(write(STDOUT_FILENO, hidden(reply), eight));
}

static void overlap() {
   char line[16] = "north";
   strcpy(line, hidden(line + 1));
}

static void bad_jump() { hidden<void()>(nullptr)(); }

static void unset_value() {
   int limits[2];
   limits[0] = 1;
   if (hidden(limits)[1] > 0)
      eight = 8;
}

static void unset_padding() {
   struct {
      char kind;
      int length;
   } header;
   header.kind = 'H';
   header.length = 0;
   eight = static_cast<int>(write(STDOUT_FILENO, &header, sizeof header));
}

static void container_overflow() {
   std::vector<int> rounds;
   rounds.reserve(64);
   rounds[3] = 1;
}

static char *map_file(const char *path) {
   return static_cast<char *>(mmap(nullptr, 4096, PROT_READ, MAP_PRIVATE, open(path, O_RDONLY), 0));
}

static void use_after_unmap() {
   char *users = map_file("/etc/passwd");
   munmap(users, 4096);
   map_file("/etc/group");
   eight = static_cast<unsigned char>(users[5]);
}

int main(int count, char **arguments) {
   static const std::map<std::string, void (*)()> faults = {
      {"heap_overflow", heap_overflow},
      {"stack_overflow", stack_overflow},
      {"global_overflow", global_overflow},
      {"use_after_free", use_after_free},
      {"use_after_return", use_after_return},
      {"use_after_scope", use_after_scope},
      {"unset_pointer", unset_pointer},
      {"negative_size", negative_size},
      {"null_pointer", null_pointer},
      {"double_free", double_free},
      {"wrong_free", wrong_free},
      {"system_call", system_call},
      {"overlap", overlap},
      {"bad_jump", bad_jump},
      {"unset_value", unset_value},
      {"unset_padding", unset_padding},
      {"container_overflow", container_overflow},
      {"use_after_unmap", use_after_unmap},
   };
   faults.at(arguments[count - 1])();
}
// NOLINTEND(clang-analyzer-*,bugprone-*)
