/* Finds the entry of .eh_frame for an address, in the program's own memory, and keeps what each
   entry says from its first use on. */
#include "objects/frame_rules.h"

#include "base/search.h"
#include "objects/frame_index.h"
#include "objects/image.h"
#include "objects/shape.h"

#include "pub_tool_mallocfree.h"
#include "pub_tool_xarray.h"

typedef struct {
   FunctionShape shape;
   UInt row_count;
   CfiRow rows[];
} Function;

typedef struct FrameIndex {
   Addr base; /* what the items count from */
   const CfiIndexItem *items;
   UInt count;
   Bool items_are_mapped; /* they are the program's, which may unmap them */
   Function **functions;  /* one for each item; NULL until it is read */
   Function *plts[PLT_KINDS];
   Function *latest;
} FrameIndex;

/* Stands for each broken entry, and holds no address. */
static Function broken;

static Bytes readable_bytes(const Image *image, Addr start, SizeT size) {
   const UChar *bytes = (const UChar *)start;
   return (Bytes){bytes, image_can_read(image, start, size) ? bytes + size : bytes};
}

/* Without a section table, only its segment bounds .eh_frame. */
static Bytes bytes_around(const Image *image, Addr record) {
   if (range_holds(image->eh_frame, record, 1))
      return readable_bytes(image, image->eh_frame.start, image->eh_frame.size);
   const Elf64_Phdr *segment = image_segment_at(image, record);
   if (!segment)
      return (Bytes){NULL, NULL};
   return readable_bytes(image, image->object.bias + segment->p_vaddr, segment->p_filesz);
}

static Bool use_search_table(const Image *image, FrameIndex *index) {
   const Elf64_Phdr *header = image_segment_of_type(image, PT_GNU_EH_FRAME);
   if (!header)
      return False;
   index->base = image->object.bias + header->p_vaddr;
   index->items =
      cfi_search_table(readable_bytes(image, index->base, header->p_filesz), &index->count);
   index->items_are_mapped = index->items != NULL;
   return index->items_are_mapped;
}

static Int compare_items(const void *first, const void *second) {
   Int a = ((const CfiIndexItem *)first)->code;
   Int b = ((const CfiIndexItem *)second)->code;
   return (a > b) - (a < b);
}

static void build_search_table(const Image *image, FrameIndex *index) {
   XArray *items = VG_(newXA)(VG_(malloc), "objects.frame_items", VG_(free), sizeof(CfiIndexItem));
   Bytes section = bytes_around(image, image->eh_frame.start);
   index->base = image->eh_frame.start;
   for (const UChar *record = (const UChar *)index->base; record;
        record = cfi_next_record(section, record)) {
      CfiEntry entry;
      if (cfi_read_entry(section, record, &entry) && image_segment_at(image, entry.start))
         VG_(addToXA)
      (items, &(CfiIndexItem){(Int)(entry.start - index->base), (Int)((Addr)record - index->base)});
   }
   VG_(setCmpFnXA)(items, compare_items);
   VG_(sortXA)(items);
   index->count = (UInt)VG_(sizeXA)(items);
   index->items = index->count ? VG_(indexXA)(items, 0) : NULL;
}

static FrameIndex *new_index(const Image *image) {
   FrameIndex *index = VG_(calloc)("objects.frame_index", 1, sizeof *index);
   if (!use_search_table(image, index))
      build_search_table(image, index);
   index->functions = VG_(calloc)("objects.functions", index->count + 1UL, sizeof(Function *));
   index->latest = &broken;
   return index;
}

static Function *new_function(UInt row_count) {
   Function *function =
      VG_(calloc)("objects.function", 1, sizeof *function + row_count * sizeof(CfiRow));
   function->row_count = row_count;
   return function;
}

static Function *read_function(const Image *image, Addr record) {
   CfiEntry entry;
   if (!cfi_read_entry(bytes_around(image, record), (const UChar *)record, &entry))
      return &broken;
   UInt count = cfi_rows(&entry, NULL, 0);
   if (count == 0)
      return &broken;
   Function *function = new_function(count);
   cfi_rows(&entry, function->rows, count);
   Bytes code = readable_bytes(image, entry.start, entry.end - entry.start);
   function->shape = function_shape(&entry, function->rows, count, code);
   for (UInt i = 0; entry.is_signal_frame && i < count; i++)
      function->rows[i].cfa_kind = CFA_OTHER;
   return function;
}

/* Linkers describe a PLT in several ways, or not at all. */
static Function *plt_at(const Image *image, FrameIndex *index, Addr ip) {
   for (UInt i = 0; i < PLT_KINDS; i++) {
      if (!range_holds(image->plts[i], ip, 1))
         continue;
      if (!index->plts[i]) {
         index->plts[i] = new_function(1);
         index->plts[i]->rows[0].cfa_kind = CFA_OTHER;
         index->plts[i]->shape = (FunctionShape){.start = image->plts[i].start,
                                                 .end = end_of(image->plts[i]),
                                                 .saved_bytes = sizeof(Addr)};
      }
      return index->plts[i];
   }
   return NULL;
}

/* The last function that starts at or before `ip`. */
static Function *search(const Image *image, FrameIndex *index, Addr ip) {
   if (index->items_are_mapped &&
       !image_can_read(image, (Addr)index->items, index->count * sizeof(CfiIndexItem)))
      return &broken;
   UInt count = COUNT_LEADING(item, index->count, index->base + index->items[item].code <= ip);
   if (count == 0)
      return &broken;
   if (!index->functions[count - 1])
      index->functions[count - 1] =
         read_function(image, index->base + index->items[count - 1].entry);
   return index->functions[count - 1];
}

static Bool holds(const Function *function, Addr ip) {
   return function->shape.start <= ip && ip < function->shape.end;
}

static Function *record_at(Addr ip) {
   Image *image = image_of(object_at(ip));
   if (!image)
      return NULL;
   if (!image->frame_index)
      image->frame_index = new_index(image);
   FrameIndex *index = image->frame_index;
   if (!holds(index->latest, ip)) {
      Function *plt = plt_at(image, index, ip);
      index->latest = plt ? plt : search(image, index, ip);
   }
   return holds(index->latest, ip) ? index->latest : NULL;
}

static const CfiRow *row_in(const Function *function, Addr ip) {
   UInt count = COUNT_LEADING(row, function->row_count,
                              function->rows[row].offset <= ip - function->shape.start);
   return &function->rows[count ? count - 1 : 0];
}

const CfiRow *cfi_row_at(Addr ip) {
   const Function *function = record_at(ip);
   return function ? row_in(function, ip) : NULL;
}

FunctionShape *function_at(Addr ip) {
   Function *function = record_at(ip);
   return function ? &function->shape : NULL;
}

Bool frame_rule_at(Addr ip, FrameRule *rule) {
   Function *function = record_at(ip);
   if (!function)
      return False;
   const CfiRow *row = row_in(function, ip);
   *rule = (FrameRule){&function->shape, row->cfa_kind, row->cfa_offset};
   return True;
}

Bytes exception_table_of(const FunctionShape *function) {
   const Image *image = image_of(object_at(function->start));
   const UChar *table = (const UChar *)function->exception_table;
   Bytes around = image ? bytes_around(image, function->exception_table) : (Bytes){NULL, NULL};
   return (Bytes){table, around.start <= table && table < around.end ? around.end : table};
}
