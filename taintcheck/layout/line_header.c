/* Reads the header of a line program, in DWARF 2 to 5. */
#define _GNU_SOURCE /* NOLINT: for asprintf */
#include "layout/line_header.h"

#include <dwarf.h>
#include <err.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "layout/sections.h"

/* A folder or a file. */
typedef struct {
   const char *name;
   uint64_t folder;
   uint32_t number, base_name; /* in the table, once they are needed */
} Entry;

typedef struct {
   Cursor fields;
   size_t offset_size;
   Cursor strings, line_strings;
} Reader;

typedef struct {
   Dwarf_CU *unit;
   LineHeader *header;
} KnownHeader;

static void *known_headers; /* a tree for tsearch() */

static void add_entry(Array *entries, Entry entry) {
   *(Entry *)array_add(entries, sizeof entry) = entry;
}

static void read_old_entries(Cursor *fields, LineHeader *header) {
   add_entry(&header->folders, (Entry){.name = ""});
   for (const char *name = take_string(fields); *name; name = take_string(fields))
      add_entry(&header->folders, (Entry){.name = name});
   add_entry(&header->files, (Entry){.name = NULL});
   for (const char *name = take_string(fields); *name; name = take_string(fields)) {
      add_entry(&header->files, (Entry){.name = name, .folder = take_uleb(fields)});
      take_uleb(fields); /* the time */
      take_uleb(fields); /* the size */
   }
}

static const char *take_string_in(Reader *reader, Cursor section) {
   take(&section, take_unsigned(&reader->fields, reader->offset_size));
   const char *text = take_string(&section);
   reader->fields.failed |= section.failed;
   return text;
}

/* Returns a string as the name, and a number as the folder. */
static Entry take_field(Reader *reader, uint64_t form) {
   Cursor *fields = &reader->fields;
   switch (form) {
   case DW_FORM_string:
      return (Entry){.name = take_string(fields)};
   case DW_FORM_strp:
      return (Entry){.name = take_string_in(reader, reader->strings)};
   case DW_FORM_line_strp:
      return (Entry){.name = take_string_in(reader, reader->line_strings)};
   case DW_FORM_udata:
      return (Entry){.folder = take_uleb(fields)};
   case DW_FORM_data1:
      return (Entry){.folder = take_unsigned(fields, 1)};
   case DW_FORM_data2:
      return (Entry){.folder = take_unsigned(fields, 2)};
   case DW_FORM_data4:
      return (Entry){.folder = take_unsigned(fields, 4)};
   case DW_FORM_data8:
      return (Entry){.folder = take_unsigned(fields, 8)};
   case DW_FORM_data16:
      return (Entry){.folder = take_unsigned(fields, 16)};
   case DW_FORM_block:
      take(fields, take_uleb(fields));
      return (Entry){0};
   default:
      fields->failed = true;
      return (Entry){0};
   }
}

static void read_entries(Reader *reader, Array *entries) {
   uint64_t field_count = take_unsigned(&reader->fields, 1);
   Cursor first_format = reader->fields;
   for (uint64_t i = 0; i < 2 * field_count; i++)
      take_uleb(&reader->fields);
   uint64_t count = take_uleb(&reader->fields);
   for (; count > 0 && field_count > 0 && !reader->fields.failed; count--) {
      Entry entry = {0};
      Cursor formats = first_format;
      for (uint64_t i = 0; i < field_count; i++) {
         uint64_t content = take_uleb(&formats);
         Entry field = take_field(reader, take_uleb(&formats));
         if (content == DW_LNCT_path)
            entry.name = field.name;
         else if (content == DW_LNCT_directory_index)
            entry.folder = field.folder;
      }
      add_entry(entries, entry);
   }
}

