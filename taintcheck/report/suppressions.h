/* The core's callbacks for reading, matching and generating suppressions. */
#pragma once

#include "pub_tool_basics.h"
#include "pub_tool_errormgr.h"

typedef struct {
   UInt leak_kinds;
   Bool skips_resizing;
   UInt search;         /* the last leak search in which it matched */
   SizeT bytes, blocks; /* what it suppressed then */
} SuppressionDetails;

Bool suppression_recognise(const HChar *kind_line, Supp *suppression);
Bool suppression_read_extra(Int fd, HChar **line, SizeT *room, Int *line_number, Supp *suppression);
Bool suppression_matches(const Error *error, const Supp *suppression);
const HChar *suppression_kind_for(const Error *error);
SizeT suppression_extra_for(const Error *error, HChar *text, Int room);
SizeT suppression_print_use(const Supp *suppression, HChar *text, Int room);
void suppression_count_use(const Error *error, const Supp *suppression);
