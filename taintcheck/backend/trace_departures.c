/* Records a trace's departures as its code is emitted. */
#include "backend/trace_departures.h"

#include "backend/output.h"
#include "backend/places.h"
#include "backend/runtime.h"
#include "backend/trace_marks.h"
#include "base/search.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_xarray.h"

enum { MOST_DEPARTURES = 2048, MOST_WRITES = 2 * MOST_OPERATIONS };

static const UChar *code_start;
static Departure departures[MOST_DEPARTURES];
static SunkWrite writes[MOST_WRITES];
static const void *sites[MOST_WRITES + 1];
static UInt departure_count, write_count, site_count;

/* The sunk writes that a way out ahead still needs. */
static struct {
   const Operation *write;
   SunkWrite *latest;
} pending[MOST_OPERATIONS];
static UInt pending_count;
static Value departing;

/* Of all traces, in the order of their code. */
static XArray *kept;

void begin_departures(const UChar *start) {
   code_start = start;
   departure_count = write_count = pending_count = 0;
   site_count = 1;
}

void note_sunk_write(const Operation *write) {
   pending[pending_count++] = (typeof(*pending)){write, NULL};
}

static Whereabouts whereabouts_of(Value value) {
   const Operation *made = &operations[value];
   if (!value || is_constant(value))
      return NOWHERE;
   return made->reg != NO_REGISTER ? made->reg + FIRST_VECTOR * made->is_vector
                                   : made->home + FIRST_HOME;
}

/* `latest` is the write's record at the departure before, or NULL. */
static SunkWrite *record(const Operation *write, Value order, SunkWrite *latest) {
   Whereabouts source = whereabouts_of(write->first), base = whereabouts_of(write->base);
   Bool has_ended = write->lazy_mark && has_ended_by(write->lazy_mark, departing);
   if (latest && latest->has_ended == has_ended && latest->source == source &&
       latest->base == base) {
      latest->last_departure = departure_count;
      return latest;
   }
   is_beyond_us |= write_count == MOST_WRITES || (write->base && base == NOWHERE);
   if (is_beyond_us)
      return NULL;
   sites[site_count] = write->lazy_mark ? site_of_lazy_mark(write->lazy_mark) : NULL;
   writes[write_count] =
      (SunkWrite){.constant = write->constant + (source == NOWHERE ? constant_in(write->first) : 0),
                  .displacement = write->displacement,
                  .source = source,
                  .base = base,
                  .first_departure = departure_count,
                  .last_departure = departure_count,
                  .order = order,
                  .site = write->lazy_mark ? site_count++ : 0,
                  .has_ended = has_ended,
                  .size = write->size,
                  .is_vector = operations[write->first].is_vector,
                  .segment = write->segment};
   return &writes[write_count++];
}

static void add_departure(const Operation *operation) {
   Way *way = way_of(operation);
   Bool has_any = False;
   departing = value_made_by(operation);
   for (UInt index = pending_count; index-- > 0;) {
      if (pending[index].write->needed_until < departing) {
         pending[index] = pending[--pending_count];
      } else {
         pending[index].latest = record(pending[index].write, value_made_by(pending[index].write),
                                        pending[index].latest);
         has_any = True;
      }
   }
   /* The target waits in RIP. */
   if (way->kind == WAY_INDIRECT)
      record(&(Operation){.first = operation->first, .size = 8, .displacement = REGISTER(RIP)}, 0,
             NULL);
   is_beyond_us |= departure_count == MOST_DEPARTURES;
   if (!is_beyond_us)
      departures[departure_count++] = (Departure){.ip = way->ip,
                                                  .needed = has_any ? needed_by(way) : 0,
                                                  .parts_to_make_set = way->parts_to_make_set,
                                                  .kind = way->kind,
                                                  .call = way->call,
                                                  .place = hot.next - code_start};
}

void put_departure(const Operation *operation, Condition condition) {
   put_jump(&hot, condition);
   aim_at_stub();
   put_routine(&cold, GROUP_CALL, DEPART);
   put_number(&cold, departure_count, sizeof(UShort));
   add_departure(operation);
}

void note_departure_by_fault(const Operation *operation) { add_departure(operation); }

static void *kept_copy(const void *data, SizeT size) {
   return VG_(memcpy)(allocate_with_traces(size), data, size);
}

Bool keep_departures(Trace *trace) {
   if (!has_room_for_trace(sizeof departures + sizeof writes + sizeof open_calls + sizeof sites))
      return False;
   Departures *record = allocate_with_traces(sizeof *record + departure_count * sizeof *departures);
   *record = (Departures){.trace = trace,
                          .era = era_of_traces,
                          .write_count = write_count,
                          .count = departure_count,
                          .writes = kept_copy(writes, write_count * sizeof *writes),
                          .sites = kept_copy(sites, site_count * sizeof *sites),
                          .calls = kept_copy(open_calls, call_count * sizeof *open_calls)};
   VG_(memcpy)(record->all, departures, departure_count * sizeof *departures);
   if (!kept)
      kept = VG_(newXA)(VG_(malloc), "taintcheck.departures", VG_(free), sizeof(Departures *));
   VG_(addToXA)(kept, &record);
   return True;
}

Departures *departures_around(const UChar *code) {
   Departures **all = VG_(indexXA)(kept, 0);
   return all[COUNT_LEADING(index, VG_(sizeXA)(kept), all[index]->trace->code <= code) - 1];
}

void forget_departures(void) {
   if (kept)
      VG_(dropTailXA)(kept, VG_(sizeXA)(kept));
}
