/* Reads and writes the cache's file of translations for one object. The file has a header, a hash
   table of its entries by address, and the entries. Another process may truncate it at any time, so
   it is only ever read with peek, which survives the fault. */
#include "features/cache/store.h"

#include "base/hash.h"
#include "base/peek.h"
#include "features/cache/folder.h"
#include "features/cache/identity.h"
#include "objects/fingerprint.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

/* Offsets have 32 bits, and a run should not hold much more memory for the next one's sake. */
#define LARGEST_STORE (128UL << 20)
#define LARGEST_PIECE (1U << 18)
/* A file is written whole, so this share of new entries is the least that is worth it. */
#define LEAST_GROWTH 64

typedef struct {
   FileStart start; /* its checksum is of the rest of the header */
   ULong contents, stamp;
   UInt slot_count; /* a power of two */
   UInt entry_count, entry_bytes, unused;
} Header;

typedef struct {
   UInt address; /* its low half */
   UInt offset;  /* among the entries, plus 1; 0 for a free slot */
} Slot;

typedef struct {
   Range mapping;
   Header header; /* all zeros if there is no file */
   Slot *slots;   /* a copy */
   UInt latest;   /* the offset of the entry that next_entry has found last */
   Window window;
} File;

/* Entries of this run, side by side. */
typedef struct Piece {
   struct Piece *next;
   UInt used, room;
   UChar bytes[];
} Piece;

struct Store {
   Store *next;
   ULong key, contents, stamp;
   File file;
   Piece *pieces;
   UInt new_count, new_bytes;
   Bool is_damaged;
   Bool is_full; /* it takes no more entries in this process */
};

static Store *stores;
static ULong most_bytes_in_store;

static ULong checksum_of(const Header *header) {
   return hash_bytes(0, &header->start.key, sizeof *header - sizeof header->start.checksum);
}

static Addr entries_of(const File *file) {
   return file->mapping.start + sizeof(Header) + file->header.slot_count * sizeof(Slot);
}

static UInt first_slot(UInt address, UInt slot_count) {
   return mix_in(0, address) & (slot_count - 1);
}

static void close_file(File *file) {
   release_cache_file(file->mapping);
   VG_(free)(file->slots);
   *file = (File){0};
}

/* `object` is needed only while the store's `contents` are not known. */
static void open_file(Store *store, Object *object) {
   File *file = &store->file;
   Header *header = &file->header;
   file->mapping = load_cache_file(store->key);
   Bool is_sound =
      file->mapping.size >= sizeof *header && peek(file->mapping.start, header, sizeof *header) &&
      header->start.checksum == checksum_of(header) && header->start.key == store->key &&
      entries_of(file) + header->entry_bytes == end_of(file->mapping);
   if (!store->contents)
      store->contents = is_sound && store->stamp && header->stamp == store->stamp
                           ? header->contents
                           : contents_of(object);
   if (is_sound && header->contents == store->contents) {
      file->slots = VG_(malloc)("taintcheck.cache", header->slot_count * sizeof(Slot));
      if (peek(file->mapping.start + sizeof *header, file->slots,
               header->slot_count * sizeof(Slot)))
         return;
   }
   close_file(file);
}

Store *open_store_of(const Object *object) {
   return object->store && object->store->contents ? object->store : NULL;
}

Store *store_for(Object *object, const VexArchInfo *processor) {
   if (UNLIKELY(!object->store) && may_use_folder()) {
      Store *store = object->store = VG_(malloc)("taintcheck.cache", sizeof *store);
      *store = (Store){.next = stores, .key = key_of(object, processor), .stamp = object->stamp};
      stores = store;
      open_file(store, object);
   }
   return open_store_of(object);
}

static Bool read_entry(const File *file, UInt offset, Entry *entry) {
   Addr start = entries_of(file) + offset;
   return range_holds(file->mapping, start, sizeof *entry) && peek(start, entry, sizeof *entry) &&
          entry->size >= sizeof *entry && entry->size <= LARGEST_ENTRY &&
          range_holds(file->mapping, start, entry->size) && peek(start, entry, entry->size) &&
          is_intact(entry);
}

Bool next_entry(Store *store, Addr address, UInt *position, Entry *entry) {
   File *file = &store->file;
   UInt count = file->header.slot_count;
   while (*position < count) {
      Slot slot = file->slots[(first_slot(address, count) + (*position)++) & (count - 1)];
      if (!slot.offset)
         break;
      if (slot.address != (UInt)address)
         continue;
      file->latest = slot.offset - 1;
      if (read_entry(file, file->latest, entry) && entry->address == address)
         return True;
      store->is_damaged = True;
   }
   return False;
}

UInt offset_of_latest_entry(const Store *store) { return store->file.latest; }

UInt copy_entries(const Store *store, UInt offset, void *to, UInt most) {
   UInt all = store->file.header.entry_bytes, size = offset < all ? VG_MIN(most, all - offset) : 0;
   return peek(entries_of(&store->file) + offset, to, size) ? size : 0;
}

Window *window_of(Store *store) { return &store->file.window; }

