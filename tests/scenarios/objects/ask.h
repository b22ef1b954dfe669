/* The probe's answers, as a test program sees them. They point into the tool's own memory. */
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "objects/frame_rules.h"
#include "objects/object.h"
#include "probe.h"

#define EXPECT(condition)                                                                          \
   ((condition) ? (void)0 : (printf("%s:%d: %s\n", __func__, __LINE__, #condition), exit(1)))

static inline const Object *object_of(const void *addr) {
   return (const Object *)PROBE(PROBE_OBJECT, addr, 0);
}

static inline const Symbol *global_at(const void *addr) {
   return (const Symbol *)PROBE(PROBE_GLOBAL, addr, 0);
}

static inline int is_global(const void *start, size_t size, const char *name) {
   const Symbol *symbol = global_at(start);
   return symbol && symbol->start == (Addr)start && symbol->size == size &&
          strcmp(symbol->name, name) == 0;
}

static inline Addr tls_block(const void *in_object) {
   Addr thread_pointer;
   __asm__ volatile("mov %%fs:0, %0" : "=r"(thread_pointer));
   return PROBE(PROBE_TLS_BLOCK, in_object, thread_pointer);
}

static inline int is_thread_local(const void *in_object, const void *start, size_t size,
                                  const char *name) {
   Addr offset = (Addr)start - tls_block(in_object);
   const Symbol *symbol = (const Symbol *)PROBE(PROBE_THREAD_LOCAL, in_object, offset);
   return symbol && symbol->start == offset && symbol->size == size &&
          strcmp(symbol->name, name) == 0;
}
