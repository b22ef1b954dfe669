/* Follows an address down through a type, to see which array members it lies in. */
#pragma once

#include "features/members/values.h"
#include "objects/dwarf/table.h"

#include "pub_tool_basics.h"

/* A set of a value's indexes, one bit each. */
typedef UInt IndexSet;

/* One array member that the address lies in. */
typedef struct {
   const TableType *holder;
   const TableMember *member;
   const TableType *element;
   Long into;      /* the part of the constant offset that lies inside the member */
   IndexSet inner; /* the indexes that move within it */
   IndexSet own;   /* those of them that select one of its elements */
} Step;

#define MAX_STEPS 4

typedef struct {
   Step steps[MAX_STEPS]; /* from the outside in */
   UInt step_count;
   const TableType *leaf; /* the scalar that starts at the address, or NULL */
   Long origin;           /* the value's constant at the start of the outermost type */
} Path;

/* For an address `offset` bytes into a `type`, plus the value's indexes. The path is empty unless
   every index fits an array. */
Path path_in(const Table *table, UInt type, Long offset, const Value *value);

/* How the address is used, and how the compiler computes one; see ADDS_OFFSETS_IN_STEPS. */
typedef struct {
   UInt access_size; /* 0 if it is stored, passed or returned */
   Bool adds_in_steps;
} Use;

/* Drops the steps where the source may have meant something other than that member. */
void keep_sure_steps(const Table *table, Path *path, const Value *value, Use use);

/* What else correct source could have meant, and compiled to the same code. */
enum {
   DOUBT_BEFORE = 1, /* the end of the member before, or a way back to the struct */
   DOUBT_AFTER = 2,  /* `next[i - LENGTH]`, in the array that follows */
   DOUBT_FAR = 4,    /* the same member of a struct that lies some bytes further on */
   DOUBT_LENGTH = 8, /* a last member may be longer than declared */
};
typedef UInt Doubts;

Doubts doubts_about(const Table *table, const Step *step, const Value *value, Use use);

/* NULL for padding, or outside the struct. */
const TableMember *member_at(const Table *table, const TableType *holder, Long offset);
/* The size of the array or struct that ends where the step's member starts, or 0. */
UInt size_of_aggregate_before(const Table *table, const Step *step);
/* The size of the array with like elements that starts where it ends, or 0. */
UInt size_of_like_array_after(const Table *table, const Step *step);

/* Whether the address is that of a struct and of its first member, an array of numbers. */
Bool first_text_member(const Table *table, const Path *path, const Value *value, Step *step);