void add_entry(Store *store, const Entry *entry) {
   if (store->is_full || (ULong)store->new_bytes + entry->size > most_bytes_in_store)
      return;
   if (!store->pieces || store->pieces->used + entry->size > store->pieces->room) {
      /* They start small, since a program may have thousands of libraries that it hardly runs. */
      UInt room = VG_MAX(entry->size, VG_MIN(store->new_bytes / 2, LARGEST_PIECE));
      Piece *piece = VG_(malloc)("taintcheck.cache", sizeof *piece + room);
      *piece = (Piece){store->pieces, 0, room};
      store->pieces = piece;
   }
   VG_(memcpy)(store->pieces->bytes + store->pieces->used, entry, entry->size);
   store->pieces->used += entry->size;
   store->new_count++;
   store->new_bytes += entry->size;
}

static void put_slot(Slot *slots, UInt count, Slot slot) {
   UInt index = first_slot(slot.address, count);
   while (slots[index].offset)
      index = (index + 1) & (count - 1);
   slots[index] = slot;
}

/* Fills in the header's counts too. */
static Slot *make_slots(const Store *store, Header *header) {
   const File *old = &store->file;
   UInt most = store->new_count + old->header.entry_count;
   for (header->slot_count = 16; header->slot_count < 2 * most;)
      header->slot_count *= 2;
   Slot *slots = VG_(calloc)("taintcheck.cache", header->slot_count, sizeof *slots);
   for (UInt index = 0;
        index < old->header.slot_count && header->entry_count < old->header.entry_count; index++)
      if (old->slots[index].offset && ++header->entry_count)
         put_slot(slots, header->slot_count, old->slots[index]);
   header->entry_bytes = old->header.entry_bytes;
   for (const Piece *piece = store->pieces; piece; piece = piece->next) {
      for (SizeT at = 0; at < piece->used;
           at += ((const Entry *)(piece->bytes + at))->size, header->entry_count++)
         put_slot(
            slots, header->slot_count,
            (Slot){((const Entry *)(piece->bytes + at))->address, header->entry_bytes + at + 1});
      header->entry_bytes += piece->used;
   }
   return slots;
}

static Bool write_store(Int file, void *context) {
   const Store *store = context;
   const File *old = &store->file;
   Header header = {.start.key = store->key, .contents = store->contents, .stamp = store->stamp};
   Slot *slots = make_slots(store, &header);
   header.start.checksum = checksum_of(&header);
   Bool is_written = write_piece(file, &header, sizeof header) &&
                     write_piece(file, slots, header.slot_count * sizeof *slots) &&
                     write_piece(file, (const void *)entries_of(old), old->header.entry_bytes);
   for (const Piece *piece = store->pieces; piece && is_written; piece = piece->next)
      is_written = write_piece(file, piece->bytes, piece->used);
   VG_(free)(slots);
   return is_written;
}

static void drop_new_entries(Store *store) {
   while (store->pieces) {
      Piece *piece = store->pieces;
      store->pieces = piece->next;
      VG_(free)(piece);
   }
   store->new_count = store->new_bytes = 0;
}

static void put_oldest_piece_first(Store *store) {
   Piece *newest_first = store->pieces;
   for (store->pieces = NULL; newest_first;) {
      Piece *piece = newest_first;
      newest_first = piece->next;
      piece->next = store->pieces;
      store->pieces = piece;
   }
}

Bool save_stores(Bool run_goes_on) {
   Bool has_saved = False;
   for (Store *store = stores; store; store = store->next) {
      const Header *old = &store->file.header;
      if (!store->is_damaged && (ULong)store->new_count * LEAST_GROWTH <= old->entry_count)
         continue;
      /* It starts afresh, and fills again with what is still in use. */
      if (store->is_damaged || (ULong)old->entry_bytes + store->new_bytes > most_bytes_in_store)
         close_file(&store->file);
      put_oldest_piece_first(store);
      Bool is_saved = replace_cache_file(store->key, write_store, store);
      /* A later save must add to this file, and not to the one that it has replaced. */
      if (is_saved && run_goes_on) {
         close_file(&store->file);
         open_file(store, NULL);
      }
      has_saved |= is_saved;
      drop_new_entries(store);
      store->is_damaged = False;
   }
   return has_saved;
}

/* The parent saves what it has translated, and a child's file would take the place of that one. So
   a child adds only to files that were complete. */
void leave_new_entries_to_parent(ThreadId tid) {
   (void)tid;
   for (Store *store = stores; store; store = store->next) {
      store->is_full |= (ULong)store->new_count * LEAST_GROWTH > store->file.header.entry_count;
      store->pieces = NULL;
      store->new_count = store->new_bytes = 0;
   }
}

/* An object that is loaded many times would add the same entries each time. */
static void stop_adding(Object *unloading) {
   if (unloading->store)
      unloading->store->is_full = True;
}

void stores_init(ULong most_bytes) {
   most_bytes_in_store = VG_MIN(most_bytes / 2, LARGEST_STORE);
   objects_on_unload(stop_adding);
}
