/* Makes the areas of globals. Each gets its mark when code or data first refers to it. */
#include "areas/globals/globals.h"

#include "areas/globals/symbols.h"
#include "base/options.h"
#include "marks/shadow.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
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

Bool is_near_global(Object *object, Addr addr) {
   if (addr <= object->start || addr > object->end)
      return False;
   SymbolList list = globals_of(object)->list;
   return symbol_at(list, addr) || symbol_at(list, addr - 1);
}

void global_site_prepare(Site *site) {
   if (site->mark || site->is_settled)
      return;
   SymbolChoice choice = symbols_around(globals_of(site->object)->list, site->constant, site);
   site->mark = mark_or_guess(site->object, &choice, site);
   site->is_settled = !(info_of(site->mark)->flags & ENTRY_IS_GUESS);
}

/* Whether `addr`, which is in no symbol, is no unnamed object either. Compilers put those in every
   section, so only a short gap right after the constant's own symbol counts. */
static Bool is_padding(const Object *object, const SymbolChoice *choice, Addr addr) {
   enum { LONGEST_PADDING = 31 };
   /* Where addresses are plain constants, the guess may be on an integer. */
   if (addr < object->start || addr >= object->end)
      return !object->is_fixed;
   if (!object->has_symtab || addr < object->data_start)
      return False;
   SymbolList list = object->globals->list;
   const Symbol *own = choice->own;
   if (!own || addr < own->start)
      return False;
   Addr next = own + 1 < list.symbols + list.count ? own[1].start : object->end;
   return addr < next && next - own->start - own->size <= LONGEST_PADDING;
}

static void global_bind(Mark mark, Addr first_access) {
   SymbolArea *guess = symbol_area_of(mark);
   Object *object = guess->object;
   Site *site = guess->guessing_site;
   SymbolList list = object->globals->list;
   SymbolChoice choice = symbols_around(list, guess->named_at, site);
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

static void seed_word(Object *holder, Addr addr) {
   Addr value = *(const Addr *)addr;
   if (value < LOW_PAGES_END || value >= HEAP_START || *(const Mark *)shadow_of(addr))
      return;
   Object *object = value > holder->start && value <= holder->end ? holder : object_at(value - 1);
   if (!object_gets_marks(object))
      return;
   SymbolChoice choice = symbols_around(globals_of(object)->list, value, NULL);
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
   for (Addr page = VG_PGROUNDDN(object->data_start); page < object->data_end;
        page += VKI_PAGE_SIZE) {
      if (!VG_(am_is_valid_for_client)(page, VKI_PAGE_SIZE, VKI_PROT_READ))
         continue;
      Addr end = VG_MIN(page + VKI_PAGE_SIZE, object->data_end & -sizeof(Addr));
      for (Addr addr = VG_MAX(page, object->data_start & -sizeof(Addr)); addr < end;
           addr += sizeof(Addr))
         seed_word(object, addr);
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
   VG_(free)(object->globals->marks);
   VG_(free)(object->globals);
   object->globals = NULL;
}

static void start(void) { objects_on_unload(end_globals); }

const AreaClass global_areas = {
   .start = start, .describe = describe_symbol_area, .find = global_at, .bind = global_bind};
