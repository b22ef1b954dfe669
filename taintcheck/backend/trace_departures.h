/* A *departure* is a place in a trace's code where it may take a way out: a jump, or an instruction
   that can fault. Most are never taken. So only a record is kept of where the values of the sunk
   writes lie there, and trace_leaving.c makes code from that when it is first needed. */
#pragma once

#include "backend/trace_heads.h"
#include "backend/trace_ways_out.h"

/* Where a value lies: in a register, as a RegisterSet numbers them; or in the guest state or the
   room for spills, from FIRST_HOME on. */
typedef UShort Whereabouts;
enum { FIRST_HOME = 32, NOWHERE = 0xFFFF };

/* One sunk write, for as long as its operands stay where they are. */
typedef struct {
   Long constant; /* is added to `source`, or is the value if that is NOWHERE */
   Int displacement;
   Whereabouts source;
   Whereabouts base; /* NOWHERE for a write to the guest state */
   UShort first_departure, last_departure;
   Value order;
   UShort site; /* of a lazy mark, whose frame's base is the value; else 0 */
   UChar size : 5, is_vector : 1, has_ended : 1;
   UChar segment;
} SunkWrite;

typedef struct {
   Addr ip;
   RegisterParts parts_to_make_set;
   LiveSet needed : 40;
   ULong kind : 8, call : 8;
   ULong uses : 8;
   UInt place; /* in the trace's code: the jump's end, or the instruction's start */
   UInt code;  /* likewise; 0 until it has been made */
} Departure;

typedef struct {
   Trace *trace;
   UInt era, write_count, count;
   const SunkWrite *writes;
   const OpenCall *calls;
   const void *const *sites;
   Departure all[];
} Departures;

/* While a trace's code is emitted. `start` is where that begins. */
void begin_departures(const UChar *start);
void note_sunk_write(const Operation *write);
/* The operation leaves by its way out if the processor's flags meet the condition. */
void put_departure(const Operation *operation, Condition condition);
/* The same if the instruction that is put next faults. */
void note_departure_by_fault(const Operation *operation);
/* Keeps the records. False if there is no room. */
Bool keep_departures(Trace *trace);

/* For a place in the code of any trace, or in the code that was made after it. */
Departures *departures_around(const UChar *code);
/* Call when the memory of traces is used again. */
void forget_departures(void);
