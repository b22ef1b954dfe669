/* The ELF objects that the program has loaded, and their data symbols. */
#pragma once

#include "base/range.h"

#include "pub_tool_basics.h"

/* Aliases, overlapping symbols and the members of a __start_/__stop_ section are merged into
   one. */
typedef struct {
   Addr start; /* for a thread-local, the offset in the object's TLS block */
   SizeT size;
   const HChar *name; /* as in the symbol table, not demangled */
   SizeT entry_size;  /* for a whole section whose symbols are all of one size; else 0 */
   Addr section_end;  /* for a variable in a writable section; else 0 */
   enum { ONE_VARIABLE, WHOLE_SECTION, LABELLED_TABLE } extent;
   Bool is_literal; /* a string, which is in no symbol table */
} Symbol;

/* Sorted by start, and disjoint. */
typedef struct {
   const Symbol *symbols;
   UInt count;
} SymbolList;

/* The symbol that holds `addr`, or NULL. */
const Symbol *symbol_at(SymbolList list, Addr addr);

typedef struct {
   const HChar *path; /* NULL if there is none */
   const HChar *fault;
} RejectedFile;

/* The core replaces glibc's functions by the name of its file, so a shared glibc needs no entry. */
typedef enum { LIBC_UNKNOWN, LIBC_STATIC_GLIBC, LIBC_MUSL } Libc;

typedef struct Object {
   const HChar *path;
   const HChar *soname; /* "" if it has none */
   ULong device, inode;
   ULong stamp, contents;     /* see objects/fingerprint.h; each is 0 while it is not known */
   UInt reloads;              /* how often this record has come back; see objects/reloads.h */
   Addr bias;                 /* run-time address minus link-time address */
   Addr start, end;           /* all of its segments */
   Addr data_start, data_end; /* initialised writable data with the GOT, and copy relocations */
   Range code, constants;     /* .text and .rodata; empty without a section table */
   SizeT tls_size, tls_alignment;
   Bool is_main;
   Bool is_fixed;           /* not position-independent, so plain constants can be addresses */
   Bool is_runtime;         /* ld.so, the C library, or one of Valgrind's preloads */
   Bool is_static;          /* the main program, with no dynamic linker */
   Libc libc;               /* the C library that it is, or has inside it */
   Bool has_own_malloc;     /* a static program's malloc is not its C library's */
   Bool may_change_code;    /* see kernel/code_changes.h */
   Bool has_symtab;         /* not stripped, or a separate debug file has its symbols */
   Bool has_dwarf;          /* in itself or in a separate debug file */
   const HChar *debug_path; /* the separate debug file, or NULL */
   RejectedFile rejected_debug_file;

   /* What other modules know about the object. Each is NULL until its owner sets it. */
   struct ObjectDebugInfo *debug_info;
   struct ObjectGlobals *globals;
   struct Store *store;      /* of kept translations */
   struct _OSet *references; /* to its constants */
   const struct LibraryStrings *library_strings;
} Object;

/* For each mapping that the program starts with, each that it makes, and each that it removes. */
void objects_note_first_mapping(Addr start);
void objects_note_mapping(Addr start, SizeT size);
void objects_note_unmapping(Addr start, SizeT size);

/* Adds a function to be called for each object before its code first runs, or as it goes. */
void objects_on_load(void (*loaded)(Object *object));
void objects_on_unload(void (*unloading)(Object *object));

Object *object_at(Addr addr);
/* Whether `ip` lies in the runtime, be that an object of its own or a part of a static program. */
Bool is_runtime_code(Addr ip);
Object *main_object(void);
/* Pass NULL for the first. Returns NULL after the last. */
Object *next_object(const Object *previous);
/* The lowest that ends above `addr`, or NULL. */
Object *first_object_after(Addr addr);

/* Read at the first call. Names stay valid after the object is unloaded. */
SymbolList object_globals(Object *object);
SymbolList object_thread_locals(Object *object);

/* Whether the object defines a function of that name with global or weak binding. */
Bool object_exports(Object *object, const HChar *name);

/* Where the object's TLS block lies for the thread with that thread pointer (FS base),
   or 0 while glibc has not made it. */
Addr object_tls_block(Object *object, Addr thread_pointer);
