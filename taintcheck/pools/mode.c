/* Starts the parts of this folder. */
#include "pools/mode.h"

#include "core/debugger.h"
#include "pools/holes.h"
#include "pools/hosts.h"
#include "pools/rules.h"

PoolMode pool_mode;

void raise_pool_mode(PoolMode mode) {
   if (LIKELY(mode <= pool_mode))
      return;
   if (pool_mode == POOLS_OFF) {
      holes_init();
      chunks_init();
      hosts_init();
      rules_init();
   }
   pool_mode = mode;
   discard_all_translations();
}
