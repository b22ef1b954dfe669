/* Sorts a static program's functions into the C library's and the program's own.

   No ELF file records which archive a function came from, and addresses do not tell: a linker may
   sort sections by name, or put the output of -flto last. But .eh_frame stays in the order of the
   linker's input. In that order the library begins with its start-up code, and most of its members
   define a reserved name such as __libc_write. So a run of functions is the library's if it lies
   between two such names, unless something in it is plainly the program's. */
#include "objects/libc_code.h"

#include "base/hash.h"
#include "base/search.h"
#include "objects/cfi.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

typedef enum { UNDECIDED, OF_PROGRAM, OF_LIBRARY } Owner;

/* What a function's name suggests. If it has several names, the kind that comes last in this list
   counts. */
typedef enum { NAME_PLAIN, NAME_RESERVED, NAME_FOREIGN_TO_C, NAME_MAIN, NAME_START_UP } NameKind;

typedef struct {
   Range code;
   NameKind name;
   Owner owner;
   const UChar *common_entry; /* identifies its CIE in .eh_frame; NULL if it has no entry there */
} Function;

typedef struct {
   Function *functions; /* by address */
   UInt count;
   Bool (*is_known_as_own)(Addr ip);
} Survey;

/* The C library's code, as sorted and disjoint ranges. */
static Range *stretches;
static UInt stretch_count;

static NameKind kind_of_name(const SymbolTable *table, const Elf64_Sym *symbol) {
   const HChar *name = symbol_table_name(table, symbol);
   if (name[0] != '_')
      return VG_(strcmp)(name, "main") == 0 ? NAME_MAIN : NAME_PLAIN;
   /* C++ and Rust begin their mangled names so. */
   if (name[1] == 'Z' || name[1] == 'R')
      return NAME_FOREIGN_TO_C;
   if (VG_(strcmp)(name, "__libc_start_main") == 0 || VG_(strcmp)(name, "__init_libc") == 0 ||
       VG_(strcmp)(name, "__libc_start_call_main") == 0)
      return NAME_START_UP;
   /* Many programs start the names of their static functions with an underscore too. */
   return is_private_to_file(table, symbol) ? NAME_PLAIN : NAME_RESERVED;
}

static Int compare_starts(const void *first, const void *second) {
   Addr a = ((const Function *)first)->code.start, b = ((const Function *)second)->code.start;
   return (a > b) - (a < b);
}

static void list_functions(Survey *survey, const Image *image, const SymbolTable *table) {
   Function *all = VG_(malloc)("objects.libc_code", (table->count + 1) * sizeof *all);
   UInt count = 0;
   for (const Elf64_Sym *symbol = table->symbols; symbol < table->symbols + table->count; symbol++)
      if (is_defined_function(symbol))
         all[count++] = (Function){.code = {image->object.bias + symbol->st_value, symbol->st_size},
                                   .name = kind_of_name(table, symbol)};
   VG_(ssort)(all, count, sizeof *all, compare_starts);
   survey->functions = all;
   for (UInt index = 0; index < count; index++) {
      Function *last = survey->count ? &all[survey->count - 1] : NULL;
      if (last && last->code.start == all[index].code.start) {
         last->code.size = VG_MAX(last->code.size, all[index].code.size);
         last->name = VG_MAX(last->name, all[index].name);
      } else {
         all[survey->count++] = all[index];
      }
   }
}

static Function *function_starting_at(const Survey *survey, Addr start) {
   Function *functions = survey->functions;
   UInt place = COUNT_LEADING(index, survey->count, functions[index].code.start < start);
   return place < survey->count && functions[place].code.start == start ? &functions[place] : NULL;
}

/* Lists the functions that .eh_frame describes, in its order. Returns how many they are. */
static UInt list_in_link_order(const Survey *survey, const Image *image, Function **order) {
   if (!image_can_read(image, image->eh_frame.start, image->eh_frame.size))
      return 0;
   Bytes section = {(const UChar *)image->eh_frame.start, (const UChar *)end_of(image->eh_frame)};
   UInt count = 0;
   for (const UChar *record = (const UChar *)image->eh_frame.start; record;
        record = cfi_next_record(section, record)) {
      CfiEntry entry;
      Function *function =
         cfi_read_entry(section, record, &entry) ? function_starting_at(survey, entry.start) : NULL;
      if (function && !function->common_entry) {
         function->common_entry = entry.common_program.end;
         order[count++] = function;
      }
   }
   return count;
}

