/* Finds the pointers in initialised data, and marks them. A plain number can look like an address,
   as the program lies at 1 MB or 4 MB and a large array covers many values. So a word counts as a
   pointer only if it has a relocation or a pointer's type, or is exactly the start of a global. */
#include "areas/globals/seeds.h"

#include "areas/globals/globals.h"
#include "areas/globals/literals.h"
#include "marks/shadow.h"
#include "objects/dwarf/variables.h"
#include "objects/relocations.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_vki.h"

typedef struct {
   Object *holder;
   Bool marks_literals;
   Addr readable_page; /* the last page found to be readable */
} Seeding;

static const Symbol *described_symbol_at(Object *object, Addr addr) {
   const Symbol *symbol = symbol_at(object_globals(object), addr);
   return symbol && start_of_global_up_to(object, addr) == symbol->start ? symbol : NULL;
}

/* The word's value, or 0 if it cannot be read or cannot be a global's address. */
static Addr address_in(Seeding *seeding, Addr word) {
   Addr page = VG_PGROUNDDN(word);
   if (word % sizeof(Addr) ||
       (page != seeding->readable_page && !VG_(am_is_valid_for_client)(page, 1, VKI_PROT_READ)))
      return 0;
   seeding->readable_page = page;
   Addr value = *(const Addr *)word;
   return value >= LOW_PAGES_END && value < HEAP_START ? value : 0;
}

static void seed_word(Addr word, void *context) {
   Seeding *seeding = context;
   Object *holder = seeding->holder;
   Addr value = address_in(seeding, word);
   if (!value || *(const Mark *)shadow_of(word))
      return;
   Object *object = value > holder->start && value <= holder->end ? holder : object_at(value - 1);
   /* Only DWARF tells a static program's own variables from those of its C library. */
   if (!object_gets_marks(object) || (holder->is_static && !described_symbol_at(holder, word) &&
                                      !described_symbol_at(object, value)))
      return;
   *(Mark *)shadow_of(word) =
      mark_for_pointer_in_data(object, value, seeding->marks_literals && object == holder);
}

/* Goes by the variable's type if that settles it. Otherwise only the exact start of a global or a
   literal counts as a pointer. */
static Bool is_surely_pointer(Object *program, Addr word, Addr value) {
   const Symbol *variable = described_symbol_at(program, word);
   GlobalWords words = variable ? words_of_global(program, variable->start) : SOME_POINTERS;
   if (words != SOME_POINTERS)
      return words == ONLY_POINTERS;
   Object *object = object_at(value);
   if (!object_gets_marks(object))
      return False;
   const Symbol *target = symbol_at(object_globals(object), value);
   return target ? target->start == value : is_literal_at(object, value);
}

/* For pointers that have no relocation: all those of a program without PIE, and those in a
   program's copy of a library's variable (a copy relocation). */
static void seed_without_relocations(Seeding *seeding, Range data) {
   for (Addr word = VG_ROUNDUP(data.start, sizeof(Addr)); word + sizeof(Addr) <= end_of(data);
        word += sizeof(Addr)) {
      Addr value = address_in(seeding, word);
      if (value && is_surely_pointer(seeding->holder, word, value))
         seed_word(word, seeding);
   }
}

static void seed_copy(Range copy, void *seeding) { seed_without_relocations(seeding, copy); }

void globals_seed(Object *object) {
   if (LIKELY(!note_first_use(object)))
      return;
   Seeding seeding = {object, object->has_dwarf && function_counts(object).unoptimised, ~0UL};
   visit_relocated_words(object, seed_word, &seeding);
   if (object->is_fixed)
      seed_without_relocations(&seeding,
                               (Range){object->data_start, object->data_end - object->data_start});
   else if (object->is_main)
      visit_copied_variables(object, seed_copy, &seeding);
}

/* A static program relocates its own data, in start-up code that has no DWARF. */
Bool is_relocated_before(Object *object, Addr ip) {
   return !object->is_static || function_info_at(object, ip);
}
