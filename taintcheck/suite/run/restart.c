/* Puts a call of execve at a new program's entry point. The process keeps its number, its parent
   and its descriptors, so whoever started it sees no difference. */
#include "suite/run/restart.h"

#include "suite/base/memory.h"
#include "suite/base/strings.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <string.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <unistd.h>

/* mov $SYS_execve, %eax; syscall; int3. The number cannot go in the registers, because the kernel
   has yet to put the first call's result there. */
static const unsigned char call_of_execve[sizeof(long)] = {0xB8, SYS_execve, 0,    0,
                                                           0,    0x0F,       0x05, 0xCC};

/* The call's strings and their arrays, as they will lie at `address` in the process. */
typedef struct {
   char *bytes;
   size_t size;
   uint64_t address;
} Block;

static size_t size_of_array(List strings) {
   size_t size = (strings.count + 2) * sizeof(uint64_t);
   FOR_EACH_ITEM(const char, string, strings)
      size += strlen(string) + 1;
   return size;
}

/* These two return the address in the process. */
static uint64_t add_string(Block *block, const char *string) {
   uint64_t address = block->address + block->size;
   block->size = stpcpy(block->bytes + block->size, string) + 1 - block->bytes;
   return address;
}

static uint64_t add_array(Block *block, List strings) {
   size_t start = (block->size + sizeof(uint64_t) - 1) & -sizeof(uint64_t);
   uint64_t *pointers = (uint64_t *)(block->bytes + start);
   block->size = start + (strings.count + 1) * sizeof *pointers;
   FOR_EACH_ITEM(const char, string, strings)
      *pointers++ = add_string(block, string);
   return block->address + start;
}

/* Unlike process_vm_writev, a write to this file makes the stack grow. */
static bool write_block(pid_t pid, const Block *block) {
   OWNED char *path = format("/proc/%d/mem", pid);
   int memory = open(path, O_WRONLY | O_CLOEXEC);
   if (memory < 0)
      return false;
   errno = E2BIG;
   bool is_written =
      pwrite(memory, block->bytes, block->size, (off_t)block->address) == (ssize_t)block->size;
   close(memory);
   return is_written;
}

bool arrange_restart(Restart *restart, pid_t pid, const char *path, List arguments,
                     List environment) {
   if (ptrace(PTRACE_GETREGS, pid, NULL, &restart->registers) != 0)
      return false;
   struct user_regs_struct registers = restart->registers;
   size_t room = strlen(path) + 1 + size_of_array(arguments) + size_of_array(environment);
   OWNED char *bytes = zeroed(room);
   Block block = {.bytes = bytes, .address = (registers.rsp - room) & -sizeof(uint64_t)};
   registers.rdi = add_string(&block, path);
   registers.rsi = add_array(&block, arguments);
   registers.rdx = add_array(&block, environment);

   long code = 0;
   memcpy(&code, call_of_execve, sizeof code);
   errno = 0;
   restart->code = ptrace(PTRACE_PEEKTEXT, pid, registers.rip, NULL);
   return !errno && write_block(pid, &block) &&
          ptrace(PTRACE_POKETEXT, pid, registers.rip, code) == 0 &&
          ptrace(PTRACE_SETREGS, pid, NULL, &registers) == 0;
}

int undo_failed_restart(const Restart *restart, pid_t pid) {
   struct user_regs_struct now, before = restart->registers;
   if (ptrace(PTRACE_GETREGS, pid, NULL, &now) != 0 ||
       now.rip != before.rip + sizeof call_of_execve)
      return 0;
   before.rax = 0;
   ptrace(PTRACE_POKETEXT, pid, before.rip, restart->code);
   ptrace(PTRACE_SETREGS, pid, NULL, &before);
   return (int)-now.rax;
}