/* LLD and gold group the entries by their CIE, so the order holds only within one group. */
static UInt keep_group_of(const Function *member, Function **order, UInt count) {
   UInt kept = 0;
   for (UInt index = 0; index < count; index++)
      if (order[index]->common_entry == member->common_entry)
         order[kept++] = order[index];
   return kept;
}

static Bool is_plainly_own(const Survey *survey, const Function *function) {
   if (function->owner)
      return function->owner == OF_PROGRAM;
   return function->name == NAME_MAIN || function->name == NAME_FOREIGN_TO_C ||
          survey->is_known_as_own(function->code.start);
}

static void decide_run(const Survey *survey, Function **run, UInt count, Bool is_enclosed) {
   Owner owner = is_enclosed ? OF_LIBRARY : OF_PROGRAM;
   for (UInt index = 0; index < count && owner == OF_LIBRARY; index++)
      owner = is_plainly_own(survey, run[index]) ? OF_PROGRAM : OF_LIBRARY;
   for (UInt index = 0; index < count; index++)
      run[index]->owner = owner;
}

/* Applies the rule at the top of this file. What has been decided stays. */
static void decide_in_order(const Survey *survey, Function **order, UInt count) {
   Bool has_started = False, follows_library = False;
   UInt run_start = 0;
   for (UInt index = 0; index < count; index++) {
      Function *function = order[index];
      has_started |= function->name == NAME_START_UP;
      if (!function->owner && has_started &&
          (function->name == NAME_START_UP ||
           (function->name == NAME_RESERVED && !is_plainly_own(survey, function))))
         function->owner = OF_LIBRARY;
      if (function->owner == OF_LIBRARY) {
         decide_run(survey, order + run_start, index - run_start, follows_library);
         follows_library = True;
         run_start = index + 1;
      }
   }
   decide_run(survey, order + run_start, count - run_start, False);
}

static const Function *function_with_name(const Survey *survey, NameKind name) {
   for (UInt index = 0; index < survey->count; index++)
      if (survey->functions[index].name == name)
         return &survey->functions[index];
   return NULL;
}

/* musl is usually built with no .eh_frame. If `main` has an entry there, or DWARF, then the library
   is all that has neither. */
static void decide_by_missing_tables(const Survey *survey) {
   const Function *main = function_with_name(survey, NAME_MAIN);
   Bool main_has_tables = main && (main->common_entry || survey->is_known_as_own(main->code.start));
   for (UInt index = 0; index < survey->count; index++) {
      Function *function = &survey->functions[index];
      if (function->common_entry || is_plainly_own(survey, function))
         function->owner = OF_PROGRAM;
      else if (main_has_tables)
         function->owner = OF_LIBRARY;
   }
}

static void list_stretches(const Survey *survey) {
   const Function *first = survey->functions, *end = first + survey->count;
   for (const Function *function = first; function < end; function++) {
      if (function->owner != OF_LIBRARY)
         continue;
      if (function == first || function[-1].owner != OF_LIBRARY) {
         stretches =
            VG_(realloc)("objects.libc_code", stretches, (stretch_count + 1) * sizeof *stretches);
         stretches[stretch_count++] = function->code;
      }
      /* A function in assembly may have no size, or a second entry point inside it. */
      Addr next = function + 1 < end ? function[1].code.start : end_of(function->code);
      Addr stop = function->code.size ? VG_MIN(end_of(function->code), next) : next;
      stretches[stretch_count - 1].size = stop - stretches[stretch_count - 1].start;
   }
}

void find_libc_code(const Image *image, const SymbolTable *table,
                    Bool (*is_known_as_own)(Addr ip)) {
   Survey survey = {.is_known_as_own = is_known_as_own};
   list_functions(&survey, image, table);
   Function **order = VG_(malloc)("objects.libc_code", (survey.count + 1) * sizeof(Function *));
   UInt described = list_in_link_order(&survey, image, order);
   const Function *start_up = function_with_name(&survey, NAME_START_UP);
   if (start_up && start_up->common_entry)
      decide_in_order(&survey, order, keep_group_of(start_up, order, described));
   else
      decide_by_missing_tables(&survey);
   /* For what is left, addresses are the best guess at the order of the input. */
   for (UInt index = 0; index < survey.count; index++)
      order[index] = &survey.functions[index];
   decide_in_order(&survey, order, survey.count);
   list_stretches(&survey);
   VG_(free)(order);
   VG_(free)(survey.functions);
}

Bool is_static_libc_code(Addr ip) {
   UInt count = COUNT_LEADING(index, stretch_count, stretches[index].start <= ip);
   return count && ip < end_of(stretches[count - 1]);
}

ULong hash_of_libc_code(void) {
   return hash_bytes(0, stretches, stretch_count * sizeof *stretches);
}
