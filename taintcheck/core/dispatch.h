/* The core's dispatcher, which runs generated code and links one block to the next. */
#pragma once

#include "core/private.h"

#include "libvex_guest_amd64.h"

/* While this is set, the code is our back end's, and the `on_` functions below are called. */
extern Bool runs_own_code;

/* The registers of the thread that is running generated code, or has done so last. */
extern VexGuestAMD64State *latest_guest_state;

Bool core_offers_avx2(void);
/* With --profile-flags, the core patches a counter into VEX's code. */
Bool core_profiles_blocks(void);

/* The core is about to jump to `block`. Returns where it should jump instead. */
Addr on_run(VexGuestAMD64State *state, Addr block);

/* `place` has asked for its exit to be linked to `block`; later, that block is discarded. */
void on_chain(void *place, const UChar *block);
void on_unchain(void *place);

/* Where generated code jumps to get back to the core. The last takes the reason in RBP. */
typedef struct {
   void (*chain)(void), (*end_time_slice)(void), (*other)(void);
} DispatcherExits;
extern const DispatcherExits dispatcher_exits;

/* The cache from the program's addresses to their code. A wrong guess at its hash would only cost
   speed. */
typedef struct {
   Addr address;
   const void *code;
} CachedBlock;
enum { FAST_CACHE_SET_BITS = 13, FAST_CACHE_WAYS = 4 };
#define fast_cache vgPlain_tt_fast
CORE_VARIABLE(CachedBlock, vgPlain_tt_fast)[1 << FAST_CACHE_SET_BITS][FAST_CACHE_WAYS];

static inline CachedBlock *fast_cache_set_for(Addr ip) {
   return fast_cache[(ip ^ ip >> FAST_CACHE_SET_BITS) % (1 << FAST_CACHE_SET_BITS)];
}
