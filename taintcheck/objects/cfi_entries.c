/* Parses the records of .eh_frame, the header of its search table, and the exception tables that
   its entries point to. */
#include "objects/cfi.h"

#include "base/cursor.h"

/* How a pointer is encoded: its format in the low half, what it counts from in the high half. */
enum {
   POINTER_WORD = 0x00,
   POINTER_ULEB = 0x01,
   POINTER_2_BYTES = 0x02,
   POINTER_4_BYTES = 0x03,
   POINTER_8_BYTES = 0x04,
   POINTER_SIGNED = 0x08,
   POINTER_FROM_ITSELF = 0x10,
   POINTER_FROM_SECTION = 0x30,
   POINTER_BASE_BITS = 0xF0,
   POINTER_OMITTED = 0xFF
};
enum { RETURN_ADDRESS_COLUMN = 16 };

typedef struct {
   UChar pointer_encoding, table_encoding;
   Bool has_augmentation_data;
} EntryFormat;

static ULong take_number(Cursor *cursor, UChar encoding) {
   Bool is_signed = (encoding & POINTER_SIGNED) != 0;
   switch (encoding & (POINTER_SIGNED - 1)) {
   case POINTER_ULEB:
      return take_leb128(cursor, is_signed);
   case POINTER_2_BYTES:
      return is_signed ? (ULong)take_signed(cursor, 2) : take_unsigned(cursor, 2);
   case POINTER_4_BYTES:
      return is_signed ? (ULong)take_signed(cursor, 4) : take_unsigned(cursor, 4);
   case POINTER_WORD:
   case POINTER_8_BYTES:
      return take_unsigned(cursor, 8);
   default:
      cursor->failed = True;
      return 0;
   }
}

static Addr take_pointer(Cursor *cursor, UChar encoding) {
   UChar base = encoding & POINTER_BASE_BITS;
   Addr origin = base == POINTER_FROM_ITSELF ? (Addr)cursor->next : 0;
   if (base != 0 && base != POINTER_FROM_ITSELF)
      cursor->failed = True;
   return origin + take_number(cursor, encoding);
}

const CfiIndexItem *cfi_search_table(Bytes header, UInt *count) {
   Cursor cursor = cursor_over(header);
   UChar version = take_byte(&cursor);
   UChar section_encoding = take_byte(&cursor);
   UChar count_encoding = take_byte(&cursor);
   UChar table_encoding = take_byte(&cursor);
   take_number(&cursor, section_encoding);
   *count = (UInt)take_number(&cursor, count_encoding);
   Bytes table = take_bytes(&cursor, *count * sizeof(CfiIndexItem));
   if (cursor.failed || version != 1 || *count == 0 || (Addr)table.start % sizeof(Int) != 0 ||
       table_encoding != (POINTER_FROM_SECTION | POINTER_SIGNED | POINTER_4_BYTES))
      return NULL;
   return (const CfiIndexItem *)table.start;
}

/* What follows the record's length. Empty at the terminator, and if it does not fit. */
static Cursor record_body(Bytes section, const UChar *record) {
   if (record < section.start || record >= section.end)
      return (Cursor){section.end, section.end, True};
   Cursor cursor = {record, section.end, False};
   ULong length = take_unsigned(&cursor, 4);
   if (length == 0xFFFFFFFF)
      length = take_unsigned(&cursor, 8);
   return cursor_over(take_bytes(&cursor, length));
}

const UChar *cfi_next_record(Bytes section, const UChar *record) {
   Cursor body = record_body(section, record);
   return at_end(&body) || body.end == section.end ? NULL : body.end;
}

/* Each letter after the "z" announces one field of the data. */
static Bool read_augmentation(const UChar *letters, Cursor data, CfiEntry *entry,
                              EntryFormat *format) {
   for (; *letters; letters++) {
      entry->has_landing_pads |= *letters == 'L';
      if (*letters == 'R')
         format->pointer_encoding = take_byte(&data);
      else if (*letters == 'P')
         take_number(&data, take_byte(&data));
      else if (*letters == 'L')
         format->table_encoding = take_byte(&data);
      else if (*letters == 'S')
         entry->is_signal_frame = True;
      else
         return False;
   }
   return !data.failed;
}

static Bool read_common_entry(Cursor cursor, CfiEntry *entry, EntryFormat *format) {
   ULong id = take_unsigned(&cursor, 4);
   UChar version = take_byte(&cursor);
   const UChar *letters = (const UChar *)take_string(&cursor);
   entry->code_factor = take_uleb(&cursor);
   entry->data_factor = take_sleb(&cursor);
   ULong return_column = take_uleb(&cursor);
   if (cursor.failed || id != 0 || (version != 1 && version != 3) ||
       return_column != RETURN_ADDRESS_COLUMN || (letters[0] != 0 && letters[0] != 'z'))
      return False;
   format->has_augmentation_data = letters[0] == 'z';
   if (format->has_augmentation_data) {
      Bytes data = take_bytes(&cursor, take_uleb(&cursor));
      if (!read_augmentation(letters + 1, cursor_over(data), entry, format))
         return False;
   }
   entry->common_program = (Bytes){cursor.next, cursor.end};
   return !cursor.failed;
}

/* A stored 0 means none, whatever the pointer counts from. */
static Addr exception_table_in(Cursor data, UChar encoding) {
   Cursor stored = data;
   if (encoding == POINTER_OMITTED || take_number(&stored, encoding) == 0)
      return 0;
   Addr table = take_pointer(&data, encoding);
   return data.failed ? 0 : table;
}

Bool cfi_read_entry(Bytes section, const UChar *record, CfiEntry *entry) {
   Cursor cursor = record_body(section, record);
   const UChar *link = cursor.next;
   ULong distance = take_unsigned(&cursor, 4);
   EntryFormat format = {POINTER_WORD, POINTER_OMITTED, False};
   *entry = (CfiEntry){0};
   if (distance == 0 || distance > (ULong)(link - section.start) ||
       !read_common_entry(record_body(section, link - distance), entry, &format))
      return False;
   entry->start = take_pointer(&cursor, format.pointer_encoding);
   ULong size = take_number(&cursor, format.pointer_encoding);
   entry->end = entry->start + size;
   if (format.has_augmentation_data)
      entry->exception_table =
         exception_table_in(take(&cursor, take_uleb(&cursor)), format.table_encoding);
   entry->program = (Bytes){cursor.next, cursor.end};
   return !cursor.failed && entry->start < entry->end && size == (UInt)size;
}

PadReader cfi_landing_pads(Bytes table, Addr code) {
   Cursor cursor = cursor_over(table);
   UChar pads_encoding = take_byte(&cursor);
   Addr pads = pads_encoding == POINTER_OMITTED ? code : take_pointer(&cursor, pads_encoding);
   /* The distance to the table of types. */
   if (take_byte(&cursor) != POINTER_OMITTED)
      take_uleb(&cursor);
   UChar encoding = take_byte(&cursor);
   return (PadReader){take(&cursor, take_uleb(&cursor)), code, pads, encoding};
}

Bool cfi_next_landing_pad(PadReader *reader, LandingPad *found) {
   while (!at_end(&reader->sites) && !reader->sites.failed) {
      Addr start = reader->code + take_number(&reader->sites, reader->encoding);
      Addr end = start + take_number(&reader->sites, reader->encoding);
      ULong pad = take_number(&reader->sites, reader->encoding);
      take_uleb(&reader->sites); /* which handlers it has */
      *found = (LandingPad){start, end, reader->pads + pad};
      if (pad && !reader->sites.failed)
         return True;
   }
   return False;
}
