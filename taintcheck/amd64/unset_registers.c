/* Keeps the summary of unset registers exact, and gives each thread its own origins. */
#include "amd64/unset_registers.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_tooliface.h"

ULong register_origins[sizeof(VexGuestAMD64State) / 8];

/* The one, two or three words of a part. */
typedef struct {
   ULong *first, *middle, *last;
} Words;

static inline Words words_of(Registers *registers, UInt part) {
   Int offset = part == RSP             ? REGISTER(CC_DEP1)
                : part < FIRST_LOW_HALF ? offset_of_register(part)
                                        : REGISTER(YMM0) + (Int)(part % 16 * 32 + part / 32 * 16);
   ULong *first = (ULong *)((UChar *)&registers->unset + offset);
   ULong *middle = first + (part == RSP || part >= FIRST_LOW_HALF);
   return (Words){first, middle, middle + (part == RSP)};
}

static inline Bool has_unset(Words words) {
   return (*words.first | *words.middle | *words.last) != 0;
}

Bool admit_quick_block(Registers *registers, RegisterParts read, RegisterParts overwritten) {
   RegisterParts *summary = summary_in(registers);
   for (RegisterParts rest = *summary & read; rest; rest &= rest - 1)
      if (has_unset(words_of(registers, __builtin_ctzl(rest))))
         return False;
   RegisterParts still_unset = 0;
   for (RegisterParts rest = *summary & ~read; rest; rest &= rest - 1) {
      Words words = words_of(registers, __builtin_ctzl(rest));
      if (rest & -rest & overwritten)
         *words.first = *words.middle = *words.last = 0;
      else if (has_unset(words))
         still_unset |= rest & -rest;
   }
   *summary = still_unset;
   return True;
}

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
