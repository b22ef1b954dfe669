/* What a translation rests on besides the block's own bytes: the addresses of our own records,
   their states, and the code that it has looked ahead at. With this list a translation can be kept
   for another run. */
#pragma once

#include "areas/site.h"
#include "base/range.h"

#include "libvex_ir.h"

enum { MOST_RECORDS = 255, MOST_STRETCHES = 255 };

/* What was done after decoding. Each is about a site's record, or an instruction. */
typedef struct {
   enum { PREPARED_GLOBAL, AWAITED_FIRST_RUN, FOUND_IT_HAD_RUN } kind;
   UInt subject; /* an index in `records`, or a distance from the block's address */
} LateStep;

typedef struct {
   Addr block;
   Range records[MOST_RECORDS];
   UInt record_count, count_after_decoding;
   ULong signature; /* of the records that decoding has asked for */
   LateStep steps[MOST_RECORDS];
   UInt step_count;
   Range code_ahead[MOST_STRETCHES];
   UInt stretch_count;
   Bool is_for_this_run; /* it depends on something that is not listed */
} TranslationLog;

extern TranslationLog translation_log;

void begin_log(Addr block);

/* While decoding. `record` may be NULL, where another run could have one. */
void log_record(const void *record, SizeT size, Addr ip);
/* The same, and returns the address as a constant. */
IRExpr *record_address(const void *record, SizeT size, Addr ip);

/* For each instruction that the back end looks ahead at. */
void log_code_ahead(Range instruction);

/* After decoding: global_site_prepare and flag_for_first_run, with an entry in the log. */
void prepare_global_site(Site *site);
Bool *first_run_flag(Addr ip);

/* Does those again, for a kept translation. False if one has another answer now. */
Bool repeat_steps(const LateStep *steps, UInt count);
