/* The service numbers of malloc, free and the other allocation functions; see service.h. */
#pragma once

#define SERVICE_MALLOC 0
#define SERVICE_CALLOC 1
#define SERVICE_REALLOC 2
#define SERVICE_MEMALIGN 3
#define SERVICE_POSIX_MEMALIGN 4
#define SERVICE_VALLOC 5
#define SERVICE_PVALLOC 6
#define SERVICE_FREE 7
#define SERVICE_USABLE_SIZE 8
#define SERVICE_NEW 9
#define SERVICE_NEW_ARRAY 10
#define SERVICE_ALIGNED_NEW 11
#define SERVICE_ALIGNED_NEW_ARRAY 12
#define SERVICE_DELETE 13
#define SERVICE_DELETE_ARRAY 14
/* The library's own operator new has got a block from malloc, in RAX. These record it as made by
   new or new[]. */
#define SERVICE_ADOPT 15
#define SERVICE_ADOPT_ARRAY 16
#define SERVICE_MALLINFO 17
#define SERVICE_MALLINFO2 18
#define SERVICE_SIZED_DELETE 19
#define SERVICE_SIZED_DELETE_ARRAY 20
#define SERVICE_ALIGNED_DELETE 21
#define SERVICE_ALIGNED_DELETE_ARRAY 22
#define SERVICE_SIZED_ALIGNED_DELETE 23
#define SERVICE_SIZED_ALIGNED_DELETE_ARRAY 24
#define SERVICE_ALIGNED_ALLOC 25
#define ALLOCATOR_SERVICE_COUNT 26
