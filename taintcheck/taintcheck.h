/* Lets a program ask taintcheck about its pointers, and change their marks.

   For C and C++, with GCC or Clang. There is nothing to link. Outside Valgrind, or under another
   tool, a request is a few instructions that do nothing; -DNVALGRIND removes those too.
   Each macro evaluates its arguments once. */
#ifndef TAINTCHECK_H
#define TAINTCHECK_H

#include <valgrind/valgrind.h>

/* Whether the `size` bytes from `pointer` on may be reached through it. Reports nothing.
   1 outside taintcheck. */
#define TAINTCHECK_CAN_REACH(pointer, size) taintcheck_can_reach(pointer, size)

/* Prints the pointer's mark and area, and what lies at its address, to the log. */
#define TAINTCHECK_DESCRIBE(pointer) taintcheck_describe(pointer)

/* The same pointer with no mark. It may reach whatever Memcheck would allow. */
#define TAINTCHECK_UNMARK(pointer) TAINTCHECK_CHANGE_MARK(TAINTCHECK_REQUEST_UNMARK, pointer)

/* The same pointer with the mark of the area that it points into, or none if there is none. */
#define TAINTCHECK_REMARK(pointer) TAINTCHECK_CHANGE_MARK(TAINTCHECK_REQUEST_REMARK, pointer)

/* GCC would warn about a pointer to memory that has not been written yet. */
#if defined(__GNUC__) && __GNUC__ >= 11 && !defined(__clang__)
#define TAINTCHECK_READS_NOTHING(index) __attribute__((__access__(__none__, index)))
#else
#define TAINTCHECK_READS_NOTHING(index)
#endif

/* The rest is not for direct use. The numbers never change. */
enum {
   TAINTCHECK_REQUEST_CAN_REACH = VG_USERREQ_TOOL_BASE('T', 'C'),
   TAINTCHECK_REQUEST_DESCRIBE,
   TAINTCHECK_REQUEST_UNMARK,
   TAINTCHECK_REQUEST_REMARK
};

#ifdef __cplusplus
#define TAINTCHECK_CHANGE_MARK(request, pointer) taintcheck_change_mark_of(request, pointer)
#else
/* The conditional turns an array into a pointer. */
#define TAINTCHECK_CHANGE_MARK(request, pointer)                                                   \
   ((__typeof__(1 ? (pointer) : 0))taintcheck_change_mark(request, pointer))
#endif

TAINTCHECK_READS_NOTHING(1)
static __inline__ int taintcheck_can_reach(const volatile void *pointer, unsigned long size) {
   (void)pointer, (void)size;
   return VALGRIND_DO_CLIENT_REQUEST_EXPR(1, TAINTCHECK_REQUEST_CAN_REACH, pointer, size, 0, 0,
                                          0) != 0;
}

TAINTCHECK_READS_NOTHING(1)
static __inline__ void taintcheck_describe(const volatile void *pointer) {
   (void)pointer;
   VALGRIND_DO_CLIENT_REQUEST_STMT(TAINTCHECK_REQUEST_DESCRIBE, pointer, 0, 0, 0, 0);
}

/* A request's result has no mark, so the tool changes the pointer where it is stored. */
TAINTCHECK_READS_NOTHING(2)
static __inline__ void *taintcheck_change_mark(unsigned request, const volatile void *pointer) {
   union {
      const volatile void *given;
      void *changed;
   } place;
   place.given = pointer;
   (void)request;
   VALGRIND_DO_CLIENT_REQUEST_STMT(request, &place, 0, 0, 0, 0);
   return place.changed;
}

#ifdef __cplusplus
extern "C++" {
template <typename Type>
static inline Type *taintcheck_change_mark_of(unsigned request, Type *pointer) {
   return static_cast<Type *>(taintcheck_change_mark(request, pointer));
}
}
#endif

#endif
