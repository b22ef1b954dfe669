// Clang copies a local's initialiser from a constant with no symbol, right after the table.
// expect: clean
// levels: O0
// defaults: debian ubuntu
#include "test.h"

typedef struct {
   long (*convert)(long);
} Converter;

static const Converter converters[4] = {{labs}, {opaque}, {labs}, {opaque}};

long by_table(void) { return converters[opaque(1)].convert(1); }

int main(void) {
   long sum = by_table();
   Converter own = {opaque};
   return use(sum + own.convert(2));
}
