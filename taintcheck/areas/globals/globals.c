/* Makes the areas of globals. Each gets its mark when code or data first refers to it. */
#include "areas/globals/globals.h"

#include "areas/globals/ended_areas.h"
#include "areas/globals/literals.h"
#include "areas/globals/symbols.h"
#include "base/options.h"
#include "base/peek.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_oset.h"

typedef struct ObjectGlobals {
   SymbolList list;
   Mark *marks; /* for each symbol, or NO_MARK */
   SymbolArea *areas;
   Bool *has_blank_gap; /* for each symbol; NULL until the object's first use */
} ObjectGlobals;

static ObjectGlobals *globals_of(Object *object) {
   if (UNLIKELY(!object->globals)) {
      SymbolList list = object_globals(object);
      object->globals = VG_(calloc)("taintcheck.globals", 1, sizeof(ObjectGlobals));
      object->globals->list = list;
      object->globals->marks = VG_(calloc)("taintcheck.globals", list.count + 1, sizeof(Mark));
   }
   return object->globals;
}

static SymbolArea *add_area(Object *object, const Symbol *symbol) {
   SymbolArea *renewed = renew_ended_area(&object->globals->areas, object, symbol);
   if (renewed)
      return renewed;
   return add_symbol_area(&object->globals->areas, AREA_GLOBAL,
                          (SymbolArea){.object = object, .symbol = symbol});
}

static Mark *mark_slot(Object *object, const Symbol *symbol) {
   return &object->globals->marks[symbol - object->globals->list.symbols];
}

static Mark mark_of_symbol(Object *object, const Symbol *symbol) {
   Mark *mark = mark_slot(object, symbol);
   if (!*mark)
      *mark = add_area(object, symbol)->mark;
   return *mark;
}

static Mark mark_or_guess(Object *object, const SymbolChoice *choice, Site *site) {
   if (!is_ambiguous(&choice->candidates))
      return mark_of_symbol(object, choice->own);
   SymbolArea *guess = add_area(object, choice->own ? choice->own : choice->below);
   guess->guessing_site = site;
   guess->named_at = choice->candidates.constant;
   open_guess(guess->mark);
   return guess->mark;
}

/* The mark is only a guess, since the address may instead be the end of the array before it, or the
   `array - 1` of `array[i - 1]`. */
static Mark guess_at_literal(Object *object, Addr addr, Site *site) {
   SymbolArea *guess = add_area(object, literal_symbol_at(object, addr));
   guess->guessing_site = site;
   guess->named_at = addr;
   guess->is_optimised = site && !is_plain_code(object, site->ip);
   open_guess(guess->mark);
   return guess->mark;
}

static SymbolChoice globals_around(Object *object, Addr addr, const Site *site) {
   return symbols_around(object, AREA_GLOBAL, globals_of(object)->list, addr, site);
}

/* Up to the next symbol, or to the end of the section. */
static Range gap_after(const Object *object, const Symbol *symbol) {
   SymbolList list = object->globals->list;
   Addr start = symbol->start + symbol->size;
   Addr end = symbol->section_end ? symbol->section_end : end_of(object->constants);
   if (symbol + 1 < list.symbols + list.count)
      end = VG_MIN(end, symbol[1].start);
   return (Range){start, end > start ? end - start : 0};
}

static Bool is_blank(Range gap) {
   enum { LONGEST_GAP = 64 };
   UChar bytes[LONGEST_GAP + 1] = {0};
   return gap.size <= LONGEST_GAP && peek(gap.start, bytes, gap.size) &&
          VG_(memcmp)(bytes, bytes + 1, LONGEST_GAP) == 0;
}

/* Gaps in initialised data are read now, since an overrun may write to them later. */
Bool note_first_use(Object *object) {
   ObjectGlobals *globals = globals_of(object);
   if (LIKELY(globals->has_blank_gap))
      return False;
   globals->has_blank_gap = VG_(calloc)("taintcheck.globals", globals->list.count + 1, 1);
   for (UInt index = 0; object->has_symtab && index < globals->list.count; index++) {
      const Symbol *symbol = &globals->list.symbols[index];
      Range gap = gap_after(object, symbol);
      if (symbol->section_end && gap.size)
         globals->has_blank_gap[index] = gap.start >= object->data_end || is_blank(gap);
   }
   return True;
}

Bool has_blank_gap_after(Object *object, const Symbol *symbol) {
   const ObjectGlobals *globals = globals_of(object);
   if (!symbol->section_end)
      return is_blank(gap_after(object, symbol));
   return globals->has_blank_gap && globals->has_blank_gap[symbol - globals->list.symbols];
}

void settle_on_global(Site *site, const Symbol *symbol) {
   site->mark = mark_of_symbol(site->object, symbol);
   site->is_settled = True;
}

