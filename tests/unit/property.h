/* What the property tests share: cmocka, seeded numbers, and the tool's memory without the core. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/give_up.h"
#include "core/tuning.h"
#include "marks/address_space.h"

/* The same sequence on every run. PROPERTY_SEED in the environment picks another. */
ULong random_word(void);
static inline ULong random_below(ULong limit) { return random_word() % limit; }
/* Small and large numbers are about equally likely. */
static inline ULong random_bits(UInt most) { return random_below(1UL << random_below(most + 1)); }

/* A cmocka set-up that maps the shadow and the tables where the tool has them. */
int map_own_memory(void **state);

extern Bool heap_is_refused;

/* give_up() leaves its message here, and fails as mock_assert() does. */
extern HChar last_words[512];
