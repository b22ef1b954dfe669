// The kernel reads a path only up to the address's length. Only the last call is too long.
// expect: Syscall param socketcall.connect(serv_addr.sun_path) points to unaddressable byte(s)
// says: 0 bytes after a block of size 22 alloc'd
// errors: 1
#include "test.h"

#include <sys/socket.h>
#include <sys/un.h>

static NOINLINE struct sockaddr *unterminated(size_t size) {
   struct sockaddr *address = hide(memset(malloc(size), 'x', size));
   address->sa_family = AF_UNIX;
   address->sa_data[1] = '/'; /* No such folder exists, so no socket is left behind. */
   return address;
}

int main(void) {
   int endpoint = socket(AF_UNIX, SOCK_DGRAM, 0);
   socklen_t full = sizeof(struct sockaddr_un);
   struct sockaddr *longest = unterminated(full), *brief = unterminated(22);
   REQUIRE(bind(endpoint, longest, full) == -1 && errno == ENOENT);
   REQUIRE(sendto(endpoint, "", 1, 0, longest, full) == -1 && errno == ENOENT);
   REQUIRE(connect(endpoint, brief, 22) == -1);
   REQUIRE(connect(endpoint, brief, 23) == -1); /* BAD */
   free(longest);
   free(brief);
}
