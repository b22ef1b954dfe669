/* A store's entries lie in the order in which a run first needed them, and the next run mostly
   needs them in that order again. So they are read, added and linked many at a time. Like a file's
   read-ahead, the window starts small, and doubles each time that the program comes to its end. */
#include "features/cache/read_ahead.h"

#include "backend/chained_exits.h"
#include "base/stats.h"
#include "features/cache/early_pages.h"

#include "pub_tool_aspacemgr.h"

enum { SMALLEST_WINDOW = 4 << 10, LARGEST_WINDOW = 64 << 10 };

/* What the latest request has reused. `store` is NULL if nothing. */
static struct {
   Store *store;
   const Entry *entry;
   const Object *object;
} reused;

typedef struct {
   const Entry *entry;
   UChar *code;
} Added;

void cancel_read_ahead(void) { reused.store = NULL; }

void plan_read_ahead(Store *store, const Entry *entry, const Object *object) {
   reused = (typeof(reused)){store, entry, object};
}

static void link_exits(Added block) {
   const UShort *ends = exit_ends_of(block.entry);
   for (UInt index = 0; index < block.entry->exit_count; index++)
      link_early(chained_exit_before(block.code + ends[index]));
}

/* False if the program is still within what has been read. */
static Bool move_window(Window *window, UInt offset, UInt size) {
   if (offset >= window->start && offset + size < window->end)
      return False;
   Bool is_in_order = offset >= window->start && offset < window->end + window->size / 2;
   window->size = is_in_order ? VG_MIN(2 * window->size, LARGEST_WINDOW) : SMALLEST_WINDOW;
   window->start = is_in_order ? window->start : offset;
   window->end = offset + size;
   return True;
}

/* Returns how many entries lie wholly in the `size` bytes. */
static UInt list_entries(const UChar *bytes, UInt size, Added *list) {
   UInt count = 0;
   for (UInt at = 0; size - at >= sizeof(Entry);) {
      const Entry *entry = (const Entry *)(bytes + at);
      if (entry->size < sizeof *entry || entry->size > size - at || entry->size % 8)
         break;
      __builtin_prefetch((const void *)entry->address);
      prefetch_for_block(entry->address);
      list[count++] = (Added){entry, NULL};
      at += entry->size;
   }
   return count;
}

static UChar *add_if_fit(const Entry *entry, const Entry *model, Range mapped) {
   VexGuestExtents extents;
   if (!needs_no_decoding(entry, model) || !lacks_ordinary_block(entry->address))
      return NULL;
   Range code = checked_code_of(entry, mapped, &extents);
   if (!code.size)
      return NULL;
   for (UInt index = 0; index <= entry->stretch_count; index++)
      note_early_code(reused.object, guest_code_of(entry, index));
   stats.translations_reused++;
   stats.translations_read_ahead++;
   return add_early_block(&extents, (const UChar *)code.start, code.size, entry->instruction_count);
}

static void add_window(Store *store, const Entry *model) {
   static _Alignas(Entry) UChar bytes[LARGEST_WINDOW];
   static Added blocks[LARGEST_WINDOW / sizeof(Entry)];
   Window *window = window_of(store);
   if (!move_window(window, offset_of_latest_entry(store), model->size))
      return;
   const NSegment *mapping = VG_(am_find_nsegment)(model->address);
   Range mapped = {mapping->start, mapping->end + 1 - mapping->start};
   UInt count = list_entries(bytes, copy_entries(store, window->end, bytes, window->size), blocks);
   for (Added *block = blocks; block < blocks + count; block++) {
      block->code = add_if_fit(block->entry, model, mapped);
      window->end += block->entry->size;
   }
   for (const Added *block = blocks; block < blocks + count; block++)
      if (block->code)
         link_exits(*block);
}

void read_ahead(Addr ip) {
   if (!reused.store || reused.entry->address != ip)
      return;
   /* The pointers in an object's data get their marks when its first block is translated, but in a
      static program only at a certain later one. That must not come early, or be skipped. */
   if (!reused.object->is_static)
      add_window(reused.store, reused.entry);
   link_exits((Added){reused.entry, find_first_version(ip)});
}
