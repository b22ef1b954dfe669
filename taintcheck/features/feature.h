/* The interface of an optional feature, such as the leak check. Each has a folder here that no
   lower layer refers to. It sets their hooks when it starts, and main.c lists it. */
#pragma once

#include "marks/shadow.h"

/* In the order in which they are called. Any may be NULL. */
typedef struct {
   void (*add_flags)(void);
   /* Once the flags are read, and before the program is loaded. */
   void (*start)(void);
   /* Returns False for a client request that is not its own. */
   Bool (*handle_request)(ThreadId tid, UWord *args, UWord *result);
   void (*finish)(void);
} Feature;

/* A request's arguments lie in the program's memory, so they have their marks. */
static inline Pointer request_pointer(const UWord *args, UInt index) {
   return load_pointer((Addr)&args[index]);
}
