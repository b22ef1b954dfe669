/* One kept translation, and how it is taken out of one run and put into another. */
#pragma once

#include "instrument/records.h"

#include "libvex.h"

enum { LARGEST_ENTRY = 1 << 16 };

/* It is followed by its LateSteps, the Stretches of code ahead, its Patches and its code. */
typedef struct {
   ULong checksum; /* of all the rest */
   UInt size;      /* a multiple of 8 */
   UInt modes;
   Addr address;
   ULong guest_hash, signature;
   Int starts[3]; /* of the stretches of the program's code, from `address` */
   UShort lengths[3];
   UShort code_size, instruction_count, patch_count;
   UChar extent_count, record_count, step_count, register_updates;
   UInt stretch_count;
} Entry;

/* For the translation that has just been made. False if it cannot be kept. */
Bool make_entry(const VexTranslateArgs *arguments, const VexTranslateResult *result, UInt modes,
                Entry *entry);

Bool is_intact(const Entry *entry);

/* Does all that translating the block would. False if the entry does not fit this run. */
Bool use_entry(const Entry *entry, VexTranslateArgs *arguments, VexTranslateResult *result);

/* Whether use_entry would take `kept` where a translation has given `fresh`. */
Bool is_for_same_input(const Entry *kept, const Entry *fresh);
