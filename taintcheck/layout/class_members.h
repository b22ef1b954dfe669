/* Looks things up in a class by their names. */
#pragma once

#include <elfutils/libdw.h>
#include <stdbool.h>

typedef struct {
   uint64_t offset; /* for a bit-field, that of the word or byte which holds it */
   Dwarf_Die type;  /* without its typedefs and qualifiers */
} ClassMember;

/* Finds a data member at any depth: in the class, its bases, or its other members. In `path`, "a.b"
   is a `b` within an `a`, and "a|b" is an `a`, or else a `b`. */
bool find_member(Dwarf_Die *class, const char *path, ClassMember *found);

/* Finds what a typedef of the class or of one of its bases stands for. */
bool find_typedef(Dwarf_Die *class, const char *name, Dwarf_Die *type);

/* The class's last template argument that is a number, if that is below 2 GiB; or else 0. */
uint32_t number_in_template(Dwarf_Die *class);
