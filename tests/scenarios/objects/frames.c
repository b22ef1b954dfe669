/* Holds the shapes of compiled functions to the registers that they really have at a call. */
#include "ask.h"

#define NOINLINE __attribute__((noinline))

typedef struct {
   Addr ip, sp, fp;
} Caller;

static Caller caller;
static volatile long sink;

/* In assembly, so that the compiler must assume an ordinary call. */
void note_caller(void *locals);
void take_nine(long a, long b, long c, long d, long e, long f, long g, long h, long i);
Caller *const caller_address = &caller;
__asm__(".pushsection .text\n"
        "note_caller: mov caller_address(%rip), %rax\n"
        "   mov (%rsp), %rcx; mov %rcx, (%rax)\n"
        "   lea 8(%rsp), %rcx; mov %rcx, 8(%rax)\n"
        "   mov %rbp, 16(%rax)\n"
        "take_nine: ret\n"
        ".popsection\n");

#define FUNCTION(name, size, alignment, before, after)                                             \
   static NOINLINE void name(long n) {                                                             \
      char locals[size] __attribute__((aligned(alignment)));                                       \
      before;                                                                                      \
      note_caller(locals);                                                                         \
      after;                                                                                       \
      sink = 1;                                                                                    \
   }
#define PUSH_ARGUMENTS(value) take_nine(1, 2, 3, 4, 5, 6, 7, value, 9)

FUNCTION(tiny, 4, 1, sink = n, sink = 0)
FUNCTION(saving, 40, 1, long kept = sink, sink = kept + n)
FUNCTION(pushing, 40, 1, PUSH_ARGUMENTS(n), PUSH_ARGUMENTS(8))
FUNCTION(padded_first, 40, 1, (void)n; PUSH_ARGUMENTS(8), sink = 0)
FUNCTION(saving_and_pushing, 100, 1, PUSH_ARGUMENTS(n), PUSH_ARGUMENTS(n))
FUNCTION(wrapped, 64, 1, if (n == 0) return, PUSH_ARGUMENTS(n))
FUNCTION(pages, 9000, 1, sink = n, PUSH_ARGUMENTS(8))
FUNCTION(many_pages, 100000, 1, sink = n, PUSH_ARGUMENTS(n))
FUNCTION(aligned, 200, 64, sink = n * 3, sink = 0)
FUNCTION(aligned_and_saving, 128, 256, long kept = sink, sink = kept + n)

static const FunctionShape *shape_of(void (*function)(long n)) {
   void (*volatile opaque)(long n) = function;
   opaque(5);
   FrameRule rule = {0}, at_entry = {0};
   EXPECT(PROBE(PROBE_FRAME_RULE, caller.ip - 1, &rule));
   EXPECT(PROBE(PROBE_FRAME_RULE, function, &at_entry) && at_entry.function == rule.function);
   EXPECT(at_entry.cfa_kind == CFA_FROM_RSP && at_entry.cfa_offset == 8);
   const FunctionShape *shape = rule.function;
   EXPECT(shape && shape->start == (Addr)function && !shape->is_fragment && !shape->is_outermost);
   EXPECT(rule.cfa_kind == (shape->uses_frame_pointer ? CFA_FROM_RBP : CFA_FROM_RSP));
   Addr cfa = (shape->uses_frame_pointer ? caller.fp : caller.sp) + rule.cfa_offset;
   EXPECT(cfa - shape->saved_bytes > caller.sp);
   if (!shape->uses_frame_pointer)
      EXPECT(shape->body_offset == cfa - caller.sp && shape->deepest_offset >= shape->body_offset);
   if (shape->prologue.alignment)
      EXPECT(caller.sp == ((caller.fp - shape->prologue.bytes_before_alignment) &
                           -(Addr)shape->prologue.alignment) -
                             shape->prologue.bytes_after_alignment);
   return shape;
}

int main(int count, char **words) {
   extern char _start[];
   Bool probes = count > 1 && strcmp(words[1], "probes") == 0;
   EXPECT(!shape_of(tiny)->prologue.is_realigned && !shape_of(pushing)->prologue.probes_stack);
   EXPECT(shape_of(padded_first)->saved_bytes <= 16);
   EXPECT(shape_of(saving_and_pushing)->saved_bytes >= 16);
   EXPECT(shape_of(saving)->prologue.alignment == 0 && shape_of(wrapped)->prologue.alignment == 0);
   EXPECT(shape_of(pages)->prologue.probes_stack == probes &&
          shape_of(many_pages)->prologue.probes_stack == probes);
   EXPECT(shape_of(aligned)->prologue.alignment == 64 && shape_of(aligned)->prologue.is_realigned);
   EXPECT(shape_of(aligned_and_saving)->prologue.alignment == 256);

   FrameRule rule = {0};
   EXPECT(PROBE(PROBE_FRAME_RULE, _start + 8, &rule) && rule.function &&
          rule.function->is_outermost);
   EXPECT(!PROBE(PROBE_FRAME_RULE, note_caller, &rule));
   Addr stub;
   __asm__("lea puts@PLT(%%rip), %0" : "=r"(stub));
   if (!object_of(main)->is_static)
      EXPECT(PROBE(PROBE_FRAME_RULE, stub, &rule) && rule.cfa_kind == CFA_OTHER);
   puts("done");
}
