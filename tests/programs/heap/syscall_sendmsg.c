// expect: Syscall param sendmsg(msg.msg_iov[1]) points to unaddressable byte(s)
// errors: 1
// says: a block of size 56 free'd
#include "route.h"

#include <sys/socket.h>

int main(void) {
   int ends[2];
   REQUIRE(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
   struct iovec parts[] = {{calloc(1, 8), 8}, {stale_pointer(), 8}};
   struct msghdr message = {.msg_iov = parts, .msg_iovlen = 2};
   REQUIRE(sendmsg(ends[0], &message, 0) == 16); /* BAD */
}
