/* Usage: confined STEP... Takes each step, runs code that is new to the tool, and exits. */
#define _GNU_SOURCE
#include "test.h"

#include <dirent.h>
#include <dlfcn.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#define KILL_AT(number)                                                                            \
   BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, number, 0, 1),                                              \
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS)

static void filter_calls(void) {
   struct sock_filter code[] = {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0),
                                KILL_AT(SYS_mkdir),
                                KILL_AT(SYS_rename),
                                KILL_AT(SYS_renameat),
                                KILL_AT(SYS_utimensat),
                                KILL_AT(SYS_getdents64),
                                KILL_AT(SYS_fchmod),
                                BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
   struct sock_fprog program = {sizeof code / sizeof *code, code};
   REQUIRE(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0);
   REQUIRE(prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0);
}

static void forbid_processes(void) {
   struct sock_filter code[] = {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0), KILL_AT(SYS_clone),
                                BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
   struct sock_fprog program = {sizeof code / sizeof *code, code};
   REQUIRE(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0);
   REQUIRE(prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0);
}

/* As a test of a tool does: with a home and a working folder that it removes afterwards. */
static void run_child_in_scratch(char *self) {
   char home[4200], folder[4096];
   int status = 0;
   REQUIRE(mkdir("scratch", 0700) == 0 && realpath("scratch", folder));
   snprintf(home, sizeof home, "HOME=%s", folder);
   if (!fork()) {
      REQUIRE(chdir("scratch") == 0);
      execve(self, (char *[]){self, "exec", NULL}, (char *[]){home, NULL});
      _exit(1);
   }
   REQUIRE(wait(&status) > 0 && status == 0);
   REQUIRE(rmdir("scratch") == 0);
}

static void count_descriptors(void) {
   int count = 0;
   DIR *listing = opendir("/proc/self/fd");
   while (listing && readdir(listing))
      count++;
   printf("%d descriptors\n", count);
   REQUIRE(listing && closedir(listing) == 0);
}

static void take(const char *step, char *self) {
   if (!strcmp(step, "umask"))
      umask(0777);
   if (!strcmp(step, "chroot"))
      REQUIRE(chroot("jail") == 0 && chdir("/") == 0);
   if (!strcmp(step, "setuid"))
      REQUIRE(setuid(65534) == 0);
   if (!strcmp(step, "limit"))
      REQUIRE(setrlimit(RLIMIT_FSIZE, &(struct rlimit){0, 0}) == 0);
   if (!strcmp(step, "seccomp"))
      filter_calls();
   if (!strcmp(step, "no-processes"))
      forbid_processes();
   if (!strcmp(step, "child"))
      run_child_in_scratch(self);
   if (!strcmp(step, "exec"))
      execl(self, self, NULL);
   if (!strcmp(step, "failed-exec"))
      execl("/missing", "missing", NULL);
   if (!strcmp(step, "descriptors"))
      count_descriptors();
   if (!strcmp(step, "dlopen"))
      REQUIRE(dlopen("./library.so", RTLD_NOW));
}

int main(int count, char **words) {
   for (int index = 1; index < count; index++)
      take(words[index], words[0]);
   printf("%g\n", strtod("1.5", NULL));
   return 0;
}
