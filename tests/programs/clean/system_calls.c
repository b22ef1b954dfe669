// expect: clean
#include "test.h"

#include <dirent.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>

static void *exactly(size_t size) { return hide(calloc(1, size)); }

static void send_and_receive(void) {
   int *ends = exactly(2 * sizeof(int));
   REQUIRE(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
   struct iovec *parts = exactly(3 * sizeof *parts);
   parts[0] = (struct iovec){strdup("abc"), 4};
   parts[1] = (struct iovec){(char *)exactly(8) + 8, 0};
   parts[2] = (struct iovec){strdup("defgh"), 6};
   struct msghdr *message = exactly(sizeof *message);
   message->msg_iov = parts;
   message->msg_iovlen = 3;
   REQUIRE(sendmsg(ends[0], message, 0) == 10);

   struct pollfd *waiting = exactly(sizeof *waiting);
   *waiting = (struct pollfd){.fd = ends[1], .events = POLLIN};
   REQUIRE(poll(waiting, 1, -1) == 1 && recvmsg(ends[1], message, 0) == 10);
   REQUIRE(write(ends[0], hide(NULL), 0) == 0);
}

/* The kernel copies a pointer out and back, as event loops have it do. */
static void send_a_pointer(void) {
   int ends[2];
   char *sent = exactly(100), *received = exactly(1);
   REQUIRE(pipe(ends) == 0 && write(ends[1], &sent, 8) == 8 && read(ends[0], &received, 8) == 8);
   received[99] = 1;
   free(received);
}

static void start_a_program(void) {
   char **arguments = exactly(2 * sizeof *arguments);
   arguments[0] = strdup("/bin/true");
   pid_t child = 0;
   int *status = exactly(sizeof *status);
   REQUIRE(posix_spawn(&child, arguments[0], NULL, NULL, arguments, environ) == 0);
   REQUIRE(waitpid(child, status, 0) == child && *status == 0);
}

int main(void) {
   send_and_receive();
   send_a_pointer();
   start_a_program();
   char *root = hide(strdup("/"));
   REQUIRE(stat(root, exactly(sizeof(struct stat))) == 0);
   DIR *folder = opendir(root);
   REQUIRE(readdir(folder) && closedir(folder) == 0);
}
