/* The tool's end of the socket to `taintcheck --suite`. */
#include "kernel/suite_link.h"

#include "base/confinement.h"
#include "core/errors.h"
#include "core/syscalls.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

#include <linux/prctl.h>

/* Valgrind's headers lack these. */
enum { SEQUENCED_PACKETS = 5, PEER_CREDENTIALS = 17, PASSED_DESCRIPTORS = 1 };

static Int suite_process;
/* The process whose XML has been begun. A forked child begins its own when it first has something
   to say, so one that only goes on to exec leaves no record. */
static Int process_with_xml;

static Bool connects(Int descriptor, const HChar *name, Bool is_abstract) {
   struct vki_sockaddr_un address = {.sun_family = VKI_AF_UNIX};
   VG_(strncpy)(address.sun_path + is_abstract, name, sizeof address.sun_path - 2);
   return !sr_isError(raw_syscall(__NR_connect, descriptor, (UWord)&address, sizeof address, 0));
}

Int connect_to_suite(const HChar *name) {
   SysRes made = raw_syscall(__NR_socket, VKI_AF_UNIX, SEQUENCED_PACKETS, 0, 0);
   if (sr_isError(made))
      return -1;
   Int descriptor = (Int)sr_Res(made);
   if (!connects(descriptor, name, True) && !connects(descriptor, name, False)) {
      VG_(close)(descriptor);
      return -1;
   }
   Int credentials[3] = {0}, size = sizeof credentials;
   socket_option(descriptor, VKI_SOL_SOCKET, PEER_CREDENTIALS, credentials, &size);
   suite_process = credentials[0];
   process_with_xml = VG_(getpid)();
   return descriptor;
}

/* A program that outlives the suite must not get SIGPIPE. One with a seccomp filter more likely
   allows write than sendmsg. */
static Bool send_message(const HChar *message, SizeT size, Int passed_descriptor) {
   struct {
      struct vki_cmsghdr header;
      Int descriptor;
   } control = {{sizeof control.header + sizeof(Int), VKI_SOL_SOCKET, PASSED_DESCRIPTORS},
                passed_descriptor};
   struct vki_msghdr whole = {.msg_iov = &(struct vki_iovec){(void *)message, size},
                              .msg_iovlen = 1,
                              .msg_control = &control,
                              .msg_controllen = passed_descriptor < 0 ? 0 : sizeof control};
   Int socket = VG_(xml_output_sink).fd;
   SysRes result;
   do
      result = program_filters_calls
                  ? raw_syscall(__NR_write, socket, (UWord)message, size, 0)
                  : raw_syscall(__NR_sendmsg, socket, (UWord)&whole, VKI_MSG_NOSIGNAL, 0);
   while (sr_Err(result) == VKI_EINTR);
   return !sr_isError(result);
}

static void send_in_pieces(MessageType type, const HChar *bytes, SizeT count) {
   HChar message[LARGEST_MESSAGE];
   message[0] = (HChar)type;
   do {
      SizeT size = VG_MIN(count, sizeof message - 1);
      VG_(memcpy)(message + 1, bytes, size);
      send_message(message, size + 1, -1);
      bytes += size;
      count -= size;
   } while (count);
}

/* The preamble's forty lines go as one message, since each message wakes the suite. */
static HChar preamble[LARGEST_MESSAGE - 1];
static SizeT preamble_size;
static Bool is_in_preamble = True;

static void send_xml(const HChar *bytes, SizeT count) {
   if (process_with_xml != VG_(getpid)()) {
      process_with_xml = VG_(getpid)();
      is_in_preamble = True;
      print_preamble_again();
   }
   Bool ends_preamble = count == 8 && VG_(memcmp)(bytes, "</args>\n", count) == 0;
   if (is_in_preamble && !ends_preamble && preamble_size + count <= sizeof preamble) {
      VG_(memcpy)(preamble + preamble_size, bytes, count);
      preamble_size += count;
      return;
   }
   if (preamble_size)
      send_in_pieces(MESSAGE_XML, preamble, preamble_size);
   preamble_size = 0;
   is_in_preamble = False;
   send_in_pieces(MESSAGE_XML, bytes, count);
}

void send_to_suite(MessageType type, const HChar *bytes, SizeT count) {
   if (type == MESSAGE_XML)
      send_xml(bytes, count);
   else
      send_in_pieces(type, bytes, count);
}

/* The suite does not trace a checked program, which may want to trace itself or look for a
   debugger. So it has to attach again to see what the program starts. */
static Bool wait_to_be_traced(void) {
   Int ends[2];
   if (program_filters_calls || VG_(pipe)(ends) != 0)
      return False;
   /* Yama lets only an ancestor attach otherwise, and a daemon has left the suite's family. */
   raw_syscall(__NR_prctl, PR_SET_PTRACER, suite_process, 0, 0);
   HChar message[16];
   Bool is_sent =
      send_message(message, VG_(sprintf)(message, "%c%d", MESSAGE_EXEC, VG_(gettid)()), ends[1]);
   VG_(close)(ends[1]);
   while (is_sent && VG_(read)(ends[0], message, 1) == -VKI_EINTR)
      continue;
   VG_(close)(ends[0]);
   return is_sent;
}

void leave_suite(const HChar *next_program) {
   if (process_with_xml == VG_(getpid)()) {
      VG_(show_error_counts_as_XML)();
      VG_(printf_xml)("</valgrindoutput>\n");
   }
   if (!wait_to_be_traced())
      send_to_suite(MESSAGE_LOST_EXEC, next_program, VG_(strlen)(next_program));
}
