/* Paths and whole files. Every `char *` that is returned is the caller's to free. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* `path`, as seen from the absolute `folder`, with no "." or ".." left. Links are not followed. */
char *path_from(const char *folder, const char *path);
/* The rest of `path` after `folder` and a slash, or NULL if it is not inside. */
const char *path_within(const char *folder, const char *path);
const char *last_name(const char *path);
/* What a shell would run for a name with no slash, or NULL. */
char *find_on_path(const char *name);

bool is_regular_file(const char *path);
bool is_folder(const char *path);
bool are_same_file(const char *path, const char *other);
/* These return NULL, with errno set, if they fail. */
char *read_link(const char *path);
/* Reads at most `limit` bytes, and adds a NUL. */
char *read_file(const char *path, size_t limit, size_t *size);
