/* The requests by which a test program asks the probe tool what taintcheck/objects knows. */
#pragma once

#include "valgrind.h"

enum {
   PROBE_OBJECT = VG_USERREQ_TOOL_BASE('O', 'P'), /* address: its Object, or NULL */
   PROBE_GLOBAL,                                  /* address: its Symbol, or NULL */
   PROBE_THREAD_LOCAL, /* address in the object, offset: its Symbol, or NULL */
   PROBE_TLS_BLOCK,    /* address in the object, thread pointer */
   PROBE_EXPORTS,      /* address in the object, name */
   PROBE_STACK_DEPTH,  /* address in any object: how many frames the core finds */
   PROBE_FRAME_RULE    /* address, a FrameRule to fill: whether there is one */
};

#define PROBE(request, first, second)                                                              \
   VALGRIND_DO_CLIENT_REQUEST_EXPR(0, request, first, second, 0, 0, 0)
