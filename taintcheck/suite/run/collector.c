/* Accepts a connection from each process that the suite has put under the tool, and from no other.
   It sorts the messages by their sender. */
#include "suite/run/collector.h"

#include "base/suite_protocol.h"
#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/strings.h"
#include "suite/run/records.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/random.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

typedef struct {
   pid_t pid;
   Record *record;
} Sender;

/* A checked program, with the children that it has forked. */
typedef struct {
   int socket; /* -1 until it has connected */
   bool is_listener;
   pid_t pid;
   char *name, *reproduction;
   List senders;
   bool is_unchecked;
} Program;

static int events;
static char socket_name[64];
/* The first has an abstract name. The second has a file, for a test with a network of its own. */
static Program listeners[2] = {{.socket = -1, .is_listener = true},
                               {.socket = -1, .is_listener = true}};
static List expected, connected;
static bool (*trace_thread)(pid_t thread);

static void watch(Program *program) {
   epoll_ctl(events, EPOLL_CTL_ADD, program->socket,
             &(struct epoll_event){EPOLLIN, {.ptr = program}});
}

static bool listen_at(Program *listener, bool is_abstract) {
   struct sockaddr_un address = {.sun_family = AF_UNIX};
   memcpy(address.sun_path + is_abstract, socket_name, sizeof socket_name);
   int made = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
   if (made < 0)
      return false;
   if (setsockopt(made, SOL_SOCKET, SO_PASSCRED, &(int){1}, sizeof(int)) != 0 ||
       bind(made, (struct sockaddr *)&address, sizeof address) != 0 ||
       listen(made, SOMAXCONN) != 0) {
      close(made);
      return false;
   }
   listener->socket = made;
   watch(listener);
   return true;
}

int open_collector(bool (*trace)(pid_t thread)) {
   unsigned long chance = 0;
   bool has_chance = getrandom(&chance, sizeof chance, 0) == sizeof chance;
   snprintf(socket_name, sizeof socket_name, "/tmp/taintcheck-%d-%lx", getpid(), chance);
   trace_thread = trace;
   events = epoll_create1(EPOLL_CLOEXEC);
   if (!has_chance || events < 0 || !listen_at(&listeners[0], true))
      fail("cannot make a socket for the reports: %s", strerror(errno));
   return events;
}

const char *socket_name_for(const Launch *launch) {
   OWNED char *network = format("/proc/%d/ns/net", launch->pid);
   if (are_same_file(network, "/proc/self/ns/net") || access(network, F_OK) != 0)
      return socket_name;
   /* The test may have become another user. */
   if (listeners[1].socket < 0 && listen_at(&listeners[1], false))
      chmod(socket_name, 0666);
   OWNED char *seen = path_as_seen_by(launch, socket_name);
   return are_same_file(seen, socket_name) ? socket_name : NULL;
}

static void end_sender(void *item) {
   Sender *sender = item;
   end_record(sender->record);
   free(sender);
}

static void end_program(Program *program, const char *reason_if_silent) {
   if (reason_if_silent)
      record_remark(REMARK_UNCHECKED, program->name, reason_if_silent);
   list_remove(program->socket < 0 ? &expected : &connected, program);
   if (program->socket >= 0)
      close(program->socket);
   list_clear(&program->senders, end_sender);
   free(program->name);
   free(program->reproduction);
   free(program);
}

static Program *expected_in(pid_t pid) {
   FOR_EACH_ITEM(Program, program, expected)
      if (program->pid == pid)
         return program;
   return NULL;
}

#define NEVER_STARTED "it ended before the tool had started it; its standard error may say why"

void forget_program(pid_t pid, const char *reason) {
   Program *program = expected_in(pid);
   if (program)
      end_program(program, reason);
}

void expect_program(pid_t pid, char *program, char *reproduction) {
   forget_program(pid, NEVER_STARTED);
   Program *added = zeroed(sizeof *added);
   *added = (Program){.socket = -1, .pid = pid, .name = program, .reproduction = reproduction};
   list_add(&expected, added);
}

static void accept_programs(const Program *listener) {
   for (int accepted;
        (accepted = accept4(listener->socket, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC)) >= 0;) {
      struct ucred peer = {0};
      getsockopt(accepted, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer});
      Program *program = expected_in(peer.pid);
      if (!program) {
         close(accepted);
         continue;
      }
      list_remove(&expected, program);
      list_add(&connected, program);
      program->socket = accepted;
      watch(program);
   }
}

static Sender *find_sender(const Program *program, pid_t pid) {
   FOR_EACH_ITEM(Sender, sender, program->senders)
      if (sender->pid == pid)
         return sender;
   return NULL;
}

static Sender *sender_for(Program *program, pid_t pid) {
   Sender *sender = find_sender(program, pid);
   if (!sender) {
      sender = zeroed(sizeof *sender);
      *sender = (Sender){pid, new_record(program->name, program->reproduction)};
      if (program->is_unchecked)
         mark_unchecked(sender->record, false);
      list_add(&program->senders, sender);
   }
   return sender;
}

static void drop_sender(Program *program, Sender *sender) {
   list_remove(&program->senders, sender);
   end_sender(sender);
}

