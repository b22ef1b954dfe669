/* Tells whether a file has the same contents as at another time, in this run or in another. */
#pragma once

#include "objects/elf_file.h"
#include "objects/object.h"

/* A number that changes whenever the contents do: the file's stamp (a hash of its metadata) if that
   can be trusted, or else a hash of the whole file. 0 if it is not ELF or cannot be read. */
ULong fingerprint_of_file(const HChar *path);

/* The same for an open file, but any hash is only of its headers, symbols and names. */
ULong fingerprint_of_symbols(Int descriptor);

/* Sets the object's `stamp`, as it is loaded. `file` must have its sections read. */
void take_stamp(Object *object, const ElfFile *file);

/* A hash of the object's whole file, which is read at the first call. 0 if it is gone. */
ULong contents_of(Object *object);

/* What fingerprint_of_file gave for the object's file when it was loaded. */
static inline ULong fingerprint_of(Object *object) {
   return object->stamp ? object->stamp : contents_of(object);
}
