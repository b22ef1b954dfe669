/* What globals and thread-locals have in common: each is a symbol in a sorted list. */
#pragma once

#include "areas/site.h"
#include "report/facts.h"

typedef struct {
   const Symbol *own, *below;
   Candidates candidates;
} SymbolChoice;

/* `site` is NULL for a pointer in initialised data. */
SymbolChoice symbols_around(Object *object, AreaKind kind, SymbolList list, Addr constant,
                            const Site *site);

/* Goes by its type where DWARF has that, and else by its size. */
Bool is_scalar_symbol(Object *object, AreaKind kind, const Symbol *symbol);

/* The symbol that a guess stands for, given its first access; NULL for memory with no symbol.
   With `is_padding`, such memory is no other object either, so the access is a stray. */
const Symbol *symbol_meant(SymbolList list, const SymbolChoice *choice, Addr first_access,
                           Bool is_padding);

/* One mark of a symbol. It stays for good, so that a report can name an area that has ended. */
typedef struct SymbolArea {
   struct SymbolArea *next; /* in its owner's list */
   Mark mark;
   Object *object;
   const Symbol *symbol; /* NULL for a guess that turned out to be no symbol's */
   Addr base;            /* to add to the symbol's start */
   Site *guessing_site;
   Addr named_at; /* the constant of a guess, without `base` */
} SymbolArea;

/* Gives the new area its mark, and puts it first in `list`. */
SymbolArea *add_symbol_area(SymbolArea **list, AreaKind kind, SymbolArea area);
SymbolArea *symbol_area_of(Mark mark);
void end_symbol_area(const SymbolArea *area);

/* Binds a guess. With no symbol, it becomes as good as no mark. */
void bind_symbol_area(SymbolArea *area, const Symbol *symbol);

/* `facts` has its kind set. */
void describe_symbol(Object *object, const Symbol *symbol, Addr base, AreaFacts *facts);
/* The same for facts that hold the mark of a global or a thread-local. */
void describe_symbol_area(AreaFacts *facts);
