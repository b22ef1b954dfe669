// expect: Invalid read of size 1
// linkings: static static-pie
// cflags: -fno-builtin
// says: at 0x\w+: strlen .*\n.* main .*\n.* 0 bytes after a block of size 12 alloc'd
// says: read of size 1\n.*: strchr\b
// says: read of size 1\n.*: strrchr\b
// says: read of size 1\n.*: strcmp\b
// says: read of size 1\n.*: strcasecmp .*\n.* main\b
// says: read of size 1\n.*: strstr\b
// says: read of size 1\n.*: strspn\b
// says: read of size 4\n.*: wcslen\b
// errors: 8
#include "test.h"

#include <strings.h>
#include <wchar.h>

int main(void) {
   char *block = malloc(12);
   char *text = hide(memset(block, 'x', 12));
   REQUIRE(strnlen(text, 12) == 12 && strchr(text, 'x') == text && strstr(text, "xx") == text);
   REQUIRE(strncmp(text, "xxxxxxxxxxxx", 12) == 0 && strcmp(text, "xxy") < 0);
   use((long)strlen(text)); /* BAD */
   keep(strchr(text, 'y'));
   keep(strrchr(text, 'x'));
   use(strcmp(text, "xxxxxxxxxxxx"));
   use(strcasecmp("XXXXXXXXXXXX", text));
   keep(strstr(text, "xy"));
   use((long)strspn(text, "x"));
   use((long)wcslen(hide(text)));
   free(block);
}
