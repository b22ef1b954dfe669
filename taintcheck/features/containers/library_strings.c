/* Lists an object's methods of std::string by their mangled names. The layout of the class is read
   from the code of the library's own data(), size() and capacity(). libc++ has none of those three:
   its accessors are compiled into the program, with DWARF. */
#include "features/containers/library_strings.h"

#include "analysis/accessors.h"
#include "base/search.h"
#include "objects/dwarf/container_names.h"
#include "objects/symbol_table.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

static const struct {
   const HChar *mangled, *name;
   UInt character_size;
} classes[] = {
   {"St7__cxx1112basic_stringIcSt11char_traitsIcESaIcEE", "std::string", 1},
   {"St7__cxx1112basic_stringIwSt11char_traitsIwESaIwEE", "std::wstring", 4},
   {"St3__112basic_stringIcNS_11char_traitsIcEENS_9allocatorIcEEE", "std::string", 1},
   {"St3__112basic_stringIwNS_11char_traitsIwEENS_9allocatorIwEEE", "std::wstring", 4},
};
enum { CLASS_COUNT = sizeof classes / sizeof *classes };

typedef struct {
   Range code;
   UChar class, role;
} Entry;

typedef struct LibraryStrings {
   Entry *entries; /* sorted */
   UInt count;
   TableContainer types[CLASS_COUNT];
   Bool has_cxx_symbols;
} LibraryStrings;

typedef struct {
   Range data, size, capacity;
} Getters;

/* Returns what follows the class in the name of one of its methods, or NULL. */
static const HChar *after_class(const HChar *symbol, UChar *class, Bool *is_const) {
   if (VG_(strncmp)(symbol, "_ZN", 3) != 0)
      return NULL;
   *is_const = symbol[3] == 'K';
   symbol += 3 + *is_const;
   for (*class = 0; *class < CLASS_COUNT && symbol[0] == 'S'; ++*class) {
      SizeT length = VG_(strlen)(classes[*class].mangled);
      if (VG_(strncmp)(symbol, classes[*class].mangled, length) == 0)
         return symbol + length;
   }
   return NULL;
}

static MethodRole role_of_mangled(const HChar *rest) {
   HChar *name = NULL;
   Long length = VG_(strtoll10)(rest, &name);
   if (length > 0 && (SizeT)length <= VG_(strlen)(name))
      return role_of_method(name, length);
   const HChar *spelled = VG_(strncmp)(rest, "ix", 2) == 0   ? "operator[]"
                          : VG_(strncmp)(rest, "aS", 2) == 0 ? "operator="
                                                             : "";
   return role_of_method(spelled, VG_(strlen)(spelled));
}

static void note_getter(Getters *getters, const HChar *rest, Range code) {
   if (VG_(strcmp)(rest, "4dataEv") == 0)
      getters->data = code;
   else if (VG_(strcmp)(rest, "4sizeEv") == 0)
      getters->size = code;
   else if (VG_(strcmp)(rest, "8capacityEv") == 0)
      getters->capacity = code;
}

/* capacity() is `data == this->inside ? 15 : this->capacity`, and the two members share a place. */
static TableContainer layout_from(const Getters *getters, UInt character_size) {
   Long start = offset_of_word_returned(getters->data);
   Long length = offset_of_word_returned(getters->size);
   Long inside = offset_of_address_taken(getters->capacity);
   Long room = constant_loaded(getters->capacity) + 1;
   TableContainer type = {.kind = CONTAINER_STRING,
                          .size = inside + room * character_size,
                          .element_size = character_size,
                          .length = room,
                          .offsets = {[FIELD_START] = start,
                                      [FIELD_LENGTH] = length,
                                      [FIELD_CAPACITY] = inside,
                                      [FIELD_INSIDE] = inside}};
   Bool is_found = start >= 0 && length >= 0 && start != length && inside > 0 && room > 1;
   return is_found && table_container_is_sound(&type) ? type : (TableContainer){0};
}

static Int by_start(const void *left, const void *right) {
   Addr one = ((const Entry *)left)->code.start, other = ((const Entry *)right)->code.start;
   return (one > other) - (one < other);
}

static void add_entry(LibraryStrings *strings, Entry entry) {
   enum { STEP = 64 };
   if (strings->count % STEP == 0)
      strings->entries = VG_(realloc)("taintcheck.library_strings", strings->entries,
                                      (strings->count + STEP) * sizeof entry);
   strings->entries[strings->count++] = entry;
}

static const LibraryStrings *strings_of(Object *object) {
   if (object->library_strings)
      return object->library_strings;
   LibraryStrings *strings = VG_(calloc)("taintcheck.library_strings", 1, sizeof *strings);
   Getters getters[CLASS_COUNT] = {0};
   SymbolTable table = symbols_of(image_of(object));
   for (const Elf64_Sym *symbol = table.symbols; symbol < table.symbols + table.count; symbol++) {
      const HChar *name = symbol_table_name(&table, symbol);
      strings->has_cxx_symbols |= name[0] == '_' && name[1] == 'Z';
      Entry entry = {.code = {symbol->st_value + object->bias, symbol->st_size}};
      Bool is_const = False;
      const HChar *rest = after_class(name, &entry.class, &is_const);
      /* A clone or a cold part has other arguments, and the functions named _S_... are static. */
      if (!rest || !is_defined_function(symbol) || VG_(strchr)(rest, '.') ||
          VG_(strstr)(rest, "_S_") == rest + VG_(strspn)(rest, "0123456789"))
         continue;
      entry.role = role_of_mangled(rest);
      if (is_const)
         note_getter(&getters[entry.class], rest, entry.code);
      if (!is_const || entry.role == ROLE_INDEXES || entry.role == ROLE_POINTS)
         add_entry(strings, entry);
   }
   free_symbol_table(&table);
   VG_(ssort)(strings->entries, strings->count, sizeof(Entry), by_start);
   for (UInt class = 0; class < CLASS_COUNT; class ++)
      strings->types[class] = layout_from(&getters[class], classes[class].character_size);
   return object->library_strings = strings;
}

Bool has_cxx_symbols(Object *object) { return strings_of(object)->has_cxx_symbols; }

/* Spares other libraries the reading of their symbols. */
static Bool may_hold_strings(Object *object) { return object->has_dwarf || is_cxx_library(object); }

void read_library_strings(Object *object) {
   if (!object->is_runtime && may_hold_strings(object))
      strings_of(object);
}

Bool find_library_method(Object *object, Addr ip, Method *method) {
   if (!may_hold_strings(object))
      return False;
   const LibraryStrings *strings = strings_of(object);
   UInt count = COUNT_LEADING(index, strings->count, strings->entries[index].code.start <= ip);
   const Entry *entry = count ? &strings->entries[count - 1] : NULL;
   if (!entry || !range_holds(entry->code, ip, 1))
      return False;
   const TableContainer *type = &strings->types[entry->class];
   *method = (Method){.entry = entry->code.start,
                      .role = entry->role,
                      .type = type->kind == CONTAINER_UNKNOWN ? NULL : type,
                      .type_name = classes[entry->class].name,
                      .is_in_library = True};
   return True;
}

Bool is_cxx_library(const Object *object) {
   return VG_(strstr)(object->soname, "libstdc++.so") == object->soname ||
          VG_(strstr)(object->soname, "libc++.so") == object->soname;
}
