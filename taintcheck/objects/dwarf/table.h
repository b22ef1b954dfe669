/* The table that the layout helper writes for one object: a header, then each part in order, padded
   to 8 bytes. Addresses are link-time addresses. A string is an offset into PART_STRINGS, where
   offset 0 is the empty string. Nothing here needs the core or a C library. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* "tclay" and the format's version. */
#define TABLE_MAGIC 0x00070079616c6374ULL

/* The limits of the core's line and inlined-call tables. */
enum { MAX_LINE_NUMBER = (1 << 20) - 1, MAX_LINE_SIZE = (1 << 12) - 1, MAX_INLINE_LEVEL = 1000 };

typedef enum {
   PART_STRINGS,
   PART_FUNCTIONS,
   PART_RANGES,
   PART_VARIABLES,
   PART_SCOPES,
   PART_NOTES,
   PART_GLOBALS,
   PART_THREAD_LOCALS,
   PART_DYNAMIC_ARRAYS,
   PART_CONTAINERS,
   PART_TYPES, /* this part and the next are empty unless they are asked for */
   PART_MEMBERS,
   PART_FILES, /* this part and those after it serve stack traces alone */
   PART_LINES,
   PART_INLINES,
   PART_COUNT
} TablePart;

typedef enum {
   DWARF_WHOLE,
   DWARF_DAMAGED,
   DWARF_SPLIT_FILE_MISSING,
   DWARF_SPLIT_UNSUPPORTED,
   DWARF_STATE_COUNT
} DwarfState;

typedef struct {
   uint64_t magic;
   uint64_t state; /* a DwarfState */
   uint32_t counts[PART_COUNT];
   uint32_t has_split_units; /* it depends on .dwo files too */
} TableHeader;

typedef struct {
   uint32_t name, function, file, line;
} TableDeclaration;

enum {
   FUNCTION_BY_GCC = 1,
   FUNCTION_BY_CLANG = 2,
   FUNCTION_OPTIMISED = 4,
   FUNCTION_IN_C = 8,
   FUNCTION_HAS_OTHER_BASE = 16,
   FUNCTION_KEEPS_FRAME_POINTER = 32, /* unless an attribute or pragma has optimised it */
   FUNCTION_PROTECTED = 64,           /* GCC was given one of its -fstack-protector switches */
   FUNCTION_PROTECTED_WEAKLY = 128,   /* the plain one */
   FUNCTION_BY_EARLY_CLANG = 256,     /* before 16, which began to merge equal frame addresses */
   FUNCTION_IN_CXX = 512,
   FUNCTION_KEEPS_TAILS = 1024, /* GCC has not merged like code of different blocks */
   FUNCTION_IN_DEBUG_RUST = 2048,
   /* Those from here on say nothing about its frame. */
   FUNCTION_IS_FOLDED = 4096,    /* the linker has given its code to another function too */
   FUNCTION_MAY_CLEAN_UP = 8192, /* a destructor, or fit for the `cleanup` attribute */
   FUNCTION_IS_DESTRUCTOR = 16384,
   FUNCTION_MAY_CONSTRUCT = 32768, /* an object at its first argument */
   FUNCTION_TAKES_STRING = 65536,  /* as its first argument */
};

typedef enum {
   ROLE_OTHER,
   ROLE_INDEXES,    /* returns one element: operator[], front, ... */
   ROLE_POINTS,     /* returns a pointer or an iterator: data, begin, ... */
   ROLE_MAY_SHRINK, /* or may give the container another's buffer */
   ROLE_COUNT
} MethodRole;

typedef struct {
   uint64_t entry;
   uint32_t name, flags;
   uint32_t first_variable, variable_count;
   /* In PART_SCOPES: the code of the calls that were inlined, in unoptimised code that is not C. */
   uint32_t first_inlined, inlined_count;
   uint32_t first_note, note_count;
   /* For an unoptimised method of a standard container: that class, counting from 1; else 0. */
   uint32_t container;
   uint32_t role; /* a MethodRole */
} TableFunction;

