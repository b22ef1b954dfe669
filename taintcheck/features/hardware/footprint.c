/* Works out which bytes a string function has touched. One rule for each family of functions, and a
   table that gives each function its rule. */
#include "features/hardware/footprint.h"

#define UNLIMITED (1UL << 60)

typedef enum {
   IS_WIDE = 1,
   SECOND_LIMITS = 2, /* that argument is the most characters to touch */
   THIRD_LIMITS = 4,
   PASSES_NUL = 8,
   IGNORES_CASE = 16, /* the fourth argument is the locale's tolower */
   /* A fortified function does nothing if its count exceeds the room, or if it returns NULL. */
   CHECKS_COUNT = 32,
   CHECKS_STRING = 64,
} Trait;

typedef struct {
   Addr first, second;
   UWord third, fourth, result;
   UInt traits, unit;
   SizeT limit; /* in bytes */
} Call;

static UInt character(const Call *call, Addr addr) {
   UInt value = 0;
   for (UInt index = 0; index < call->unit; index++)
      value = value << 8 | ((const UChar *)addr)[index];
   return value;
}

/* Without the terminator. */
static SizeT text_size(const Call *call, Addr start, SizeT limit) {
   SizeT size = 0;
   while (size < limit && character(call, start + size))
      size += call->unit;
   return size;
}

/* Up to and including the character at `offset`, if the limit allows. */
static Range through(const Call *call, Addr start, SizeT offset) {
   return (Range){start, VG_MIN(offset + call->unit, call->limit)};
}

static Range string_at(const Call *call, Addr start) {
   return through(call, start, text_size(call, start, call->limit));
}

static Footprint one(Range range) { return (Footprint){{range}}; }
static Footprint two(Range first, Range second) { return (Footprint){{first, second}}; }

static Footprint read_string(const Call *call) { return one(string_at(call, call->first)); }

static Range searched(const Call *call) {
   if (call->result)
      return through(call, call->first, call->result - call->first);
   return call->traits & PASSES_NUL ? (Range){call->first, call->limit}
                                    : string_at(call, call->first);
}

static Footprint find(const Call *call) { return one(searched(call)); }

static Footprint find_backwards(const Call *call) {
   Addr start = call->result ? call->result : call->first;
   return one((Range){start, call->first + call->limit - start});
}

static Footprint find_any(const Call *call) {
   return two(searched(call), string_at(call, call->second));
}

static Footprint span(const Call *call) {
   return two(through(call, call->first, call->result), string_at(call, call->second));
}

static Footprint find_string(const Call *call) {
   Range needle = string_at(call, call->second);
   if (!call->result)
      return two(string_at(call, call->first), needle);
   return two((Range){call->first, call->result - call->first + needle.size - 1}, needle);
}

static Footprint find_memory(const Call *call) {
   Range needle = {call->third, call->fourth};
   if (needle.size > call->limit)
      return one((Range){0, 0});
   SizeT size = call->result ? call->result - call->first + needle.size : call->limit;
   return two((Range){call->first, size}, needle);
}

static Bool goes_on_comparing(const Call *call, SizeT offset) {
   UInt left = character(call, call->first + offset);
   UInt right = character(call, call->second + offset);
   if (!left && !(call->traits & PASSES_NUL))
      return False;
   const Int *lower = (const Int *)call->fourth;
   return call->traits & IGNORES_CASE ? lower[left] == lower[right] : left == right;
}

static Footprint compare(const Call *call) {
   SizeT offset = 0;
   while (offset < call->limit && goes_on_comparing(call, offset))
      offset += call->unit;
   return two(through(call, call->first, offset), through(call, call->second, offset));
}

static Footprint moved(Addr to, Addr from, SizeT size) {
   return two((Range){from, size}, (Range){to, size});
}

static Footprint fill(const Call *call) { return one((Range){call->first, call->limit}); }
static Footprint copy(const Call *call) { return moved(call->first, call->second, call->limit); }

