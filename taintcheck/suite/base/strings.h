/* Makes strings, and makes a stranger's text safe for a terminal, for markup or for a shell. Every
   `char *` that is returned is the caller's to free. */
#pragma once

#include "report/text.h"

#include <stdio.h>

char *copy(const char *text) __attribute__((returns_nonnull));
char *format(const char *pattern, ...) __attribute__((format(printf, 1, 2), returns_nonnull));

/* Whether the text matches one of the patterns, as text_matches takes them. */
bool matches_any(const char *const *patterns, size_t count, const char *text);

/* A string that is written as a stream. It must stay in place from open_string to close_string. */
typedef struct {
   FILE *stream;
   char *text;
   size_t size;
} StringStream;

FILE *open_string(StringStream *string);
char *close_string(StringStream *string);

/* UTF-8 with no control character but for tabs. U+FFFD stands for whatever else the text has. */
char *printable(const char *text);
/* Writes text or an attribute's value for XML or HTML. Lines stay lines. */
void put_markup(FILE *out, const char *text);
void put_element(FILE *out, const char *tag, const char *text);
/* Writes printable text that a POSIX shell reads as exactly that word. */
void put_shell_word(FILE *out, const char *word);

/* As in "1 process" and "2 processes". The result lasts for the next few calls. */
const char *counted(unsigned long count, const char *one, const char *many);
