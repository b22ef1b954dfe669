/* Reads the entries of .eh_frame. It needs nothing from the core, and no input makes it read
   outside the bytes that it is given. */
#pragma once

#include "base/cursor.h"

#include "pub_tool_basics.h"

/* All Bytes here lie at their run-time address, which relative pointers in them count from. */

/* A frame description entry (FDE), with what it needs from its common entry (CIE). */
typedef struct {
   Addr start, end;
   Bool is_signal_frame;
   Bool has_landing_pads;
   Addr exception_table; /* the LSDA, or 0 */
   ULong code_factor;
   Long data_factor;
   Bytes common_program, program;
} CfiEntry;

/* A rule, which holds up to the next row. */
typedef struct {
   UInt offset; /* from the start of the entry's code */
   Int cfa_offset;
   UInt saved_slots; /* bit n: a general register is saved at CFA - 8n */
   Short rbp_offset; /* the caller's RBP is at CFA + this, or still in RBP if 0 */
   UChar cfa_kind;
   Bool is_outermost : 1;
   Bool is_unusual : 1; /* the return address or RBP is where this row cannot say */
} CfiRow;

/* One element of the search table in .eh_frame_hdr. Both count from the start of that section. */
typedef struct {
   Int code, entry;
} CfiIndexItem;

/* The search table, or NULL if there is none. */
const CfiIndexItem *cfi_search_table(Bytes header, UInt *count);

/* The record after the one at `record`, or NULL at the end of the section. */
const UChar *cfi_next_record(Bytes section, const UChar *record);
/* False if the record is a CIE, or is broken. */
Bool cfi_read_entry(Bytes section, const UChar *record, CfiEntry *entry);

/* An exception that a call in [start, end) throws goes to `pad`. */
typedef struct {
   Addr start, end, pad;
} LandingPad;

/* Steps through the call sites of an exception table. */
typedef struct {
   Cursor sites;
   Addr code, pads; /* what the sites and their landing pads count from */
   UChar encoding;
} PadReader;

/* `table` starts at the entry's exception table, and `code` is the entry's start. */
PadReader cfi_landing_pads(Bytes table, Addr code);
/* False after the last. A broken table leaves `sites.failed` set. */
Bool cfi_next_landing_pad(PadReader *reader, LandingPad *found);

/* Stores up to `capacity` rows, the first at offset 0, and returns how many the entry has.
   Returns 0 if its program is broken. */
UInt cfi_rows(const CfiEntry *entry, CfiRow *rows, UInt capacity);
