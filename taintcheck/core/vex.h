/* VEX's translator, split into stages that the tool calls one by one. instrument/translate.c puts
   them in order. */
#pragma once

#include "core/block_versions.h"
#include "core/private.h"

#include "pub_tool_tooliface.h"

#include "libvex.h"

/* One request of the core's to translate a block, and how far it has come. */
typedef struct {
   /* What VEX hands to each callback. It comes first, so that job_of can find the rest. */
   VgCallbackClosure closure;
   /* What to translate, and where the code goes. */
   VexTranslateArgs arguments;
   VexTranslateResult result;

   BlockVersion version;

   /* The tool's choices. */
   Bool is_for_own_back_end;         /* else VEX's back end will make the code */
   Bool is_careful;                  /* the code follows unset bits; see instrument/careful.h */
   Int allowed_weight;               /* how large the block may be; see instrument/block_size.h */
   VexRegisterUpdates least_updates; /* raises the core's --px-default; 0 leaves it */

   /* Set by vex_decode: when the program's registers must be up to date in the guest state. */
   VexRegisterUpdates updates;
   /* The core's own callback, which the one in `arguments` calls. */
   UInt (*needs_self_check)(void *, VexRegisterUpdates *, const VexGuestExtents *);
} TranslationJob;

static inline const TranslationJob *job_of(const VgCallbackClosure *closure) {
   return (const TranslationJob *)closure;
}

/* The core wants a block translated. This must fill in the job's code and result. */
void on_translation(TranslationJob *job);

/* VEX has decoded a run of consecutive instructions, and has folded no constant yet. A block has
   several runs only if VEX follows jumps, which it must not do for our back end. */
void on_decoded_run(const TranslationJob *job, IRSB *run);

/* Returns the block's IR, not optimised, and for our back end not even flat. This frees all IR that
   was made before. */
IRSB *vex_decode(TranslationJob *job);

/* Flattens and optimises what vex_decode has returned for our back end. */
IRSB *vex_optimise(const TranslationJob *job, IRSB *block);

/* Calls the tool's instrumenter, and then the core's own, such as that of its gdbserver. */
IRSB *vex_instrument(const TranslationJob *job, IRSB *block);

/* All stages at once, and then VEX's own back end, which cannot be called alone. `arguments` are
   the job's, or a changed copy. */
void vex_translate(TranslationJob *job, VexTranslateArgs *arguments);

/* Returns plain IR for a call of one of VEX's helpers, or NULL if it has none for the arguments. */
typedef IRExpr *(*Specialiser)(const HChar *name, IRExpr **arguments, IRStmt **before, Int count);
extern const Specialiser vex_specialiser;

/* From now on VEX folds no constants after instrumentation, where ours leaves next to none. Unless
   `keeps_checks`, it does not check the IR either, which takes a tenth of a translation's time. */
void vex_skip_needless_passes(Bool keeps_checks);
