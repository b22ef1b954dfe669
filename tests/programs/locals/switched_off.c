// expect: clean
// levels: O0
// flags: --check-stack=no --check-globals=no
#include "test.h"

static int tables[2][4], table[4];

int main(void) {
   int rows[2][4] = {{0}};
   int row[4] = {0};
   keep(tables);
   keep(rows);
   return use(((int *)hide(row))[4] + ((int *)hide(table))[4]);
}
