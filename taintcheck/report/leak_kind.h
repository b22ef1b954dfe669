/* The kinds of leak, as Memcheck has them. */
#pragma once

/* In the order in which loss records of one size are printed. A set has bit N for kind N. */
typedef enum {
   LEAK_REACHABLE,
   LEAK_POSSIBLE,
   LEAK_INDIRECT,
   LEAK_DEFINITE,
   LEAK_KIND_COUNT
} LeakKind;

#define LEAK_KIND_NAMES "reachable,possible,indirect,definite"
#define ALL_LEAK_KINDS ((1U << LEAK_KIND_COUNT) - 1)
#define SERIOUS_LEAK_KINDS (1U << LEAK_DEFINITE | 1U << LEAK_POSSIBLE)
