/* One kept translation, and how it is taken out of one run and put into another. An entry may also
   hold plain data. */
#pragma once

#include "core/vex.h"
#include "instrument/records.h"

enum { LARGEST_ENTRY = 1 << 16 };

/* It is followed by its LateSteps, the Stretches of code ahead, its Relocations and its code. It
   has no padding, since the checksum covers every byte. */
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
   UShort extent_count, record_count, step_count, register_updates;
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

/* Whether use_entry would take `kept` where a translation has given `fresh`. */
Bool is_for_same_input(const Entry *kept, const Entry *fresh);
