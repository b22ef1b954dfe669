/* What the C++ standard calls the containers that are checked, and their methods. The layout helper
   and the tool both use this, so nothing here needs the core or a C library. */
#pragma once

#include "objects/dwarf/table.h"

/* `name` is a class's as DWARF has it, such as "vector<int, std::allocator<int> >". */
bool is_instance_of(const char *name, const char *family);
bool is_name_of_container(const char *name);

/* Takes the first `length` characters of `name`. The library's own "_M_erase" counts as "erase". */
MethodRole role_of_method(const char *name, size_t length);
