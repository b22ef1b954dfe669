/* Takes in what one process sends. The results have it at once; a copy goes to the results folder,
   for a later --merge. */
#pragma once

#include "suite/merge/reader.h"
#include "suite/merge/results.h"

/* As add_remark, and keeps a copy. */
void record_remark(RemarkKind kind, const char *subject, const char *text);
void open_records(void);
void close_records(void);

typedef struct Record Record;

/* The strings must outlive the record. `reproduction` goes into its XML. */
Record *new_record(const char *program, const char *reproduction);
void record_xml(Record *record, const char *text);
void record_log(Record *record, const char *text);
/* Its heap, locals and globals go unchecked. Of a program and its forks, one `is_first`. */
void mark_unchecked(Record *record, bool is_first);
ReaderState state_of_record(const Record *record);
/* Counts the process, and frees the record. */
void end_record(Record *record);
