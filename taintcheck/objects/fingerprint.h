/* Tells whether a file has the same contents as at another time, in this run or in another. */
#pragma once

#include "objects/elf_file.h"
#include "objects/object.h"

/* Changes whenever the contents do: the stamp of the file, or else a hash of all of it. 0 if it is
   no ELF file or cannot be read. */
ULong fingerprint_of_file(const HChar *path);

/* Sets the object's `stamp`, as it is loaded. `file` must have its sections read. */
void take_stamp(Object *object, const ElfFile *file);

/* A hash of the object's whole file, which is read at the first call. 0 if it is gone. */
ULong contents_of(Object *object);

/* The same as fingerprint_of_file gave for its file when it was loaded. */
static inline ULong fingerprint_of(Object *object) {
   return object->stamp ? object->stamp : contents_of(object);
}
