/* A local of a frame that the trace has begun may need no area at all. Its mark is *lazy*: a value
   with no code, whose bounds are known, so that an access at a known place needs no check. A way
   out makes the area if it must write the mark. If the trace itself needs the mark, it is selected
   again with a real one. */
#pragma once

#include "backend/operation.h"
#include "backend/trace_locals.h"

/* Before the first attempt at a trace, and before each attempt. */
void allow_all_lazy_marks(void);
void begin_lazy_marks(void);

/* Each stands for a helper's call with those arguments. The first returns whether the mark is lazy,
   and the call needless. */
Bool defer_mark(const Value *arguments);
void end_lazy_lives(const Value *arguments);
void end_lazy_frame(const Value *arguments);
/* A function starts, and a tail call may have led to it. */
void replace_lazy_frame(Value stack_pointer);
/* The lazy mark that a load from there would get, or NO_VALUE. */
Value lazy_mark_at(Value address);

Bool passes_lazily(const Operation *check);

/* For a DO_LAZY_MARK. */
Value base_of_lazy_mark(Value mark);
const void *site_of_lazy_mark(Value mark);
Bool has_ended_by(Value mark, Value operation);

/* After the trace has been ended. False if it needs one of its lazy marks: the next attempt will
   make that one. */
Bool lazy_marks_suffice(void);
