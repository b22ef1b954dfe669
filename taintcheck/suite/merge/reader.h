/* Reads the XML of one process, piece by piece, and adds what it holds to the results. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* The root of the file in which the suite keeps its remarks. */
#define REMARKS_TAG "taintchecksuite"

typedef struct Reader Reader;

typedef struct {
   bool is_known;     /* it is Valgrind's XML, or the suite's */
   bool has_run;      /* the program has started */
   bool has_finished; /* it has ended under the tool */
   bool is_closed;    /* the XML is whole */
   size_t reports;
} ReaderState;

Reader *new_reader(void);
/* Returns how many bytes were well-formed. After a fault, the reader takes only what starts with an
   <error>, and goes on from there. */
size_t feed_reader(Reader *reader, const char *bytes, size_t count);
ReaderState state_of(const Reader *reader);
/* Adds a report that was cut off, and frees the reader. */
ReaderState end_reader(Reader *reader);
