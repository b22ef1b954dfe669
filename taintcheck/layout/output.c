/* Gathers the table, puts it in order and writes it. */
#include "layout/output.h"

#include <err.h>
#include <stdlib.h>
#include <string.h>

static Array parts[PART_COUNT];
static DwarfState state = DWARF_WHOLE;

/* An open hash table of offsets into the strings; 0 is a free slot. */
static struct {
   uint32_t *slots;
   size_t used, capacity;
} known;

void *allocate(size_t count, size_t size) {
   void *memory = calloc(count ? count : 1, size);
   if (!memory)
      errx(EXIT_FAILURE, "out of memory");
   return memory;
}

static void *array_extend(Array *array, size_t item_size, size_t count) {
   if (array->count + count > array->capacity) {
      array->capacity = 2 * (array->count + count);
      array->items = reallocarray(array->items, array->capacity, item_size);
      if (!array->items || array->count + count > UINT32_MAX)
         errx(EXIT_FAILURE, "out of memory");
   }
   void *added = (char *)array->items + array->count * item_size;
   array->count += count;
   return memset(added, 0, count * item_size);
}

void *array_add(Array *array, size_t item_size) { return array_extend(array, item_size, 1); }

Array *output_part(TablePart part) { return &parts[part]; }

void *output_add(TablePart part) { return array_add(&parts[part], table_record_size(part)); }

static const char *string_at(uint32_t offset) {
   return (const char *)parts[PART_STRINGS].items + offset;
}

static uint32_t *slot_for(const char *text) {
   size_t hash = 0;
   for (const char *next = text; *next; next++)
      hash = hash * 33 + (unsigned char)*next;
   for (hash = hash * 0x9e3779b97f4a7c15ULL >> 32;; hash++) {
      uint32_t *slot = &known.slots[hash & (known.capacity - 1)];
      if (*slot == 0 || strcmp(string_at(*slot), text) == 0)
         return slot;
   }
}

static void grow_known(void) {
   uint32_t *old = known.slots;
   size_t old_capacity = known.capacity;
   known.capacity = old_capacity ? 4 * old_capacity : 1024;
   known.slots = allocate(known.capacity, sizeof *known.slots);
   for (size_t i = 0; i < old_capacity; i++)
      if (old[i])
         *slot_for(string_at(old[i])) = old[i];
   free(old);
}

uint32_t output_string(const char *text) {
   Array *strings = &parts[PART_STRINGS];
   if (strings->count == 0)
      array_add(strings, 1);
   if (!text || !*text)
      return 0;
   if (2 * known.used >= known.capacity)
      grow_known();
   uint32_t *slot = slot_for(text);
   if (*slot == 0) {
      size_t size = strlen(text) + 1;
      *slot = strings->count;
      memcpy(array_extend(strings, 1, size), text, size);
      known.used++;
   }
   return *slot;
}

static bool has_split_units;

void output_note_split_unit(void) { has_split_units = true; }

void output_note_damage(void) { state = DWARF_DAMAGED; }

void output_note_gap(DwarfState cause) {
   if (state == DWARF_WHOLE)
      state = cause;
}

/* Every sorted record begins with its start. */
static int by_start(const void *left, const void *right) {
   uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
   return (a > b) - (a < b);
}

void output_sort(TablePart part) {
   if (parts[part].count > 0)
      qsort(parts[part].items, parts[part].count, table_record_size(part), by_start);
}

static void write_part(TablePart part, FILE *stream) {
   size_t size = parts[part].count * table_record_size(part);
   if (size > 0)
      (void)fwrite(parts[part].items, 1, size, stream);
   for (; size < table_part_size(part, parts[part].count); size++)
      (void)fputc(0, stream);
}

bool output_write(FILE *stream) {
   output_string("");
   if (state == DWARF_DAMAGED)
      for (TablePart part = PART_FUNCTIONS; part < PART_FILES; part++)
         parts[part].count = 0;
   output_sort(PART_GLOBALS);
   output_sort(PART_THREAD_LOCALS);
   output_sort(PART_INLINES);

   TableHeader header = {.magic = TABLE_MAGIC, .state = state, .has_split_units = has_split_units};
   for (TablePart part = 0; part < PART_COUNT; part++)
      header.counts[part] = parts[part].count;
   (void)fwrite(&header, sizeof header, 1, stream);
   for (TablePart part = 0; part < PART_COUNT; part++)
      write_part(part, stream);
   return fflush(stream) == 0 && !ferror(stream);
}
