/* What a function's parameters and result say about it. Each takes the entry of a function, or of
   an inlined call. */
#pragma once

#include <stdbool.h>

#include "layout/compilation.h"

bool is_destructor(Dwarf_Die *function);

/* Whether it is a destructor, or could be named in the `cleanup` attribute of a variable. */
bool may_clean_up(Dwarf_Die *function);

/* Whether it may make an object at its first argument, as a constructor does, or a function that
   returns a class. */
bool may_construct(Dwarf_Die *function);

/* Whether a pointer that it gets as its first argument is surely a `const char *`. */
bool takes_string(Dwarf_Die *function);

/* Finds `this`. */
bool find_object_parameter(Dwarf_Die *function, Dwarf_Die *parameter);

/* Finds what `this` points to. */
bool find_class_of(Dwarf_Die *function, Dwarf_Die *class);

/* Of the class that it returns; 0 if there is none. */
enum { SIZE_OF_DECLARED_CLASS = INT32_MAX };
uint64_t size_of_result(Dwarf_Die *function, Origin origin);

typedef struct {
   bool is_destructor, may_clean_up;
   uint64_t object_size, result_size; /* the first is of the class that it is a method of */
} Signature;

/* A function may be inlined thousands of times, so this remembers the latest answers. */
Signature signature_of_inlined(Dwarf_Die *call, Origin origin);

/* These two take a variable or a parameter. The size is 0 if it is not known. */
bool is_pointer(Dwarf_Die *variable);
uint64_t size_of_pointee(Dwarf_Die *variable, Origin origin);

/* The type of any entry, without its typedefs and qualifiers. False for `void`. */
bool find_type(Dwarf_Die *die, Dwarf_Die *type);
bool is_class(Dwarf_Die *type);