typedef enum {
   /* The code of an inlined call, and in `number` its line. A call comes before those inside it. */
   NOTE_INLINED,
   NOTE_CLEAN_UP, /* the same, for a function that may be a destructor or a clean-up */
   /* The object of an inlined destructor. At `start`, register `reg` points to it, or else it lies
      at the offset `number` from `base`. `detail` is its size, or 0. */
   NOTE_OBJECT,
   NOTE_DESTRUCTOR, /* the code that destroys the object of the NOTE_OBJECT before it */
   NOTE_POINTER,    /* a pointer variable, given as an object is; `detail` names its function */
   NOTE_STATEMENT,  /* one starts here, on the line `number`, though it may have no code */
   NOTE_KIND_COUNT
} NoteKind;

enum { NOTE_IN_NO_REGISTER = 0xFF };

/* A fact about a stretch of an optimised function's code, which helps to tell where lives end.
   Registers count as DWARF has them. */
typedef struct {
   uint64_t start;
   uint32_t size;
   uint8_t kind, reg, base, zero;
   int32_t number;
   uint32_t detail;
} TableNote;

/* Sorted and disjoint. */
typedef struct {
   uint64_t start;
   uint32_t size, function;
} TableRange;

typedef enum { FROM_CFA, FROM_RBP, FROM_RSP, FROM_ELSEWHERE } TableBase;
enum {
   VARIABLE_IS_PARAMETER = 1,
   VARIABLE_IN_INNER_SCOPE = 2,
   VARIABLE_IS_STRING = 4,
   VARIABLE_IS_ARRAY = 8,
   VARIABLE_HOLDS_POINTERS = 16, /* set only in unoptimised code */
   VARIABLE_IS_UNSIZED = 32,     /* its class is only declared; `size` is 1 */
   VARIABLE_IS_LISTED = 64,      /* no array, and only at times in that place; in optimised code */
   VARIABLE_MAY_OUTLIVE_BLOCK =
      128, /* an inlined call's parameter or result: its caller's memory */
};

/* One stretch of a lexical block's code. */
typedef struct {
   uint64_t start, end;
} TableScope;

typedef struct {
   uint64_t scope_start, scope_end;
   TableDeclaration declaration;
   int32_t offset;
   uint32_t size;
   uint8_t base, flags;
   /* How much longer the next longer object is that may lie in its place with no entry: a variable
      with no place, or in C a result. 0 if there is none. */
   uint16_t result_excess;
   uint32_t type;
   /* Its block, if that is an inner one, and not of an inlined call in unoptimised code. */
   uint32_t first_scope, scope_count;
   uint16_t object_excess; /* as `result_excess`, for the objects that inlined C++ works on */
   uint16_t is_volatile;
   uint16_t zeros[2]; /* in place of padding, since the cache hashes the table */
} TableVariable;

/* What the words of a global are, by its type. */
typedef enum { SOME_POINTERS, ONLY_POINTERS, NO_POINTERS } GlobalWords;

/* A global or a thread-local. Sorted. */
typedef struct {
   uint64_t start;
   TableDeclaration declaration;
   uint32_t type;
   uint16_t is_array, words;
} TableGlobal;

/* One for each range of the array's scope. */
typedef struct {
   uint64_t start, end;
   TableDeclaration declaration;
} TableDynamicArray;

typedef enum {
   CONTAINER_UNKNOWN,
   CONTAINER_VECTOR,
   CONTAINER_STRING,        /* points to itself when it is short */
   CONTAINER_PACKED_STRING, /* has one bit that says whether it is short */
   CONTAINER_ARRAY,
   CONTAINER_VIEW,
   CONTAINER_FIXED_VIEW,
   CONTAINER_DEQUE,         /* has pointers to both its ends */
   CONTAINER_COUNTED_DEQUE, /* has their indexes */
   CONTAINER_KIND_COUNT
} ContainerKind;

