/* Starts the support for custom allocators at the first client request that needs it. */
#include "features/pools/mode.h"

#include "core/translation.h"
#include "features/feature.h"
#include "features/pools/chunks.h"
#include "features/pools/code.h"
#include "features/pools/holes.h"
#include "features/pools/hosts.h"
#include "features/pools/requests.h"
#include "features/pools/rules.h"
#include "instrument/extensions.h"

PoolMode pool_mode;

void raise_pool_mode(PoolMode mode) {
   if (LIKELY(mode <= pool_mode))
      return;
   if (pool_mode == POOLS_OFF) {
      holes_init();
      chunks_init();
      hosts_init();
      rules_init();
      add_extension(&pool_extension);
   }
   pool_mode = mode;
   discard_all_translations();
}

static Bool handle_request(ThreadId tid, UWord *args, UWord *result) {
   return chunk_handle_request(tid, args, result) || memory_handle_request(tid, args, result);
}

const Feature pools_feature = {.handle_request = handle_request};
