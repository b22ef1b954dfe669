/* Holds the main program's symbols to the addresses that its own code uses. */
#include "ask.h"

int initialised[5] = {1};
int common[7] __attribute__((common));
static char hidden[33];
const long constant[3] = {1, 2, 3};
const void *const relocated[2] = {hidden, constant};

/* mold lists every symbol that is not exported as a local one. */
#ifndef KEEPS_BINDINGS
#define KEEPS_BINDINGS 1
#endif

static int inner_name[4] = {1};
extern int __outer_name[4] __attribute__((alias("inner_name")));
extern int outer_name[4] __attribute__((weak, alias("inner_name")));

int first_entry __attribute__((section("entries"), used)) = 1;
int second_entry __attribute__((section("entries"), used)) = 2;
extern int __start_entries[];

__thread int thread_set[3] = {1};
__thread char thread_zero[50] __attribute__((aligned(64)));

extern char left[], merged[], in_code[];
__asm__(".macro variable name, size\n"
        ".globl \\name; .type \\name, @object; .size \\name, \\size; \\name: .fill 8, 1, 7\n"
        ".endm\n"
        ".pushsection .data; variable left, 12; variable right, 8; variable apart, 8; .popsection\n"
        ".pushsection .constants, \"aM\", @progbits, 8; variable merged, 8; .popsection\n"
        ".pushsection .text; variable in_code, 8; .popsection\n");

static void check_variables(void) {
   EXPECT(is_global(initialised, sizeof initialised, "initialised"));
   EXPECT(is_global(common, sizeof common, "common"));
   EXPECT(is_global(hidden, sizeof hidden, "hidden"));
   EXPECT(is_global(constant, sizeof constant, "constant"));
   EXPECT(is_global(relocated, sizeof relocated, "relocated"));
   EXPECT(is_global(outer_name, sizeof outer_name, KEEPS_BINDINGS ? "outer_name" : "inner_name"));
   EXPECT(is_global(left, 16, "left"));
   EXPECT(is_global(left + 16, 8, "apart"));
   EXPECT(is_thread_local(check_variables, thread_set, sizeof thread_set, "thread_set"));
   EXPECT(is_thread_local(check_variables, thread_zero, sizeof thread_zero, "thread_zero"));
   EXPECT(PROBE(PROBE_EXPORTS, initialised, "main") == KEEPS_BINDINGS);
}

int main(void) {
   const Object *self = object_of(main);
   EXPECT(self && self->is_main && !self->is_runtime && self == object_of(common));
   EXPECT(self->data_start <= (Addr)initialised && (Addr)initialised < self->data_end);
   EXPECT(is_global(__start_entries, 2 * sizeof(int), "entries"));
   EXPECT(!global_at(merged) && !global_at(in_code));
   EXPECT(!PROBE(PROBE_EXPORTS, main, "check_variables"));
   EXPECT(!PROBE(PROBE_EXPORTS, main, "initialised"));
   if (self->has_symtab)
      check_variables();
   else
      EXPECT(!global_at(hidden));
   if (!self->is_static) {
      const Object *libc = object_of(stdout);
      EXPECT(libc->is_runtime && strcmp(libc->soname, "libc.so.6") == 0);
      EXPECT(PROBE(PROBE_EXPORTS, stdout, "strlen") && !PROBE(PROBE_EXPORTS, main, "strlen"));
      /* The copy that comes first may start a walk over the .bss, and so has no mark. */
      EXPECT(is_global(&stdout, sizeof(FILE *), "stdout") ||
             is_global(&stderr, sizeof(FILE *), "stderr"));
      EXPECT(object_of(&stdout) != self || (Addr)&stdout < self->data_end);
   }
   printf("fixed %d static %d symtab %d dwarf %d\n", self->is_fixed, self->is_static,
          self->has_symtab, self->has_dwarf);
}
