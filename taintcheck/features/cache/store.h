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

void add_entry(Store *store, const Entry *entry);

/* Writes those that have grown enough to be worth it. False if there was none. */
Bool save_stores(Bool run_goes_on);