static Footprint copy_to_second(const Call *call) {
   return moved(call->second, call->first, call->limit);
}

static Footprint copy_until(const Call *call) {
   return moved(call->first, call->second,
                call->result ? call->result - call->first : call->fourth);
}

/* Measures the destination, because the copy may have overwritten the source. */
static Footprint copy_string(const Call *call) {
   SizeT size = string_at(call, call->first).size;
   return two((Range){call->second, size},
              (Range){call->first, call->traits & THIRD_LIMITS ? call->limit : size});
}

static Footprint append(const Call *call) {
   SizeT total = text_size(call, call->first, UNLIMITED);
   SizeT added = text_size(call, call->second, VG_MIN(total, call->limit));
   return (Footprint){{{call->first, total - added + call->unit},
                       through(call, call->second, added),
                       {call->first + total - added, added + call->unit}}};
}

#define MEMORY (THIRD_LIMITS | PASSES_NUL)

static const struct {
   Footprint (*rule)(const Call *call);
   UInt traits;
} functions[STRING_FUNCTION_COUNT] = {
   [STRING_strlen] = {read_string, 0},
   [STRING_strnlen] = {read_string, SECOND_LIMITS},
   [STRING_strrchr] = {read_string, 0},
   [STRING_wcslen] = {read_string, IS_WIDE},
   [STRING_wcsnlen] = {read_string, IS_WIDE | SECOND_LIMITS},
   [STRING_wcsrchr] = {read_string, IS_WIDE},
   [STRING_strchr] = {find, 0},
   [STRING_strchrnul] = {find, 0},
   [STRING_memchr] = {find, MEMORY},
   [STRING_rawmemchr] = {find, 0},
   [STRING_wcschr] = {find, IS_WIDE},
   [STRING_wcschrnul] = {find, IS_WIDE},
   [STRING_wmemchr] = {find, IS_WIDE | MEMORY},
   [STRING_memrchr] = {find_backwards, MEMORY},
   [STRING_strpbrk] = {find_any, 0},
   [STRING_strspn] = {span, 0},
   [STRING_strcspn] = {span, 0},
   [STRING_strstr] = {find_string, 0},
   [STRING_strcasestr] = {find_string, 0},
   [STRING_memmem] = {find_memory, SECOND_LIMITS},

   [STRING_strcmp] = {compare, 0},
   [STRING_strncmp] = {compare, THIRD_LIMITS},
   [STRING_memcmp] = {compare, MEMORY},
   [STRING___memcmpeq] = {compare, MEMORY},
   [STRING_strcasecmp] = {compare, IGNORES_CASE},
   [STRING_strncasecmp] = {compare, IGNORES_CASE | THIRD_LIMITS},
   [STRING_strcasecmp_l] = {compare, IGNORES_CASE},
   [STRING_strncasecmp_l] = {compare, IGNORES_CASE | THIRD_LIMITS},
   [STRING_wcscmp] = {compare, IS_WIDE},
   [STRING_wcsncmp] = {compare, IS_WIDE | THIRD_LIMITS},
   [STRING_wmemcmp] = {compare, IS_WIDE | MEMORY},

   [STRING_memcpy] = {copy, MEMORY},
   [STRING_memmove] = {copy, MEMORY},
   [STRING_mempcpy] = {copy, MEMORY},
   [STRING_memccpy] = {copy_until, 0},
   [STRING_bcopy] = {copy_to_second, MEMORY},
   [STRING_memset] = {fill, MEMORY},
   [STRING_bzero] = {fill, SECOND_LIMITS},
   [STRING_wmemcpy] = {copy, IS_WIDE | MEMORY},
   [STRING_wmemmove] = {copy, IS_WIDE | MEMORY},
   [STRING_wmempcpy] = {copy, IS_WIDE | MEMORY},
   [STRING_wmemset] = {fill, IS_WIDE | MEMORY},
   [STRING___memcpy_chk] = {copy, MEMORY | CHECKS_COUNT},
   [STRING___memmove_chk] = {copy, MEMORY | CHECKS_COUNT},
   [STRING___mempcpy_chk] = {copy, MEMORY | CHECKS_COUNT},
   [STRING___memset_chk] = {fill, MEMORY | CHECKS_COUNT},
   [STRING___wmemcpy_chk] = {copy, IS_WIDE | MEMORY | CHECKS_COUNT},
   [STRING___wmemmove_chk] = {copy, IS_WIDE | MEMORY | CHECKS_COUNT},
   [STRING___wmempcpy_chk] = {copy, IS_WIDE | MEMORY | CHECKS_COUNT},
   [STRING___wmemset_chk] = {fill, IS_WIDE | MEMORY | CHECKS_COUNT},

   [STRING_strcpy] = {copy_string, 0},
   [STRING_stpcpy] = {copy_string, 0},
   [STRING_strncpy] = {copy_string, THIRD_LIMITS},
   [STRING_stpncpy] = {copy_string, THIRD_LIMITS},
   [STRING_strcat] = {append, 0},
   [STRING_strncat] = {append, THIRD_LIMITS},
   [STRING_wcscpy] = {copy_string, IS_WIDE},
   [STRING_wcpcpy] = {copy_string, IS_WIDE},
   [STRING_wcsncpy] = {copy_string, IS_WIDE | THIRD_LIMITS},
   [STRING_wcpncpy] = {copy_string, IS_WIDE | THIRD_LIMITS},
   [STRING_wcscat] = {append, IS_WIDE},
   [STRING_wcsncat] = {append, IS_WIDE | THIRD_LIMITS},
   [STRING___strcpy_chk] = {copy_string, CHECKS_STRING},
   [STRING___stpcpy_chk] = {copy_string, CHECKS_STRING},
   [STRING___strncpy_chk] = {copy_string, THIRD_LIMITS | CHECKS_COUNT},
   [STRING___stpncpy_chk] = {copy_string, THIRD_LIMITS | CHECKS_COUNT},
   [STRING___strcat_chk] = {append, CHECKS_STRING},
   [STRING___strncat_chk] = {append, THIRD_LIMITS | CHECKS_STRING},
   [STRING___wcscpy_chk] = {copy_string, IS_WIDE | CHECKS_STRING},
   [STRING___wcpcpy_chk] = {copy_string, IS_WIDE | CHECKS_STRING},
   [STRING___wcsncpy_chk] = {copy_string, IS_WIDE | THIRD_LIMITS | CHECKS_COUNT},
   [STRING___wcpncpy_chk] = {copy_string, IS_WIDE | THIRD_LIMITS | CHECKS_COUNT},
   [STRING___wcscat_chk] = {append, IS_WIDE | CHECKS_STRING},
   [STRING___wcsncat_chk] = {append, IS_WIDE | THIRD_LIMITS | CHECKS_STRING},
};

Bool has_footprint(StringFunction function) {
   return function < STRING_FUNCTION_COUNT && functions[function].rule;
}

Footprint footprint_of(StringFunction function, const FinishedCall *call) {
   const UWord *arguments = call->arguments;
   UInt traits = functions[function].traits, unit = traits & IS_WIDE ? 4 : 1;
   if ((traits & CHECKS_COUNT && arguments[2] > arguments[3]) ||
       (traits & CHECKS_STRING && !call->result))
      return one((Range){0, 0});
   UWord count = traits & SECOND_LIMITS  ? arguments[1]
                 : traits & THIRD_LIMITS ? arguments[2]
                                         : UNLIMITED;
   return functions[function].rule(&(Call){arguments[0], arguments[1], arguments[2], arguments[3],
                                           call->result, traits, unit,
                                           VG_MIN(count, UNLIMITED) * unit});
}
