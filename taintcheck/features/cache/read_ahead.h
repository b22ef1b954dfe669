/* When a kept block is needed, adds those that followed it in the run that made them. */
#pragma once

#include "features/cache/store.h"

/* Call as each of the core's requests begins. */
void cancel_read_ahead(void);

/* Call when `entry`, which next_entry has just found, has been used for the core's request. */
void plan_read_ahead(Store *store, const Entry *entry, const Object *object);

/* Call after each of the core's requests, once the block at `ip` is in its table. */
void read_ahead(Addr ip);
