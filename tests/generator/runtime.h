/* What the generated cases call. It is compiled apart from them, so they cannot see through it. */
#pragma once

#include "test.h"

#include <alloca.h>
#include <sys/uio.h>

/* A case and its twin are the same code, and differ by this alone. */
extern int is_faulty;

extern void (*const cases[])(void);
extern const int case_count;

extern int zeros_fd, null_fd;
extern char scratch[];

#define ANY_PLACE __attribute__((aligned(1), may_alias))
typedef uint8_t Bytes1 ANY_PLACE;
typedef uint16_t Bytes2 ANY_PLACE;
typedef uint32_t Bytes4 ANY_PLACE;
typedef uint64_t Bytes8 ANY_PLACE;
typedef uint64_t Bytes16 __attribute__((vector_size(16))) ANY_PLACE;

void fill(char *area, size_t size);
/* A block for realloc to move, which will not lie next to the new one. */
void *before_neighbour(void);
/* Offsets with no mark, as an index that the program worked out would be. */
long choose(long faulty, long correct);
long distance(const char *from, const char *to);

/* Routes that hand the pointer back. */
char *through_arithmetic(char *pointer, long step);
char *through_memory(char *pointer);
char *through_unaligned_copy(char *pointer, long shift);
char *through_vector(char *pointer, long lane);
char *through_union(char *pointer);
char *through_varargs(int position, ...);
char *across_signal(char *pointer);

/* Routes that have the access at their far end. */
typedef void Access(char *pointer, long offset);
void in_callback(Access *access, char *pointer, long offset);
void in_thread(Access *access, char *pointer, long offset);
void in_handler(Access *access, char *pointer, long offset);
void by_signal_value(Access *access, char *pointer, long offset);

/* An owner makes an area, shows it to `lend`, ends it and returns its address. A visit takes the
   route and makes the access. */
typedef void *Owner(void *);
typedef void Visit(char *pointer);
typedef enum { ON_HEAP, ON_STACK, IN_THREAD } Home;

/* Whether the owner should now end the area, where that is up to it. */
int lend(char *area);
void run_stale(Owner *owner, Visit *visit, Home home);
void run_reused(Owner *owner, Visit *visit, Home home);
