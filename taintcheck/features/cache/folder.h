/* The cache's folder. Its files hold code that will run, so only the user's own are trusted. Every
   failure is silent, and costs only speed. */
#pragma once

#include "base/range.h"

/* Call once, before the program runs. Nothing but the folder that `path` names now is ever used.
   False if it is missing, or not the user's alone. */
Bool settle_folder(const HChar *path);

/* False once the program has made it unsafe even to look for the folder. */
Bool may_use_folder(void);

/* Each file starts with this. The key, which is in its name too, tells it from a user's file. */
typedef struct {
   ULong checksum, key;
} FileStart;

/* The bytes of the file with that key; empty if there is none to trust. Reading them may fault. */
Range load_cache_file(ULong key);
void release_cache_file(Range bytes);

/* Makes it from the pieces that `write` gives to `write_piece`, and puts it in place at once. */
Bool replace_cache_file(ULong key, Bool (*write)(Int file, void *context), void *context);
Bool write_piece(Int file, const void *bytes, SizeT size);

/* For a file that is one block of bytes after its FileStart. The first returns a copy from
   VG_(malloc), or an empty range unless the checksum is right. */
Range read_whole_file(ULong key, SizeT largest);
Bool write_whole_file(ULong key, const void *bytes, SizeT size);

/* Removes the files that were used longest ago. */
void trim_folder(ULong most_bytes);
