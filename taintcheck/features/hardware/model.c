/* Feeds every simulated processor, and tracks which pages the two-grain ones mark as a whole. */
#include "features/hardware/model.h"

const UInt mark_counts[MARK_COUNTS] = {2, 4, 16, 256};

void model_init(Model *model, const Design *design, Addr areas_end, Reserve reserve) {
   *model = (Model){.plain = make_machine(design, 0, reserve),
                    .is_whole = reserve(areas_end / design->page_size / 8 + 1)};
   for (UInt index = 0; index < MARK_COUNTS; index++) {
      model->per_word[index] = make_machine(design, mark_counts[index], reserve);
      model->two_grain[index] = make_machine(design, mark_counts[index], reserve);
   }
}

void model_access(Model *model, Addr addr, SizeT size) {
   machine_access(&model->plain, addr, size);
   for (UInt index = 0; index < MARK_COUNTS; index++) {
      machine_access(&model->per_word[index], addr, size);
      machine_access(&model->two_grain[index], addr, size);
   }
}

static SizeT page_size_of(const Model *model) { return model->plain.design->page_size; }

static void write_page_table(Model *model, UWord first_page, UWord count) {
   model->pages_written += count;
   for (UInt index = 0; index < MARK_COUNTS; index++)
      machine_write_pages(&model->two_grain[index], first_page, count);
}

static void mark_whole_pages(Model *model, UWord first_page, UWord count) {
   for (UWord page = first_page; page < first_page + count; page++)
      model->is_whole[page / 8] |= 1U << page % 8;
   write_page_table(model, first_page, count);
}

/* While a page is marked as a whole, the marks of its words are out of date. So splitting it writes
   them all. */
static void mark_part_of_page(Model *model, Addr start, SizeT size) {
   UWord page = start / page_size_of(model);
   if (model->is_whole[page / 8] >> page % 8 & 1) {
      model->is_whole[page / 8] &= ~(1U << page % 8);
      model->pages_split++;
      write_page_table(model, page, 1);
      size = page_size_of(model);
      start = page * size;
   }
   for (UInt index = 0; index < MARK_COUNTS; index++)
      machine_write_words(&model->two_grain[index], start, size);
}

void model_mark(Model *model, Addr start, SizeT size) {
   model->markings++;
   for (UInt index = 0; index < MARK_COUNTS; index++)
      machine_write_words(&model->per_word[index], start, size);

   SizeT page_size = page_size_of(model);
   SizeT head = VG_MIN(size, -start % page_size);
   SizeT pages = (size - head) / page_size, tail = (size - head) % page_size;
   if (head)
      mark_part_of_page(model, start, head);
   mark_whole_pages(model, (start + head) / page_size, pages);
   if (tail)
      mark_part_of_page(model, start + size - tail, tail);
}
