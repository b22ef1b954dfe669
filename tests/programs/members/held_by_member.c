// expect: clean
// levels: O0
// flags: --sub-objects=yes --leak-check=full
#include "test.h"

struct string {
   long length;
   char text[8];
   long hash;
};

static char *text;

static void make_string(void) {
   struct string *string = hide(calloc(1, sizeof *string));
   text = string->text;
}

int main(void) {
   make_string();
   keep(text);
}
