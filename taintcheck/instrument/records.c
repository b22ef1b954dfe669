/* Logs the records, the code ahead and the relocations of the block that is being translated. */
#include "instrument/records.h"

#include "areas/globals/globals.h"
#include "base/hash.h"
#include "check/allowances/shared_bases.h"
#include "instrument/builder.h"
#include "marks/address_space.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"

TranslationLog translation_log;
static TranslationLog *const latest = &translation_log;

void begin_log(Addr block) {
   latest->block = block;
   latest->record_count = latest->count_after_decoding = latest->step_count =
      latest->stretch_count = latest->relocation_count = 0;
   latest->signature = 0;
   latest->is_for_this_run = latest->needs_its_start = False;
}

static void add_record(const void *record, SizeT size) {
   if (latest->record_count < MOST_RECORDS)
      latest->records[latest->record_count++] = (Range){(Addr)record, record ? size : 0};
   else
      latest->is_for_this_run = True;
}

void log_record(const void *record, SizeT size, Addr ip) {
   add_record(record, size);
   latest->count_after_decoding = latest->record_count;
   latest->signature = mix_in(mix_in(latest->signature, ip), record ? size : 0);
}

IRExpr *record_address(const void *record, SizeT size, Addr ip) {
   log_record(record, size, ip);
   return word((Addr)record);
}

void log_side_effect(void) { log_record(NULL, 0, latest->block); }

void log_code_ahead(Range instruction) {
   for (Range *stretch = latest->code_ahead + latest->stretch_count;
        stretch-- > latest->code_ahead;) {
      if (range_holds(*stretch, instruction.start, 0)) {
         stretch->size = VG_MAX(stretch->size, end_of(instruction) - stretch->start);
         return;
      }
   }
   if (latest->stretch_count < MOST_STRETCHES)
      latest->code_ahead[latest->stretch_count++] = instruction;
   else
      latest->is_for_this_run = True;
}

static void add_step(LateStep step) {
   if (latest->step_count < MOST_RECORDS)
      latest->steps[latest->step_count++] = step;
   else
      latest->is_for_this_run = True;
}

void prepare_global_site(Site *site) {
   UInt index = 0;
   while (index < latest->record_count && latest->records[index].start != (Addr)site)
      index++;
   add_step((LateStep){PREPARED_GLOBAL, index});
   global_site_prepare(site);
}

Bool *first_run_flag(Addr ip) {
   Bool *has_run = flag_for_first_run(ip);
   if (!has_run)
      return NULL;
   add_step((LateStep){*has_run ? FOUND_IT_HAD_RUN : AWAITED_FIRST_RUN, ip - latest->block});
   if (*has_run)
      return NULL;
   add_record(has_run, sizeof *has_run);
   return has_run;
}

static Bool is_tools_own_memory(Addr addr) {
   const NSegment *mapping = addr >> 32 && addr < HEAP_START ? VG_(am_find_nsegment)(addr) : NULL;
   return mapping && (mapping->kind & (SkAnonV | SkFileV));
}

static void log_constant(ULong value, UShort offset) {
   for (UInt record = 0; record < latest->record_count; record++) {
      if (range_holds(latest->records[record], value, 1)) {
         latest->relocations[latest->relocation_count++] = (Relocation){offset, record};
         return;
      }
   }
   /* An address that the tool has allocated and not logged would be wrong in another run. */
   latest->is_for_this_run |= is_tools_own_memory(value);
}

void log_relocations(const UChar *code, const WideConstants *constants) {
   latest->is_for_this_run |= !constants->is_complete;
   /* An address below 4 GB is put in fewer bytes, and so is not among the constants. */
   for (UInt record = 0; record < latest->record_count; record++)
      latest->is_for_this_run |=
         latest->records[record].size && latest->records[record].start >> 32 == 0;
   for (UInt index = 0; index < constants->count; index++) {
      ULong value = 0;
      __builtin_memcpy(&value, code + constants->offsets[index], sizeof value);
      log_constant(value, constants->offsets[index]);
   }
}

Bool repeat_steps(const LateStep *steps, UInt count) {
   for (const LateStep *step = steps; step < steps + count; step++)
      if (step->kind != PREPARED_GLOBAL && (first_run_flag(latest->block + (Int)step->subject) !=
                                            NULL) != (step->kind == AWAITED_FIRST_RUN))
         return False;
   for (const LateStep *step = steps; step < steps + count; step++)
      if (step->kind == PREPARED_GLOBAL)
         global_site_prepare((Site *)latest->records[step->subject].start);
   return True;
}
