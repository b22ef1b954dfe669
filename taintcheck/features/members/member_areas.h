/* The areas and marks of array members, for --sub-objects. Each is a Part. */
#pragma once

#include "areas/parts.h"
#include "features/members/paths.h"

#include "pub_tool_basics.h"

/* Describes an array member of a type. There is one for each member that code names, and each set
   of doubts. Never freed. */
typedef struct Member {
   struct Member *next; /* these two are the hash table's */
   UWord key;
   const Table *table;
   const TableType *holder;
   const TableMember *record;
   UInt size;
   UInt size_before; /* of the array or struct that ends where it starts */
   UInt size_after;  /* of the array that an index past its end may be meant for */
   Doubts doubts;
} Member;

static inline const Member *member_of(const Part *area) { return (const Member *)area->shape; }

void member_areas_init(void);
const Member *member_for(const Table *table, const Step *step, Doubts doubts);

/* Whether a pointer that has moved out of the member to `addr` may have done so on purpose, as in
   container_of. */
Bool leads_back_to_whole(const Part *area, Addr addr);

/* Generated code calls these, and then takes the pointer's new mark from `changed_mark`. */
extern Mark changed_mark;
void narrow_to_member(Addr start, Mark mark, const Member *member);
void widen_if_led_back(Addr addr, Mark mark);
void widen(Addr addr, Mark mark);
