/* Gives each thread its own origins of unset registers. */
#include "amd64/unset_registers.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_tooliface.h"

ULong register_origins[sizeof(VexGuestAMD64State) / 8];

typedef struct {
   ULong while_waiting[sizeof register_origins / 8];
   ULong before_handler[sizeof register_origins / 8];
} KeptOrigins;

static KeptOrigins **kept;
static ThreadId owner;

static KeptOrigins *kept_for(ThreadId tid) {
   if (!kept)
      kept = VG_(calloc)("taintcheck.origins", VG_N_THREADS, sizeof(KeptOrigins *));
   if (!kept[tid])
      kept[tid] = VG_(calloc)("taintcheck.origins", 1, sizeof(KeptOrigins));
   return kept[tid];
}

static void give_origins_to(ThreadId tid, ULong blocks_run) {
   (void)blocks_run;
   if (LIKELY(tid == owner))
      return;
   VG_(memcpy)(kept_for(owner)->while_waiting, register_origins, sizeof register_origins);
   VG_(memcpy)(register_origins, kept_for(tid)->while_waiting, sizeof register_origins);
   owner = tid;
}

void unset_registers_init(void) { VG_(track_start_client_code)(give_origins_to); }

void save_origins_for_handler(ThreadId tid) {
   give_origins_to(tid, 0);
   VG_(memcpy)(kept_for(tid)->before_handler, register_origins, sizeof register_origins);
}

void restore_origins_after_handler(ThreadId tid) {
   give_origins_to(tid, 0);
   VG_(memcpy)(register_origins, kept_for(tid)->before_handler, sizeof register_origins);
}
