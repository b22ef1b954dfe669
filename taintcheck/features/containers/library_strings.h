/* The methods of std::string that the C++ library holds ready-made. Even a program built with -O0
   calls those, and they have no DWARF. */
#pragma once

#include "features/containers/methods.h"

/* Call as an object is loaded: later the program may have put its file out of reach. */
void read_library_strings(Object *object);

Bool find_library_method(Object *object, Addr ip, Method *method);

/* Whether any of the object's symbols, defined or not, has a C++ name. */
Bool has_cxx_symbols(Object *object);

/* Whether it is libstdc++ or libc++ itself. */
Bool is_cxx_library(const Object *object);
