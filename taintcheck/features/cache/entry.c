/* Packs a new translation into an entry of the cache, and unpacks it in a later run.

   Generated code holds the addresses of records, which differ from run to run. An entry holds the
   relocations instead. To use it, the block is decoded again, which makes the same records in the
   same order. A block that has no records is not even decoded. */
#include "features/cache/entry.h"

#include "backend/chained_exits.h"
#include "base/hash.h"
#include "base/loose_word.h"
#include "core/dispatch.h"
#include "instrument/prepare.h"
#include "instrument/translate.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_options.h"

enum { MOST_LISTED_EXITS = 255 };

/* Code that the translation has looked ahead at. */
typedef struct {
   Int start; /* from the block's address */
   UInt size;
} Stretch;

static const TranslationLog *const latest = &translation_log;

static LateStep *steps_of(const Entry *entry) { return (LateStep *)(entry + 1); }
static Stretch *stretches_of(const Entry *entry) {
   return (Stretch *)(steps_of(entry) + entry->step_count);
}
static Relocation *relocations_of(const Entry *entry) {
   return (Relocation *)(stretches_of(entry) + entry->stretch_count);
}
const UShort *exit_ends_of(const Entry *entry) {
   return (const UShort *)(relocations_of(entry) + entry->relocation_count);
}
static UChar *code_of(const Entry *entry) {
   return (UChar *)(exit_ends_of(entry) + entry->exit_count);
}

static void copy(void *to, const void *from, SizeT size) {
   __asm__ volatile("rep movsb" : "+D"(to), "+S"(from), "+c"(size) : : "memory");
}

static ULong checksum_of(const Entry *entry) {
   return hash_bytes(0, &entry->size, entry->size - sizeof entry->checksum);
}

Bool is_intact(const Entry *entry) { return entry->checksum == checksum_of(entry); }

/* Covers the block's bytes and those that it has looked ahead at, as they are in memory now. 0
   unless all lie in `mapped`. */
static ULong hash_within(Range mapped, const Entry *entry, const VexGuestExtents *extents) {
   ULong hash = 0;
   for (UInt part = 0; part < extents->n_used; part++) {
      if (!range_holds(mapped, extents->base[part], extents->len[part]))
         return 0;
      hash = hash_bytes(hash, (const void *)extents->base[part], extents->len[part]);
   }
   for (const Stretch *ahead = stretches_of(entry);
        ahead < stretches_of(entry) + entry->stretch_count; ahead++) {
      if (!range_holds(mapped, entry->address + ahead->start, ahead->size))
         return 0;
      hash = hash_bytes(hash, (const void *)(entry->address + ahead->start), ahead->size);
   }
   return hash;
}

/* 0 unless all lies in one mapping of a file, which the program cannot write to. */
static ULong hash_of_guest(const Entry *entry, const VexGuestExtents *extents) {
   const NSegment *mapping = VG_(am_find_nsegment)(extents->base[0]);
   if (!mapping || mapping->kind != SkFileC || !mapping->hasR || mapping->hasW)
      return 0;
   return hash_within((Range){mapping->start, mapping->end + 1 - mapping->start}, entry, extents);
}

/* The VexRegisterUpdates that a translation would get now, cut to a byte; or -1 if its code would
   have to check whether the program has changed the block. */
static Int register_updates_for(const VexTranslateArgs *arguments, const VexGuestExtents *extents) {
   VexRegisterUpdates updates = VG_(clo_vex_control).iropt_register_updates_default;
   return arguments->needs_self_check(arguments->callback_opaque, &updates, extents)
             ? -1
             : (UChar)updates;
}

/* Adds each record's address to the constants that point into it; or, with a `sign` of -1, takes it
   away, which leaves their offsets within the records. */
static void relocate(const Entry *entry, UChar *code, Long sign) {
   const Relocation *relocations = relocations_of(entry);
   for (const Relocation *one = relocations; one < relocations + entry->relocation_count; one++)
      *(LooseWord *)(code + one->offset) += sign * latest->records[one->record].start;
}

/* Pads the entry with zeros, and gives it its size and its checksum. */
static void seal(Entry *entry) {
   UChar *end = code_of(entry) + entry->code_size;
   *(LooseWord *)end = 0;
   entry->size = VG_ROUNDUP(end - (UChar *)entry, 8);
   entry->checksum = checksum_of(entry);
}

