/* Writes to the log. It waits if the log is busy, and falls back to standard error if it is full or
   broken. */
#include "kernel/log_writes.h"

#include "base/options.h"
#include "core/errors.h"
#include "core/startup.h"
#include "core/syscalls.h"
#include "kernel/suite_launch.h"
#include "kernel/suite_link.h"

#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_vkiscnums.h"

#include <linux/poll.h>

#define STANDARD_ERROR 2

/* The file that standard error was at start-up. We keep its device and inode and not a copy of the
   descriptor, which would hold a pipe open after a daemon has closed its own end. */
static struct vg_stat first_standard_error;

/* If the suite has ended, the reports must still stay out of the program's output. Any descriptor
   will do then, since only a socket takes what is sent. */
Int on_log_channel(void) {
   if (!options.is_in_suite)
      return -1;
   Int socket = connect_to_suite(suite_socket());
   return socket >= 0 ? socket : VG_(fd_open)("/", VKI_O_RDONLY, 0);
}

/* Drops the log if it is to go to standard error and that is closed. The core would otherwise still
   forbid the program to use descriptor 2, and the dynamic linker could open no library. */
Bool on_log_opening(Int descriptor) {
   return VG_(fstat)(STANDARD_ERROR, &first_standard_error) == 0 || descriptor != STANDARD_ERROR;
}

Bool is_log_descriptor(Int descriptor) {
   return descriptor >= 0 &&
          (descriptor == VG_(log_output_sink).fd || descriptor == VG_(xml_output_sink).fd);
}

/* The program may have put a file of its own on that descriptor since. */
static Bool is_first_standard_error(Int descriptor) {
   struct vg_stat status;
   return VG_(fstat)(descriptor, &status) == 0 && status.dev == first_standard_error.dev &&
          status.ino == first_standard_error.ino;
}

typedef struct {
   const HChar *bytes;
   SizeT count;
} Unwritten;

/* Returns the error that stopped it, or 0. A program can make a shared pipe non-blocking. */
static UWord write_all(Int descriptor, Unwritten *rest) {
   while (rest->count) {
      SysRes result = raw_syscall(__NR_write, descriptor, (UWord)rest->bytes, rest->count, 0);
      if (sr_Err(result) == VKI_EAGAIN || sr_Err(result) == VKI_EINTR)
         raw_syscall(__NR_poll, (UWord)(&(struct pollfd){descriptor, POLLOUT, 0}), 1, -1, 0);
      else if (sr_isError(result) || sr_Res(result) == 0)
         return sr_isError(result) ? sr_Err(result) : VKI_EIO;
      else
         *rest = (Unwritten){rest->bytes + sr_Res(result), rest->count - sr_Res(result)};
   }
   return 0;
}

/* A write past RLIMIT_FSIZE also raises SIGXFSZ. The write was ours, so the program must not get
   the signal. */
static void drop_size_signal(void) {
   ULong signals = 1ULL << (VKI_SIGXFSZ - 1);
   struct vki_timespec no_wait = {0, 0};
   raw_syscall(__NR_rt_sigtimedwait, (UWord)&signals, 0, (UWord)&no_wait, sizeof signals);
}

static void announce_fallback(UWord error) {
   static Bool has_announced;
   static const HChar format[] =
      "taintcheck: cannot write to the log (%s), so the rest follows here.\n"
      "taintcheck: Make room for it, or give --log-file or --xml-file another place.\n";
   if (has_announced)
      return;
   has_announced = True;
   HChar text[256];
   SizeT length = VG_(snprintf)(text, sizeof text, format, VG_(strerror)(error));
   write_all(STANDARD_ERROR, &(Unwritten){text, length});
}

SysRes write_to_log(Int descriptor, const HChar *bytes, SizeT count) {
   if (options.is_in_suite && count) {
      send_to_suite(descriptor == VG_(xml_output_sink).fd ? MESSAGE_XML : MESSAGE_LOG, bytes,
                    count);
      return VG_(mk_SysRes_Success)(count);
   }
   Unwritten rest = {bytes, count};
   UWord error = write_all(descriptor, &rest);
   if (error && is_first_standard_error(STANDARD_ERROR) && !is_first_standard_error(descriptor)) {
      announce_fallback(error);
      write_all(STANDARD_ERROR, &rest);
   }
   if (error == VKI_EFBIG)
      drop_size_signal();
   return VG_(mk_SysRes_Success)(count);
}
