/* The program that debugging.md walks through. It has one bug. */
#include <stdio.h> /* NOLINTBEGIN(clang-analyzer-unix.Malloc) */
#include <stdlib.h>

struct login {
   struct login *next;
   const char *user;
   int requests;
};

static struct server {
   struct login *logins;
   struct login *busiest;
} server;

static struct login *log_in(const char *user) {
   struct login *login = malloc(sizeof *login);
   *login = (struct login){server.logins, user, 0};
   server.logins = login;
   return login;
}

static void log_out(struct login *login) {
   struct login **link = &server.logins;
   while (*link != login)
      link = &(*link)->next;
   *link = login->next;
   free(login);
}

static void serve(struct login *login) {
   login->requests++;
   if (!server.busiest || login->requests > server.busiest->requests)
      server.busiest = login;
}

int main(void) {
   struct login *first = log_in("first");
   serve(first);
   log_out(first);
   first = NULL;
   serve(log_in("second"));
   printf("busiest: %s\n", server.busiest->user);
   return 0;
}
/* NOLINTEND(clang-analyzer-unix.Malloc) */
