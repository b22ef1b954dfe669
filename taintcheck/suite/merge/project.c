/* Decides what belongs to the project. A build may lie inside its source, beside it or far from it,
   and a system header is compiled into the project's own programs. So both a frame's source and its
   object count. */
#include "suite/merge/project.h"

#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/settings.h"
#include "suite/base/strings.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST_SOURCE = 64 << 20, LONGEST_LINE = 400 };

static bool is_in_system_folder(const char *path) {
   return !path_within(settings.root, path) &&
          ((text_after(path, "/usr/") && !text_after(path, "/usr/src/")) ||
           text_after(path, "/lib/") || text_after(path, "/lib64/"));
}

/* These count even inside the project, where some keep a toolchain or a cache of packages. */
static bool is_of_toolchain(const char *path) {
   static const char *const patterns[] = {
      "*/include/c++/*",      "*/lib/gcc/*",         "*/lib/clang/*", "*/sysroot/usr/include/*",
      "*/include/python3*/*", "*/.cargo/registry/*", "/rustc/*",      "/rust/deps/*",
      "*/lib/rustlib/*"};
   return matches_any(patterns, COUNT_OF(patterns), path);
}

char *shown_path(const char *path) {
   OWNED char *parent = path_from(settings.folder, "..");
   const char *top = text_equals(settings.root, settings.folder) ? parent : settings.root;
   if (!path_within(settings.folder, path) && (!path_within(top, path) || !strchr(top + 1, '/')))
      return copy(path);
   StringStream shown;
   FILE *out = open_string(&shown);
   OWNED char *folder = copy(settings.folder);
   for (; !path_within(folder, path); *strrchr(folder, '/') = '\0')
      fputs("../", out);
   fputs(path_within(folder, path), out);
   return close_string(&shown);
}

/* With -fdebug-prefix-map=$PWD=. the name is relative, to a folder that it does not tell. */
static char *locate(const char *name) {
   OWNED char *from_here = path_from(settings.folder, name);
   char *real = realpath(name, NULL);
   if (real && !path_within(settings.root, real) && path_within(settings.root, from_here) &&
       is_regular_file(from_here)) {
      free(real);
      return copy(from_here);
   }
   return real ? real : path_from(settings.root, name);
}

static const Source *source_named(const char *name) {
   static Map sources;
   Source **place = (Source **)map_place(&sources, name);
   if (*place)
      return *place;
   Source *source = *place = zeroed(sizeof *source);
   source->path = locate(name);
   source->exists = is_regular_file(source->path);
   /* The C library's relative names, such as ./malloc/malloc.c, only seem to be in the project. */
   bool is_placed = source->exists || *name == '/';
   OWNED char *shown = is_placed ? shown_path(source->path) : copy(name);
   source->shown_path = printable(shown);
   source->is_of_system =
      !is_placed || is_of_toolchain(source->path) || is_in_system_folder(source->path);
   source->is_in_project = !source->is_of_system && path_within(settings.root, source->path);
   return source;
}

void find_sources(Report *report) {
   FOR_EACH_ITEM(Part, part, report->parts) {
      FOR_EACH_ITEM(Frame, frame, part->frames) {
         if (!frame->file)
            continue;
         OWNED char *name = frame->folder && *frame->file != '/'
                               ? format("%s/%s", frame->folder, frame->file)
                               : copy(frame->file);
         frame->source = source_named(name);
      }
   }
}

static void read_lines(Source *source) {
   size_t size = 0;
   OWNED char *text = source->exists ? read_file(source->path, LARGEST_SOURCE, &size) : NULL;
   for (char *rest = text; rest && *rest;) {
      char *line = strsep(&rest, "\n");
      size_t length = strlen(line);
      if (length && line[length - 1] == '\r')
         line[length - 1] = '\0';
      if (length > LONGEST_LINE)
         memcpy(line + LONGEST_LINE - 3, "...", 4);
      list_add(&source->lines, printable(line));
   }
   source->has_been_read = true;
}

const char *source_line(const Source *source, unsigned number) {
   if (source && !source->has_been_read)
      read_lines((Source *)source);
   return source && number - 1 < source->lines.count ? source->lines.items[number - 1] : NULL;
}

bool are_same_place(const Frame *one, const Frame *other) {
   return one->source == other->source && one->line == other->line &&
          text_equals(one->function ? one->function : "", other->function ? other->function : "");
}

bool is_of_tool(const Frame *frame) {
   return frame->object && text_after(last_name(frame->object), "vgpreload_");
}

static bool is_in_own_object(const Frame *frame) {
   return frame->object && path_within(settings.root, frame->object) &&
          !is_of_toolchain(frame->object);
}

bool is_own_frame(const Frame *frame) {
   const Source *source = frame->source;
   return source && !is_of_tool(frame) && !source->is_of_system &&
          (source->is_in_project || (source->exists && is_in_own_object(frame)));
}

int index_of_own_frame(const Part *part) {
   for (size_t index = 0; index < part->frames.count; index++)
      if (is_own_frame(part->frames.items[index]))
         return (int)index;
   return -1;
}

const Frame *best_frame(const Part *part) {
   int own = index_of_own_frame(part);
   if (own >= 0)
      return part->frames.items[own];
   FOR_EACH_ITEM(const Frame, frame, part->frames)
      if (frame->object && !is_of_tool(frame) && !is_in_system_folder(frame->object) &&
          !(frame->source && is_in_system_folder(frame->source->path)) &&
          !(frame->source && is_of_toolchain(frame->source->path)))
         return frame;
   return NULL;
}
