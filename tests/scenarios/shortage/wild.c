/* Aims one kind of change at each part of the tool's memory, and sees that none of them changes. */
#include "checked.h"

#include "marks/address_space.h"

#include <fcntl.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/shm.h>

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
      else if (strcmp(way, "read") == 0)
         use(read(open("/dev/zero", O_RDONLY), target, 8));
      else if (strcmp(way, "madvise") == 0)
         madvise((void *)((Addr)target & -PAGE), PAGE, MADV_DONTNEED);
   }
   REQUIRE(fault_address == target);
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
   /* The pointer's mark, its block's extent, and the first table, with a word for each entry. */
   Addr targets[] = {shadow, MARK_TABLE + entry, TOOL_START + entry / 2};
   for (int index = 2; index < argc; index++) {
      Addr target = targets[argv[index][0] - '0'];
      ULong before = peek(target);
      REQUIRE(before != 0);
      if (strcmp(argv[1], "mappings") == 0)
         map_over((char *)(target & -PAGE));
      else
         write_to(argv[1], (char *)target);
      REQUIRE(peek(target) == before);
   }
   stray_into_other_block(&block);
   free(block);
}
