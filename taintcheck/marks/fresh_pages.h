/* Makes pages of the validity shadow read as fresh or as set, without touching them. A large block
   that the program never writes thus costs no memory. Ranges are whole pages of the program's. */
#pragma once

#include "base/range.h"

/* Each returns False if the system refuses, and may then have done a part. */
Bool map_fresh_pages(Range pages);
Bool zero_validity_pages(Range pages);

/* Gives back the memory of pages that hold only zeros, where that can be done. */
void release_blank_validity(Range pages);