static bool read_header(Dwarf *dwarf, uint64_t offset, LineHeader *header) {
   Cursor section = debug_section(dwarf, "line");
   take(&section, offset);
   uint64_t length = take_unsigned(&section, 4);
   Reader reader = {.offset_size = length == UINT32_MAX ? 8 : 4};
   Cursor unit = take(&section, length == UINT32_MAX ? take_unsigned(&section, 8) : length);
   uint64_t version = take_unsigned(&unit, 2);
   take(&unit, version >= 5 ? 2 : 0); /* the sizes of an address and a segment */
   reader.fields = take(&unit, take_unsigned(&unit, reader.offset_size));
   header->program = unit;

   Cursor *fields = &reader.fields;
   header->instruction_size = take_unsigned(fields, 1);
   take(fields, version >= 4); /* operations per instruction */
   header->starts_in_statement = take_unsigned(fields, 1);
   header->line_base = (int8_t)take_unsigned(fields, 1);
   header->line_range = take_unsigned(fields, 1);
   header->opcode_base = take_unsigned(fields, 1);
   header->operand_counts = take(fields, header->opcode_base - 1ULL);
   if (version >= 5) {
      reader.strings = debug_section(dwarf, "str");
      reader.line_strings = debug_section(dwarf, "line_str");
      read_entries(&reader, &header->folders);
      read_entries(&reader, &header->files);
   } else {
      read_old_entries(fields, header);
   }
   return !fields->failed && version >= 2 && version <= 5 && header->line_range != 0;
}

static void read_header_of(Dwarf_CU *unit, LineHeader *header) {
   Dwarf_Die root;
   if (dwarf_cu_info(unit, NULL, NULL, &root, NULL, NULL, NULL, NULL) != 0)
      return;
   Dwarf_Attribute attribute;
   Dwarf_Word offset = 0;
   if (!dwarf_attr(&root, DW_AT_stmt_list, &attribute))
      return;
   if (dwarf_formudata(&attribute, &offset) != 0 ||
       !read_header(dwarf_cu_getdwarf(root.cu), offset, header)) {
      header->program = (Cursor){0}, header->files.count = 0;
      output_note_damage();
   }
   header->unit_folder = dwarf_formstring(dwarf_attr(&root, DW_AT_comp_dir, &attribute));
}

static int by_unit(const void *left, const void *right) {
   uintptr_t a = (uintptr_t)((const KnownHeader *)left)->unit;
   uintptr_t b = (uintptr_t)((const KnownHeader *)right)->unit;
   return (a > b) - (a < b);
}

static LineHeader *remember(Dwarf_CU *unit, LineHeader *header) {
   KnownHeader *known = allocate(1, sizeof *known);
   *known = (KnownHeader){unit, header};
   if (!tsearch(known, &known_headers, by_unit))
      errx(EXIT_FAILURE, "out of memory");
   return header;
}

LineHeader *line_header_of(Dwarf_CU *unit) {
   KnownHeader **found = tfind(&(KnownHeader){.unit = unit}, &known_headers, by_unit);
   if (found)
      return (*found)->header;
   LineHeader *header = allocate(1, sizeof *header);
   read_header_of(unit, header);
   return remember(unit, header);
}

void share_line_header(Dwarf_CU *skeleton, Dwarf_CU *split) {
   remember(split, line_header_of(skeleton));
}

static Entry *entry_at(const Array *entries, uint64_t index) {
   Entry *all = entries->items;
   return index < entries->count && all[index].name ? &all[index] : NULL;
}

/* Spelt as Valgrind's own reader spells it, for --fullpath-after and XML. */
static uint32_t folder_string(const LineHeader *header, uint64_t index) {
   const Entry *folder = entry_at(&header->folders, index);
   const char *base = header->unit_folder;
   if (!folder)
      return 0;
   if (!folder->name[0])
      return output_string(base ? base : ".");
   if (folder->name[0] == '/' || !base || !base[0])
      return output_string(folder->name);
   char *path = NULL;
   if (asprintf(&path, "%s/%s", base, folder->name) < 0)
      errx(EXIT_FAILURE, "out of memory");
   uint32_t string = output_string(path);
   free(path);
   return string;
}

uint32_t file_number(LineHeader *header, uint64_t index) {
   Entry *file = entry_at(&header->files, index);
   if (file && !file->number) {
      TableFile record = {folder_string(header, file->folder), output_string(file->name)};
      *(TableFile *)output_add(PART_FILES) = record;
      file->number = output_part(PART_FILES)->count;
   }
   return file ? file->number : 0;
}

uint32_t file_base_name(LineHeader *header, uint64_t index) {
   Entry *file = entry_at(&header->files, index);
   if (file && !file->base_name) {
      const char *slash = strrchr(file->name, '/');
      file->base_name = output_string(slash ? slash + 1 : file->name);
   }
   return file ? file->base_name : 0;
}