/* The members that tell a container's bounds. Each kind has some of them. */
typedef enum {
   /* Pointers. */
   FIELD_START,
   FIELD_END,
   FIELD_LIMIT,      /* the end of the buffer, or of a deque's first node */
   FIELD_FIRST_NODE, /* in a deque's map of nodes */
   FIELD_LAST_NODE,
   /* Numbers of elements. */
   FIELD_LENGTH,
   FIELD_CAPACITY,
   FIELD_SKIPPED,      /* before a deque's first */
   FIELD_SHORT_LENGTH, /* one byte */
   /* An array within the object. */
   FIELD_INSIDE,
   FIELD_COUNT
} FieldName;

/* For all but an array. */
enum { LARGEST_CONTAINER = 256 };

typedef struct {
   uint32_t name; /* such as "std::vector<int>" */
   uint32_t kind, size;
   uint32_t element_size; /* may be 0 for a vector */
   /* Of FIELD_INSIDE, a fixed view, or the node of a counted deque; in elements. */
   uint32_t length;
   uint32_t offsets[FIELD_COUNT];
} TableContainer;

/* A union is TYPE_OTHER. An array of arrays is one array of the innermost elements. */
typedef enum { TYPE_OTHER, TYPE_POINTER, TYPE_ARRAY, TYPE_STRUCT, TYPE_KIND_COUNT } TypeKind;

/* Types count from 1; 0 is an unknown type. They may form cycles, even of members. */
typedef struct {
   uint32_t kind, name;
   uint32_t size;   /* 0 if it is not known */
   uint32_t target; /* what it points to, or its element */
   uint32_t first_member, member_count;
} TableType;

/* In the order of their declarations. A base class has no name, and a bit-field has no type. */
typedef struct {
   uint32_t name, offset, type;
} TableMember;

/* Lines and inlined calls count files from 1; 0 is an unknown file. */
typedef struct {
   uint32_t folder, name;
} TableFile;

/* Sorted and disjoint. */
typedef struct {
   uint64_t start;
   uint32_t file;
   uint32_t line : 20, size : 12;
} TableLine;

/* The code of an inlined function, and the place that calls it. Sorted. */
typedef struct {
   uint64_t start;
   uint32_t size, name, file;
   uint32_t line : 20, level : 12;
} TableInline;

typedef struct {
   DwarfState state;
   uint32_t counts[PART_COUNT];
   const char *strings;
   const TableFunction *functions;
   const TableRange *ranges;
   const TableVariable *variables;
   const TableScope *scopes;
   const TableNote *notes;
   const TableGlobal *globals, *thread_locals;
   const TableDynamicArray *dynamic_arrays;
   const TableContainer *containers;
   const TableType *types;
   const TableMember *members;
   const TableFile *files;
   const TableLine *lines;
   const TableInline *inlines;
} Table;

size_t table_record_size(TablePart part);
/* With its padding. */
size_t table_part_size(TablePart part, uint32_t count);
/* Of the whole table that starts with this header, or 0 if it is no header. */
size_t table_size(const TableHeader *header);

/* Points `table` into `bytes`, which are aligned to 8. Succeeds only if every index, string and
   order in them is sound, so that no user of the table needs a check of its own. */
bool table_parse(const void *bytes, size_t size, Table *table);

/* Whether it can be read without a check: each field lies in the object, and no divisor is 0. */
bool table_container_is_sound(const TableContainer *container);

/* For 0, a TYPE_OTHER of size 0. */
const TableType *table_type(const Table *table, uint32_t number);

/* Each returns NULL if there is none. */
const TableFunction *table_function_at(const Table *table, uint64_t address);
const TableDeclaration *table_global_at(const Table *table, uint64_t address);
/* The last that starts at or below `address`. */
const TableGlobal *table_global_up_to(const Table *table, uint64_t address);
/* Goes by the size of the global's type. */
const TableGlobal *table_global_around(const Table *table, uint64_t address);
const TableGlobal *table_thread_local_at(const Table *table, uint64_t offset);
const TableLine *table_line_at(const Table *table, uint64_t address);
/* The last that starts at or below `address`. */
const TableInline *table_inline_up_to(const Table *table, uint64_t address);
/* Of the arrays in scope at `address`, the one declared nearest to `line`. */
const TableDeclaration *table_dynamic_array_at(const Table *table, uint64_t address, uint32_t line);
