/* What DWARF says about an object's functions and variables. The layout helper reads it.
   Everything returned stays valid for the rest of the run, even after dlclose. */
#pragma once

#include "objects/compilers.h"
#include "objects/dwarf/table.h"
#include "objects/object.h"

typedef enum { BASE_CFA, BASE_RBP, BASE_RSP } VariableBase;

typedef struct {
   const HChar *name;
   const HChar *function; /* that declares it, which may have been inlined; NULL at file scope */
   const HChar *file;     /* without its folder; NULL if unknown */
   UInt line;
} Declaration;

/* A local or parameter that lies whole in its function's frame, at one place. */
typedef struct {
   Declaration declaration;
   VariableBase base; /* BASE_RSP means RSP as the prologue leaves it */
   Int offset;
   UInt size;
   UInt type;                   /* in its object's table; 0 unless types are wanted */
   Addr scope_start, scope_end; /* run-time addresses that span its lexical block */
   Bool is_parameter;
   Bool is_in_inner_scope; /* in a nested block or an inlined function */
   Bool is_string;         /* an array of characters */
   Bool is_array;
   Bool holds_pointers; /* known only in unoptimised code */
   Bool is_listed;      /* it has a list of locations, and this is the one in memory */
   Bool may_outlive_block;
   Bool is_volatile;
   /* The stretches of an inner block, as in TableVariable, at link-time addresses. */
   const TableScope *scopes;
   Addr bias;
   UInt scope_count;
   UShort result_excess, object_excess; /* as in TableVariable */
} Variable;

typedef struct {
   const HChar *name;
   Addr entry;
   Compilation compilation;
   Bool has_other_base; /* some local is placed from another register: RBX, a static chain */
   Bool has_blocks;     /* some variable lists the stretches of its block */
   Bool has_early_ends; /* and it ends with that block, or a destructor has been inlined */
   const Variable *variables;
   UInt variable_count;
   /* Those that cannot give bounds: in unoptimised code their size is not known, and in optimised
      code they are listed. They follow the others in one array. */
   const Variable *vague;
   UInt vague_count;
   /* As in TableFunction, at link-time addresses. */
   const TableScope *inlined;
   UInt inlined_count;
   const TableNote *notes; /* likewise */
   UInt note_count;
   const HChar *strings; /* that the notes refer to */
   /* As for the flags of a TableFunction. */
   Bool is_destructor, may_clean_up, may_construct, takes_string;
   Addr bias;
} FunctionInfo;

/* Call once, from pre_clo_init: it makes --read-inline-info=yes the default. */
void debuginfo_pre_clo_init(void);
/* Call before debuginfo_init, to have tables hold types. */
void debuginfo_want_types(void);
/* Call once, from post_clo_init. */
void debuginfo_init(void);

/* False for NULL. */
static inline Bool function_has(const FunctionInfo *function, Trait trait) {
   return function && has_trait(function->compilation, trait);
}

/* Goes by the stretches of its block where they are known. */
Bool is_in_scope(const Variable *variable, Addr ip);

/* The source line of the instruction, or 0 if it has none. */
UInt line_at(Object *object, Addr ip);

/* Sets the file and the line from which the code at `ip` was inlined into its out-of-line function,
   if those are known. */
void find_outermost_call(Object *object, Addr ip, Declaration *declaration);

/* Whether the variable belongs to an inlined call, and `ip` is known to lie outside that call. */
Bool has_inlined_call_ended(Object *object, const Variable *variable, Addr ip);

/* The out-of-line function that holds `ip`, in any of its ranges, or NULL. One record each. */
const FunctionInfo *function_info_at(Object *object, Addr ip);

/* The global or function-level static that starts at `addr`, or the thread-local at that offset. */
Bool global_declaration(Object *object, Addr addr, Declaration *declaration);
Bool thread_local_declaration(Object *object, Addr offset, Declaration *declaration);

/* Whether DWARF has an array that starts there. */
Bool is_global_array(Object *object, Addr addr);
Bool is_thread_local_array(Object *object, Addr offset);
/* For the described global that starts there. */
GlobalWords words_of_global(Object *object, Addr addr);
/* Where the last described global starts that lies at or below `addr`, or 0. */
Addr start_of_global_up_to(Object *object, Addr addr);

/* The line of the variable-length array, if any, that `function` declares around `ip`. */
Bool dynamic_array_declaration(Object *object, Addr ip, Declaration *declaration);

/* How many of the object's functions have DWARF, for the closing summary. */
typedef struct {
   UInt unoptimised, optimised;
} FunctionCounts;
FunctionCounts function_counts(Object *object);