Bool make_entry(const TranslationJob *job, ULong modes, Entry *entry) {
   const VexTranslateArgs *arguments = &job->arguments;
   const VexGuestExtents *extents = arguments->guest_extents;
   UInt code_size = *arguments->host_bytes_used;
   if (job->result.n_sc_extents || latest->is_for_this_run || code_size > LARGEST_ENTRY / 2)
      return False;
   *entry = (Entry){.modes = modes,
                    .address = arguments->guest_bytes_addr,
                    .signature = latest->signature,
                    .code_size = code_size,
                    .instruction_count = job->result.n_guest_instrs,
                    .relocation_count = latest->relocation_count,
                    .extent_count = extents->n_used,
                    .record_count = latest->count_after_decoding,
                    .step_count = latest->step_count,
                    .allowed_weight = job->allowed_weight,
                    .stretch_count = latest->stretch_count,
                    .register_updates = register_updates_for(arguments, extents)};
   for (UInt part = 0; part < extents->n_used; part++) {
      entry->starts[part] = (Int)(extents->base[part] - entry->address);
      entry->lengths[part] = extents->len[part];
   }
   copy(steps_of(entry), latest->steps, latest->step_count * sizeof(LateStep));
   /* The hash is quickest for a multiple of 16 bytes. */
   for (UInt index = 0; index < latest->stretch_count; index++)
      stretches_of(entry)[index] =
         (Stretch){(Int)(latest->code_ahead[index].start - entry->address),
                   VG_ROUNDUP(latest->code_ahead[index].size, 16)};
   entry->guest_hash = hash_of_guest(entry, extents);
   if (!entry->guest_hash)
      return False;
   copy(relocations_of(entry), latest->relocations, latest->relocation_count * sizeof(Relocation));
   if (runs_own_code)
      entry->exit_count = list_exit_ends((UShort *)exit_ends_of(entry), MOST_LISTED_EXITS);
   UChar *code = code_of(entry);
   copy(code, arguments->host_bytes, code_size);
   relocate(entry, code, -1);
   seal(entry);
   return True;
}

Bool make_data_entry(Addr address, UInt kind, Range data, Entry *entry) {
   if (data.size > LARGEST_ENTRY / 2)
      return False;
   *entry = (Entry){.modes = kind, .address = address, .code_size = data.size};
   copy(code_of(entry), (const void *)data.start, data.size);
   seal(entry);
   return True;
}

static Bool holds_data(const Entry *entry) { return entry->extent_count == 0; }

Range data_in(const Entry *entry, UInt kind) {
   return (Range){(Addr)code_of(entry),
                  holds_data(entry) && entry->modes == kind ? entry->code_size : 0};
}

static Bool has_same_code(const Entry *entry, const VexTranslateArgs *arguments,
                          VexGuestExtents *extents) {
   extents->n_used = entry->extent_count;
   for (UInt part = 0; part < entry->extent_count; part++) {
      extents->base[part] = entry->address + entry->starts[part];
      extents->len[part] = entry->lengths[part];
      /* The block may have followed a jump to a function that is replaced now. */
      if (part && !arguments->chase_into_ok(arguments->callback_opaque, extents->base[part]))
         return False;
   }
   return hash_of_guest(entry, extents) == entry->guest_hash &&
          register_updates_for(arguments, extents) == entry->register_updates;
}

Bool use_entry(const Entry *entry, TranslationJob *job) {
   const VexTranslateArgs *arguments = &job->arguments;
   VexGuestExtents extents = {0};
   if (holds_data(entry) || entry->code_size > arguments->host_bytes_size ||
       !has_same_code(entry, arguments, &extents))
      return False;
   Int allowed_weight = job->allowed_weight;
   job->allowed_weight = entry->allowed_weight;
   if (entry->record_count)
      decode_block(job);
   else
      begin_log(entry->address);
   job->allowed_weight = allowed_weight;
   for (UInt part = 0; part < extents.n_used; part++)
      prepare_object_of(extents.base[part]);
   if (latest->signature != entry->signature || !repeat_steps(steps_of(entry), entry->step_count))
      return False;
   copy(arguments->host_bytes, code_of(entry), entry->code_size);
   relocate(entry, arguments->host_bytes, 1);
   *arguments->host_bytes_used = entry->code_size;
   *arguments->guest_extents = extents;
   job->result = (VexTranslateResult){
      .status = VexTransOK, .offs_profInc = -1, .n_guest_instrs = entry->instruction_count};
   return True;
}

Bool needs_no_decoding(const Entry *entry, const Entry *model) {
   return entry->extent_count == 1 && !entry->starts[0] && !entry->record_count &&
          !entry->step_count && entry->modes == model->modes &&
          entry->register_updates == model->register_updates;
}

Range checked_code_of(const Entry *entry, Range mapped, VexGuestExtents *extents) {
   *extents = (VexGuestExtents){.base = {entry->address}, .len = {entry->lengths[0]}, .n_used = 1};
   Bool fits = is_intact(entry) && hash_within(mapped, entry, extents) == entry->guest_hash;
   return (Range){(Addr)code_of(entry), fits ? entry->code_size : 0};
}

Range guest_code_of(const Entry *entry, UInt index) {
   Stretch piece =
      index ? stretches_of(entry)[index - 1] : (Stretch){entry->starts[0], entry->lengths[0]};
   return (Range){entry->address + piece.start, piece.size};
}

static Bool have_same_answers(const Entry *one, const Entry *other) {
   UInt count = VG_MIN(one->step_count, other->step_count);
   return VG_(memcmp)(steps_of(one), steps_of(other), count * sizeof(LateStep)) == 0;
}

Bool is_for_same_input(const Entry *kept, const Entry *fresh) {
   return kept->modes == fresh->modes && kept->guest_hash == fresh->guest_hash &&
          kept->register_updates == fresh->register_updates &&
          (!kept->record_count || kept->signature == fresh->signature) &&
          have_same_answers(kept, fresh);
}
