/* The running frames that own areas, and the ends of those areas.

   A frame's handle lies in the shadow of its return address. Each call clears that word and each
   return reads it, so frames need no list, and a switch of stacks disturbs nothing. */
#pragma once

#include "areas/site.h"
#include "areas/stack/plan.h"

/* One live area of a frame. */
typedef struct Local {
   struct Local *next;
   Mark mark;
   Cell *cell;
   struct Frame *frame;
   Site *guessing_site; /* while its mark is an open guess */
   Bool has_ended;      /* a guess, if it turns out to mean its present cell */
   Addr named_at;       /* the address that a site first gave for a guess or a dynamic cell */
   SizeT size_asked;    /* for a dynamic cell, before it was rounded */
} Local;

#define SIZE_NOT_KNOWN (~0UL)

typedef struct Frame {
   ULong handle; /* 0 while the record is free */
   FramePlan *plan;
   FramePlace place;
   Bool is_restored; /* it took the place of a frame that came back from a copy of the stack */
   Local *fixed;
   Local *dynamic;    /* the newest, and lowest, first */
   Range probed;      /* the dynamic area that stack probes are making room for; see moves.c */
   ULong empty_slots; /* see vacancies.h */
   struct Vacating *last_vacating; /* set if any slot is empty */
   struct Frame *next_free;
} Frame;

void frames_init(void);

/* NULL if the frame with that CFA has no areas. */
Frame *frame_at(Addr cfa);
Frame *frame_begin(FramePlan *plan, const FramePlace *place);

Local *add_local(Frame *frame, Cell *cell, Range range);
/* The cell's area in that frame, made now if it has none. */
Local *local_for(Frame *frame, Cell *cell, const FramePlace *place);
/* Sets the mark of a site that is_plain. */
void renew_plain_site(Site *site, Addr cfa);
UInt id_of_local(const Local *local);
Local *local_with_id(UInt id);
/* For a local's mark, live or dead. */
Cell *cell_of_local(Mark mark);

/* The frame of a live local; else NULL. It searches, so it is for slow paths. */
const Frame *frame_of_local(Mark mark);

/* Whether `addr` lies well inside one of the frame's areas, as a stack pointer in it would. */
Bool frame_area_around(const Frame *frame, Addr addr);

/* Ends a fixed local while its frame lives on. A guess stays, until it is known what it means. */
void end_local_early(Local *local);

/* Makes every site look for its mark again. */
void frame_renew_handle(Frame *frame);
void frame_end_dynamic_below(Frame *frame, Addr stack_pointer);

/* Generated code calls this at a return or a tail call, if that word's shadow is not 0. */
void frame_leave(Addr return_address_slot, ULong handle);
/* Ends the frames whose return addresses lie in that range. */
void frames_end_within(Range stack);
/* An unwinder puts the handler's address over a return address, and the handle is lost with it. */
void frame_end_overwritten(Addr slot);

/* Whether the lowest frame whose return address lies in that range had ended, and is back: the
   program has restored a saved copy of the stack. */
Bool is_lowest_frame_restored(Range stack);
