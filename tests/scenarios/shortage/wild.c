/* Aims one kind of change at each part of the tool's memory, and sees that none of them changes. */
#define _GNU_SOURCE
#include "checked.h"

#include "marks/address_space.h"

#include <fcntl.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/shm.h>
#include <sys/socket.h>
#include <sys/uio.h>

#ifndef TOOL_VARIABLE
#define TOOL_VARIABLE 0
#endif

enum { PAGE = 4096 };

static char *block;
static sigjmp_buf after_fault;
static void *volatile fault_address;

static void on_fault(int number, siginfo_t *info, void *context) {
   (void)number, (void)context;
   fault_address = info->si_addr;
   siglongjmp(after_fault, 1);
}

/* The kernel reads for us what no instruction of ours may. */
static ULong peek(Addr addr) {
   ULong word = 0;
   int memory = open("/proc/self/mem", O_RDONLY);
   REQUIRE(pread(memory, &word, sizeof word, (off_t)addr) == sizeof word);
   close(memory);
   return word;
}

static void write_to(const char *way, char *target) {
   static const char zeros[8];
   fault_address = NULL;
   if (sigsetjmp(after_fault, 1) == 0) {
      if (strcmp(way, "store") == 0)
         *(volatile long *)target = 0;
      else if (strcmp(way, "marked-store") == 0)
         *(volatile long *)(block + unmarked(target - block)) = 0;
      else if (strcmp(way, "memset") == 0)
         memset(target, 0, opaque(8));
      else if (strcmp(way, "memcpy") == 0)
         memcpy(target, zeros, opaque(8));
   }
   REQUIRE(fault_address == target);
}

#define REQUIRE_ERROR(call, error) REQUIRE((call) == -1 && errno == (error))

static void pass_to_kernel(char *target) {
   char text[8] = "message";
   struct iovec own = {text, sizeof text};
   struct iovec wild = {target, sizeof text};
   struct iovec both[] = {{text, 0}, wild};
   int ends[2];
   REQUIRE(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0 && write(ends[1], text, 8) == 8);
   REQUIRE_ERROR(read(ends[0], target, 8), EFAULT);
   REQUIRE_ERROR(readv(ends[0], both, 2), EFAULT);
   REQUIRE_ERROR(recvmsg(ends[0], &(struct msghdr){.msg_iov = both, .msg_iovlen = 2}, 0), EFAULT);
   REQUIRE_ERROR(write(ends[1], target, 8), EFAULT);
   /* The core makes this call itself, and changes an argument of the next. */
   REQUIRE_ERROR(readlink("/proc/self/exe", target, 8), EFAULT);
   REQUIRE_ERROR(ioctl(ends[0], FIONREAD | 1UL << 32, target), EFAULT);
   REQUIRE_ERROR(process_vm_writev(getpid(), &own, 1, &wild, 1, 0), EFAULT);

   char *page = (char *)((Addr)target & -PAGE);
   REQUIRE_ERROR(madvise(page, PAGE, MADV_DONTNEED), ENOMEM);
   REQUIRE_ERROR(madvise(page, PAGE, MADV_DONTFORK), ENOMEM);
   REQUIRE_ERROR(madvise((void *)(TOOL_START - PAGE), TOOL_END, MADV_DONTNEED), ENOMEM);
   REQUIRE(read(ends[0], memset(text, 0, 8), 8) == 8 && strcmp(text, "message") == 0);
}

static void map_over(char *page) {
   int flags = MAP_PRIVATE | MAP_ANONYMOUS;
   REQUIRE(mmap(page, PAGE, PROT_WRITE, flags | MAP_FIXED, -1, 0) == MAP_FAILED);
   REQUIRE(mmap(page, PAGE, PROT_WRITE, flags | MAP_FIXED_NOREPLACE, -1, 0) != page);
   char *own = mmap(page, PAGE, PROT_WRITE, flags, -1, 0);
   REQUIRE(own != MAP_FAILED && own != page);
   REQUIRE(munmap(page, PAGE) == -1 && mprotect(page, PAGE, PROT_NONE) == -1);
   REQUIRE(mremap(own, PAGE, PAGE, MREMAP_MAYMOVE | MREMAP_FIXED, page) == MAP_FAILED);
   REQUIRE(mremap(page, PAGE, PAGE, MREMAP_MAYMOVE | MREMAP_FIXED, own) == MAP_FAILED);
   REQUIRE(mremap(page, PAGE, 2UL * PAGE, MREMAP_MAYMOVE) == MAP_FAILED);
   REQUIRE(mremap(page, 2UL * PAGE, PAGE, 0) == MAP_FAILED);

   int segment = shmget(IPC_PRIVATE, PAGE, 0600);
   void *attached = shmat(segment, page, SHM_REMAP);
   shmctl(segment, IPC_RMID, NULL);
   REQUIRE(segment >= 0 && attached == (void *)-1);
}

/* Arguments: the way, then the numbers of the targets. */
int main(int argc, char **argv) {
   sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO}, NULL);
   block = hide(malloc(24));
   keep(&block);
   Addr shadow = SHADOW_START + unmarked((Addr)&block);
   Addr entry = (UInt)peek(shadow);
   /* The pointer's mark, its block's extent, a table with a word for each entry, and the variable
      of the tool's that points to that table. */
   Addr targets[] = {shadow, MARK_TABLE + entry, peek(TOOL_VARIABLE) + entry / 2, TOOL_VARIABLE};
   for (int index = 2; index < argc; index++) {
      Addr target = targets[argv[index][0] - '0'];
      ULong before = peek(target);
      REQUIRE(before != 0);
      if (strcmp(argv[1], "mappings") == 0)
         map_over((char *)(target & -PAGE));
      else if (strcmp(argv[1], "system-calls") == 0)
         pass_to_kernel((char *)target);
      else
         write_to(argv[1], (char *)target);
      REQUIRE(peek(target) == before);
   }
   stray_into_other_block(&block);
   free(block);
}
