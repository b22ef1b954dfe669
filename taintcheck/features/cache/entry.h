/* One kept translation, and how it is taken out of one run and put into another. An entry may also
   hold plain data. */
#pragma once

#include "core/vex.h"
#include "instrument/records.h"

enum { LARGEST_ENTRY = 1 << 16 };

/* It is followed by its LateSteps, the Stretches of code ahead, its Relocations, the offsets of its
   exits and its code. It has no padding, since the checksum covers every byte. */
typedef struct {
   ULong checksum; /* of all the rest */
   UInt size;      /* with all that follows it; a multiple of 8 */
   UShort stretch_count;
   UShort allowed_weight; /* with which the block was decoded */
   ULong modes;           /* the state of the run that the code was made for; or the data's kind */
   Addr address;
   ULong guest_hash; /* of the program's code in the block, and of the code ahead */
   ULong signature;  /* of the records, as in the TranslationLog */
   Int starts[3];    /* of the block's runs of instructions, counted from `address` */
   UShort lengths[3];
   UShort code_size, instruction_count, relocation_count;
   UChar extent_count, exit_count;
   UShort record_count, step_count, register_updates;
} Entry;

typedef union {
   Entry entry;
   UChar bytes[LARGEST_ENTRY];
} EntryBuffer;

/* For the translation that has just been made. False if it cannot be kept. */
Bool make_entry(const TranslationJob *job, ULong modes, Entry *entry);

/* An entry with data about the code at `address`, of any `kind` that the caller likes. False if the
   data is too long. */
Bool make_data_entry(Addr address, UInt kind, Range data, Entry *entry);
/* Empty unless the entry holds data of that kind. */
Range data_in(const Entry *entry, UInt kind);

Bool is_intact(const Entry *entry);

/* Does all that translating the block would. False if the entry does not fit this run. */
Bool use_entry(const Entry *entry, TranslationJob *job);

/* Whether using the entry takes nothing but its code, and it was made for the same state of the run
   as `model`, which has just been used. The entry need not be intact. */
Bool needs_no_decoding(const Entry *entry, const Entry *model);
/* For such an entry. Empty unless it is intact, and `mapped` holds the code that it was made from.
 */
Range checked_code_of(const Entry *entry, Range mapped, VexGuestExtents *extents);

/* Index 0 is the first of the block's own runs, and up to `stretch_count` follows the code ahead.
 */
Range guest_code_of(const Entry *entry, UInt index);

/* As from list_exit_ends. */
const UShort *exit_ends_of(const Entry *entry);

/* Whether use_entry would take `kept` where a translation has given `fresh`. */
Bool is_for_same_input(const Entry *kept, const Entry *fresh);
