/* What `taintcheck --suite` and the tool say to each other. Needs neither the core nor a C library.

   Each checked program has one socket to the suite, which its forked children share. So a report
   needs no file, and arrives whatever the program has done to its descriptors, its user or its root
   folder. The socket keeps messages apart, and the kernel names the sender of each. */
#pragma once

#define SUITE_PROGRAM_NAME "taintcheck-suite"
#define TOOL_PROGRAM_NAME "taintcheck-amd64-linux"

/* The tool's internal flags, each of which takes a value. */
#define SUITE_SOCKET_FLAG "--suite-socket"   /* the socket's name: abstract, or else a path */
#define SUITE_PROGRAM_FLAG "--suite-program" /* the file to load; argv[0] may be anything */
#define SUITE_NAME_FLAG "--suite-name"       /* the name that ps and pkill would see natively */
/* Has the tool write the flags that a child would inherit to standard output, each with a NUL. */
#define SUITE_LIST_FLAG "--suite-list-flags"

/* The first byte of a message. Text follows. */
typedef enum {
   MESSAGE_XML = 'x',
   MESSAGE_LOG = 'l',
   /* The program runs, but its heap, locals and globals cannot be checked. The log says why. */
   MESSAGE_UNCHECKED = 'u',
   /* The thread whose number follows is about to call execve, and must be traced. It sends a
      descriptor along, and waits until that has been closed. */
   MESSAGE_EXEC = 'e',
   /* The same for the program whose path follows, but the thread cannot wait. */
   MESSAGE_LOST_EXEC = 'n',
} MessageType;

enum { LARGEST_MESSAGE = 4096 };
