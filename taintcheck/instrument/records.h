/* The log of a translation: all that its code depends on, besides the block's own bytes. With it, a
   cache can use the code in another run.

   A record is one of the tool's structures that generated code refers to, such as a Site. Its
   address differs from run to run, but decoding the block again makes the same records in the same
   order. */
#pragma once

#include "amd64/host_code.h"
#include "areas/site.h"
#include "base/range.h"

#include "libvex_ir.h"

enum { MOST_RECORDS = 255, MOST_STRETCHES = 255 };

/* Something that the instrumenter has done or asked after decoding. A cache skips the instrumenter,
   so it must repeat the step. */
typedef struct {
   enum { PREPARED_GLOBAL, AWAITED_FIRST_RUN, FOUND_IT_HAD_RUN } kind;
   /* For the first kind, the site's index in `records`. For the others, the distance of the
      instruction from the block's address. */
   UInt subject;
} LateStep;

/* The 8 bytes at `offset` in the generated code are an address within the record of that index. */
typedef struct {
   UShort offset, record;
} Relocation;

typedef struct {
   Addr block;
   Range records[MOST_RECORDS];
   UInt record_count, count_after_decoding;
   ULong signature; /* a hash of the sizes and instructions of the records made while decoding */
   LateStep steps[MOST_RECORDS];
   UInt step_count;
   Range code_ahead[MOST_STRETCHES];
   UInt stretch_count;
   Relocation relocations[MOST_WIDE_CONSTANTS];
   UInt relocation_count;
   Bool is_for_this_run; /* the code depends on something that is not listed, so cannot be kept */
   /* A site rests on what earlier instructions have put in registers, so a block that starts
      between them and it would lack that site. */
   Bool needs_its_start;
} TranslationLog;

/* Of the block that is being translated. */
extern TranslationLog translation_log;

void begin_log(Addr block);

/* Call while decoding, for each record whose address the code for the instruction at `ip` may hold.
   Pass NULL where this run has no record but another could, so that their logs differ. */
void log_record(const void *record, SizeT size, Addr ip);
/* The same, and returns the address as a constant. */
IRExpr *record_address(const void *record, SizeT size, Addr ip);

/* Call while decoding, if that does something which the block needs when it runs. A cache then
   decodes the block again before it reuses the code, even if that refers to no record. */
void log_side_effect(void);

/* For each instruction that the back end looks ahead at. */
void log_code_ahead(Range instruction);

/* The instrumenter calls these in place of global_site_prepare and flag_for_first_run. They log a
   LateStep too. */
void prepare_global_site(Site *site);
Bool *first_run_flag(Addr ip);

/* Once the code is made, lists the constants in it that point into a record. */
void log_relocations(const UChar *code, const WideConstants *constants);

/* Repeats the steps of a kept translation. False if one has another answer in this run. */
Bool repeat_steps(const LateStep *steps, UInt count);
