// expect: Invalid read of size 4
// says: still held in server.recent\[2\].login \(global variable, declared at
// says: still held in request.login \(local variable in main, declared at
// never: in cleared|Register|more places
// levels: O0
#include "test.h"

struct entry {
   long id;
   int *login;
};
static struct {
   long count;
   struct entry recent[4];
} server;

static NOINLINE int serve(const struct entry *entry) { return use(*entry->login); /* BAD */ }

int main(void) {
   struct entry request = {1, hide(calloc(1, 4))};
   int *cleared = request.login;
   server.recent[2] = request;
   free(hide(cleared));
   cleared = NULL;
   keep(cleared);
   return serve(&request);
}
