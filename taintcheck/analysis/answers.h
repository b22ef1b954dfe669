/* Results of the analysis that a later run may reuse. Each is one allocation, for VG_(free), with
   no padding and no pointer into the tool's memory. */
#pragma once

#include "base/range.h"
#include "objects/frame_rules.h"

typedef enum { ANSWER_OUTLINE, ANSWER_SLOT_ENDS } AnswerKind;

typedef Range (*Answerer)(const FunctionShape *function);

/* The cache sets this. It calls `answerer` unless it has kept the answer. */
extern Range (*reuse_or_answer)(const FunctionShape *function, AnswerKind kind, Answerer answerer);

static inline void *answer_for(const FunctionShape *function, AnswerKind kind, Answerer answerer) {
   return (void *)(reuse_or_answer ? reuse_or_answer(function, kind, answerer) : answerer(function))
      .start;
}
