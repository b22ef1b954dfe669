/* The entries of one object at one address: those of its file in the cache, and those of this
   run. */
#pragma once

#include "features/cache/entry.h"
#include "objects/object.h"

typedef struct Store Store;

/* No store grows beyond `most_bytes`. */
void stores_init(ULong most_bytes);

/* NULL if the object's translations cannot be kept. */
Store *store_for(Object *object, const VexArchInfo *processor);

/* The same, but NULL unless store_for has opened it. */
Store *open_store_of(const Object *object);

/* Copies the file's next intact entry for that address. `position` starts at 0. */
Bool next_entry(Store *store, Addr address, UInt *position, Entry *entry);

/* Offsets count from the first of the file's entries, which lie in the order of their making. */
UInt offset_of_latest_entry(const Store *store);
/* Returns how many bytes it has copied. They are not checked. */
UInt copy_entries(const Store *store, UInt offset, void *to, UInt most);

/* The offsets that have last been read ahead, and how much was read at once. */
typedef struct {
   UInt start, end, size;
} Window;
Window *window_of(Store *store);

void add_entry(Store *store, const Entry *entry);

/* Call in the child of a fork. */
void leave_new_entries_to_parent(ThreadId tid);

/* Writes those that have grown enough to be worth it. False if there was none. */
Bool save_stores(Bool run_goes_on);
