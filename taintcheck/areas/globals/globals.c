/* Makes the areas of globals. Each gets its mark when code or data first refers to it. */
#include "areas/globals/globals.h"

#include "areas/globals/literals.h"
#include "areas/globals/symbols.h"
#include "base/options.h"
#include "base/peek.h"
#include "marks/shadow.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_oset.h"
#include "pub_tool_vki.h"

typedef struct ObjectGlobals {
   SymbolList list;
   Mark *marks; /* for each symbol, or NO_MARK */
   SymbolArea *areas;
   Bool is_seeded;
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

/* The constant may also be another array's end, or a base that was moved out of its array. */
static Mark guess_at_literal(Object *object, Addr addr, Site *site) {
   SymbolArea *guess = add_area(object, make_literal(addr));
   guess->guessing_site = site;
   guess->named_at = addr;
   open_guess(guess->mark);
   return guess->mark;
}

static SymbolChoice globals_around(Object *object, Addr addr, const Site *site) {
   return symbols_around(object, AREA_GLOBAL, globals_of(object)->list, addr, site);
}

/* Every writable variable has a symbol, unless the linker has dropped the local ones. */
static Bool is_gap_after(Object *object, const Symbol *symbol, Addr addr) {
   enum { LONGEST_GAP = 64 };
   return addr < symbol->section_end && addr - symbol->start - symbol->size < LONGEST_GAP &&
          start_of_global_up_to(object, addr) == symbol->start;
}

const Symbol *global_overrun_at(Object *object, Addr addr, SizeT size) {
   if (!object->has_symtab || addr < object->start || addr >= object->end)
      return NULL;
   SymbolList list = globals_of(object)->list;
   const Symbol *own = symbol_at(list, addr);
   if (own)
      return addr + size > own->start + own->size && is_global_array(object, own->start) ? own
                                                                                         : NULL;
   const Symbol *below = symbol_at(list, start_of_global_up_to(object, addr));
   if (!below || !is_gap_after(object, below, addr))
      return NULL;
   const Symbol *above = below + 1 < list.symbols + list.count ? below + 1 : NULL;
   if (above && above->start <= addr)
      return NULL;
   Bool is_below_an_array = is_global_array(object, below->start);
   if (above && above->section_end == below->section_end && is_global_array(object, above->start) &&
       (!is_below_an_array || above->start - addr - size < addr - below->start - below->size))
      return above;
   return is_below_an_array ? below : NULL;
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

/* Whether `addr`, which is in no symbol, is no unnamed object either. Compilers put those in every
   section, so only a short gap right after the constant's own symbol counts. */
static Bool is_padding(const Object *object, const SymbolChoice *choice, Addr addr) {
   enum { LONGEST_PADDING = 31 };
   /* Where addresses are plain constants, the guess may be on an integer. */
   if (addr < object->start || addr >= object->end)
      return !object->is_fixed;
   if (!object->has_symtab)
      return False;
   SymbolList list = object->globals->list;
   const Symbol *own = choice->own;
   if (!own || addr < own->start)
      return False;
   Addr next = own + 1 < list.symbols + list.count ? own[1].start : object->end;
   Addr end = own->start + own->size;
   if (addr >= object->data_start)
      return addr < next && next - end <= LONGEST_PADDING;
   /* Among the constants, padding is zeros. */
   UChar gap[LONGEST_PADDING + 1] = {0};
   next = VG_MIN(next, end_of(object->constants));
   return addr < next && next - end <= LONGEST_PADDING && peek(end, gap, next - end) &&
          VG_(memcmp)(gap, gap + 1, LONGEST_PADDING) == 0;
}

/* A first access outside both the literal and every symbol is a stray only if the constant is
   clearly the literal's start. */
static Bool means_literal(SymbolList list, const Symbol *literal, Addr first_access) {
   if (first_access - literal->start < literal->size)
      return True;
   return first_access > literal->start && !symbol_at(list, first_access) &&
          (!*(const UChar *)(literal->start - 1) || symbol_at(list, literal->start - 1));
}

static void global_bind(Mark mark, Addr first_access) {
   SymbolArea *guess = symbol_area_of(mark);
   Object *object = guess->object;
   Site *site = guess->guessing_site;
   SymbolList list = object->globals->list;
   if (guess->symbol->is_literal && means_literal(list, guess->symbol, first_access)) {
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

static Bool is_described(Object *object, Addr addr) {
   const Symbol *symbol = symbol_at(globals_of(object)->list, addr);
   return symbol && start_of_global_up_to(object, addr) == symbol->start;
}

static void seed_word(Object *holder, Addr addr, Bool marks_literals) {
   Addr value = *(const Addr *)addr;
   if (value < LOW_PAGES_END || value >= HEAP_START || *(const Mark *)shadow_of(addr))
      return;
   Object *object = value > holder->start && value <= holder->end ? holder : object_at(value - 1);
   if (!object_gets_marks(object))
      return;
   SymbolChoice choice = globals_around(object, value, NULL);
   /* Only DWARF tells a static program's own variables from those of its C library. */
   if (holder->is_static && !is_described(holder, addr) &&
       !(choice.own && is_described(object, value)))
      return;
   if (marks_literals && object == holder && is_literal_at(object, value)) {
      *(Mark *)shadow_of(addr) = guess_at_literal(object, value, NULL);
      return;
   }
   /* A stripped library has few symbols, and very many pointers into its tables of methods. */
   Bool is_worth_a_mark =
      object->has_symtab ? choice.own || choice.below : choice.own && choice.own->start == value;
   if (is_worth_a_mark)
      *(Mark *)shadow_of(addr) = mark_or_guess(object, &choice, NULL);
}

/* The loader has relocated the data by now, and a fixed program has no relocations to read. */
void globals_seed(Object *object) {
   if (LIKELY(globals_of(object)->is_seeded))
      return;
   object->globals->is_seeded = True;
   Bool marks_literals = object->has_dwarf && function_counts(object).unoptimised;
   for (Addr page = VG_PGROUNDDN(object->data_start); page < object->data_end;
        page += VKI_PAGE_SIZE) {
      if (!VG_(am_is_valid_for_client)(page, VKI_PAGE_SIZE, VKI_PROT_READ))
         continue;
      Addr end = VG_MIN(page + VKI_PAGE_SIZE, object->data_end & -sizeof(Addr));
      for (Addr addr = VG_MAX(page, object->data_start & -sizeof(Addr)); addr < end;
           addr += sizeof(Addr))
         seed_word(object, addr, marks_literals);
   }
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
   for (const SymbolArea *area = object->globals->areas; area; area = area->next)
      end_symbol_area(area);
   if (object->references)
      VG_(OSetGen_Destroy)(object->references);
   object->references = NULL;
   VG_(free)(object->globals->marks);
   VG_(free)(object->globals);
   object->globals = NULL;
}

static void start(void) { objects_on_unload(end_globals); }

const AreaClass global_areas = {
   .start = start, .describe = describe_symbol_area, .find = global_at, .bind = global_bind};