/* An empty line follows the XML's end. A child that was killed has no end, and another may get its
   number. */
static void take_xml(Program *program, pid_t pid, const char *text) {
   Sender *sender = find_sender(program, pid);
   if (!sender && text_equals(text, "\n"))
      return;
   if (sender && text_after(text, "<?xml ") && state_of_record(sender->record).is_known)
      drop_sender(program, sender);
   sender = sender_for(program, pid);
   record_xml(sender->record, text);
   if (state_of_record(sender->record).is_closed)
      drop_sender(program, sender);
}

/* In a PID namespace of its own, a thread knows itself by another number than we do. */
static void follow_exec(const Program *program, pid_t pid, const char *thread) {
   OWNED char *task = format("/proc/%d/task/%s", pid, thread);
   if (!trace_thread(access(task, F_OK) == 0 ? (pid_t)strtol(thread, NULL, 10) : pid))
      record_remark(REMARK_UNFOLLOWED, program->name,
                    "it was traced by another process, or had changed its user");
}

static void note_lost_exec(const Program *program, const char *path) {
   OWNED char *reason =
      format("it started %s under a seccomp filter, or with no descriptor to spare", path);
   record_remark(REMARK_UNFOLLOWED, program->name, reason);
}

static void take_message(Program *program, pid_t pid, const char *message) {
   const char *text = message + 1;
   switch ((MessageType)message[0]) {
   case MESSAGE_XML:
      take_xml(program, pid, text);
      break;
   case MESSAGE_LOG:
      record_log(sender_for(program, pid)->record, text);
      break;
   case MESSAGE_UNCHECKED:
      mark_unchecked(sender_for(program, pid)->record, true);
      program->is_unchecked = true;
      break;
   case MESSAGE_EXEC:
      follow_exec(program, pid, text);
      break;
   case MESSAGE_LOST_EXEC:
      note_lost_exec(program, text);
      break;
   }
}

/* Returns what recvmsg did. */
static ssize_t receive(Program *program) {
   char message[LARGEST_MESSAGE + 1];
   _Alignas(
      struct cmsghdr) char control[CMSG_SPACE(sizeof(struct ucred)) + CMSG_SPACE(sizeof(int))];
   struct msghdr whole = {.msg_iov = &(struct iovec){message, LARGEST_MESSAGE},
                          .msg_iovlen = 1,
                          .msg_control = control,
                          .msg_controllen = sizeof control};
   ssize_t size = recvmsg(program->socket, &whole, MSG_CMSG_CLOEXEC);
   if (size <= 0)
      return size;
   message[size] = '\0';
   struct ucred sender = {.pid = program->pid};
   int waiter = -1;
   for (struct cmsghdr *part = CMSG_FIRSTHDR(&whole); part; part = CMSG_NXTHDR(&whole, part)) {
      if (part->cmsg_type == SCM_CREDENTIALS)
         memcpy(&sender, CMSG_DATA(part), sizeof sender);
      else if (part->cmsg_type == SCM_RIGHTS)
         memcpy(&waiter, CMSG_DATA(part), sizeof waiter);
   }
   take_message(program, sender.pid, message);
   if (waiter >= 0)
      close(waiter);
   return size;
}

/* A program that reports without pause must not keep the others waiting, so there is a limit. */
static void receive_from(Program *program) {
   enum { MESSAGES_IN_ONE_TURN = 256 };
   ssize_t size = 1;
   for (int count = 0; count < MESSAGES_IN_ONE_TURN && size > 0; count++)
      size = receive(program);
   if (size == 0 || (size < 0 && errno != EAGAIN))
      end_program(program, NULL);
}

void collect(void) {
   struct epoll_event ready[64];
   int count = epoll_wait(events, ready, COUNT_OF(ready), 0);
   for (int index = 0; index < count; index++) {
      Program *program = ready[index].data.ptr;
      if (program->is_listener)
         accept_programs(program);
      else
         receive_from(program);
   }
}

static bool is_alive(pid_t pid) {
   OWNED char *path = format("/proc/%d/exe", pid), *target = read_link(path);
   return target || errno == EACCES;
}

bool has_running_programs(void) {
   FOR_EACH_ITEM(const Program, program, expected)
      if (is_alive(program->pid))
         return true;
   return connected.count;
}

void close_collector(void) {
   for (size_t index = 0; index < COUNT_OF(listeners) && listeners[index].socket >= 0; index++) {
      accept_programs(&listeners[index]);
      close(listeners[index].socket);
   }
   if (listeners[1].socket >= 0)
      unlink(socket_name);
   while (connected.count) {
      Program *program = connected.items[0];
      struct pollfd peer = {program->socket, POLLIN, 0};
      if (poll(&peer, 1, 0) >= 0 && !(peer.revents & POLLHUP))
         record_remark(REMARK_NOTE, program->name,
                       "it was still running at the end, so its later reports are missing");
      /* After this the queue cannot grow, and it ends as a closed one does. */
      shutdown(program->socket, SHUT_RD);
      while (receive(program) > 0)
         continue;
      end_program(program, NULL);
   }
   while (expected.count)
      end_program(expected.items[0], NEVER_STARTED);
}