Bool is_near_global(Object *object, Addr addr) {
   if (addr <= object->start || addr > object->end)
      return False;
   SymbolList list = globals_of(object)->list;
   return symbol_at(list, addr) || symbol_at(list, addr - 1);
}

void global_site_prepare(Site *site) {
   if (site->mark || site->is_settled)
      return;
   SymbolChoice choice = globals_around(site->object, site->constant, site);
   site->mark = site->is_literal ? guess_at_literal(site->object, site->constant, site)
                                 : mark_or_guess(site->object, &choice, site);
   site->is_settled = !(info_of(site->mark)->flags & ENTRY_IS_GUESS);
}

/* Whether `addr`, which is in no symbol, is padding and not data without a symbol. Compilers put
   such data in every section, so only a short gap counts, right after the variable that holds the
   guessed address. */
static Bool is_padding(Object *object, const SymbolChoice *choice, Addr addr) {
   enum { LONGEST_PADDING = 31 };
   /* In a program without PIE, the constant that we took for an address may be a plain integer. */
   if (addr < object->start || addr >= object->end)
      return !object->is_fixed;
   if (!object->has_symtab)
      return False;
   const Symbol *own = choice->own;
   Range gap = own ? gap_after(object, own) : (Range){0, 0};
   return range_holds(gap, addr, 1) && gap.size <= LONGEST_PADDING &&
          has_blank_gap_after(object, own);
}

/* Whether a guess at a literal really meant it. If the first access lies neither in the literal nor
   in any symbol, it counts as an overrun only when the literal clearly starts here: after a zero
   byte, or after a symbol. An optimiser's constant may be a base for what follows, unless it is
   passed on or returned. */
static Bool means_literal(SymbolList list, const SymbolArea *guess, Addr first_access) {
   const Symbol *literal = guess->symbol;
   const Site *site = guess->guessing_site;
   if (first_access - literal->start < literal->size)
      return True;
   if (guess->is_optimised && !site->is_passed && !site->is_returned)
      return False;
   return first_access > literal->start && !symbol_at(list, first_access) &&
          (!*(const UChar *)(literal->start - 1) || symbol_at(list, literal->start - 1));
}

static void global_bind(Mark mark, Addr first_access) {
   SymbolArea *guess = symbol_area_of(mark);
   Object *object = guess->object;
   Site *site = guess->guessing_site;
   SymbolList list = object->globals->list;
   if (guess->symbol->is_literal && means_literal(list, guess, first_access)) {
      bind_symbol_area(guess, guess->symbol);
      if (site)
         site->is_settled = True;
      return;
   }
   SymbolChoice choice = globals_around(object, guess->named_at, site);
   const Symbol *symbol =
      symbol_meant(list, &choice, first_access, is_padding(object, &choice, first_access));
   bind_symbol_area(guess, symbol);
   if (symbol && !*mark_slot(object, symbol))
      *mark_slot(object, symbol) = mark;
   if (site) {
      site->mark = symbol ? *mark_slot(object, symbol) : NO_MARK;
      site->is_settled = True;
   }
}

Mark mark_for_pointer_in_data(Object *object, Addr value, Bool marks_literals) {
   if (marks_literals && is_literal_at(object, value)) {
      globals_of(object);
      return guess_at_literal(object, value, NULL);
   }
   SymbolChoice choice = globals_around(object, value, NULL);
   /* A stripped library has few symbols and very many pointers into its virtual tables, so only a
      pointer to the start of a symbol gets a mark there. */
   Bool is_worth_a_mark =
      object->has_symtab ? choice.own || choice.below : choice.own && choice.own->start == value;
   return is_worth_a_mark ? mark_or_guess(object, &choice, NULL) : NO_MARK;
}

static AreaFacts global_at(Addr addr) {
   Object *object = object_at(addr);
   AreaFacts facts = {.kind = AREA_NONE};
   const Symbol *symbol = options.check_globals && object_gets_marks(object)
                             ? symbol_at(globals_of(object)->list, addr)
                             : NULL;
   if (symbol) {
      facts = (AreaFacts){.kind = AREA_GLOBAL, .mark = mark_of_symbol(object, symbol)};
      describe_symbol(object, symbol, 0, &facts);
   }
   return facts;
}

static void end_globals(Object *object) {
   if (!object->globals)
      return;
   for (SymbolArea *area = object->globals->areas; area; area = area->next) {
      end_symbol_area(area);
      keep_ended_area(area);
   }
   if (object->references)
      VG_(OSetGen_Destroy)(object->references);
   object->references = NULL;
   VG_(free)(object->globals->marks);
   VG_(free)(object->globals->has_blank_gap);
   VG_(free)(object->globals);
   object->globals = NULL;
}

static void start(void) { objects_on_unload(end_globals); }

const AreaClass global_areas = {
   .start = start, .describe = describe_symbol_area, .find = global_at, .bind = global_bind};
