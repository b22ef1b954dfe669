/* Writes suppressions that are narrow enough to let a new fault through, and wide enough to hold
   when lines move, tests are added or the project is built in another folder. */
#include "suite/merge/suppression.h"

#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/strings.h"
#include "suite/merge/project.h"

#include <stdlib.h>
#include <string.h>

/* The end of a Rust function's name, which changes with the compiler and its flags. */
#define RUST_HASH "????????????????E"

/* For XML that was written without --gen-suppressions. */
static const struct {
   const char *xml_kind, *lines;
} kinds[] = {
   {"InvalidFree", "Free"},
   {"MismatchedFree", "Free"},
   {"InvalidJump", "Jump"},
   {"Overlap", "Overlap"},
   {"ClientCheck", "User"},
   {"InvalidMemPool", "Mempool"},
   {"UninitCondition", "Cond"},
   {"UninitValue", "Value8"},
   {"MismatchedAllocateDeallocateSize", "SizeMismatch"},
   {"MismatchedAllocateDeallocateAlignment", "AlignMismatch"},
   {"Leak_DefinitelyLost", "Leak\n   match-leak-kinds: definite"},
   {"Leak_IndirectlyLost", "Leak\n   match-leak-kinds: indirect"},
   {"Leak_PossiblyLost", "Leak\n   match-leak-kinds: possible"},
   {"Leak_StillReachable", "Leak\n   match-leak-kinds: reachable"},
};

static char *kind_from_wording(const Report *report, const Scene *scene) {
   for (size_t index = 0; index < COUNT_OF(kinds); index++)
      if (text_equals(kinds[index].xml_kind, report->kind))
         return copy(kinds[index].lines);
   const char *headline = headline_of(report)->text;
   char name[64], function[64];
   if (sscanf(headline, "Syscall param %63s", name) == 1)
      return format("Param\n   %s", name);
   if (sscanf(headline, "Argument '%63[^']' of function %63s", name, function) == 2)
      return format("FishyValue\n   %s(%s)", function, name);
   if (strstr(headline, "with no mark"))
      return copy("Unmarked");
   int size = 1;
   while (size < 32 && 2L * size <= scene->access_size)
      size *= 2;
   return scene->access_size ? format("Addr%d", size) : NULL;
}

static char *kind_lines(const Report *report, const Scene *scene) {
   const char *colon = report->suppression_kind ? strchr(report->suppression_kind, ':') : NULL;
   if (!colon || report->is_cut_off)
      return kind_from_wording(report, scene);
   return report->suppression_extra ? format("%s\n   %s", colon + 1, report->suppression_extra)
                                    : copy(colon + 1);
}

/* A suppression needs a C++ or Rust name in its mangled form, which a frame lacks. */
static char *line_from_frame(const Frame *frame) {
   if (frame->function && !strpbrk(frame->function, "(:< "))
      return format("fun:%s", frame->function);
   if (frame->file)
      return format("src:%s:%u", last_name(frame->file), frame->line);
   return format("obj:%s", frame->object ? frame->object : "*");
}

static void put_frame(FILE *out, const Report *report, size_t index) {
   OWNED char *line = index < report->suppression_frames.count
                         ? copy(report->suppression_frames.items[index])
                         : line_from_frame(headline_of(report)->frames.items[index]);
   if (text_after(line, "obj:/"))
      fprintf(out, "   obj:*/%s\n", last_name(line));
   else if (text_matches("fun:_ZN*17h" RUST_HASH, line))
      fprintf(out, "   %.*s*\n", (int)(strlen(line) - strlen(RUST_HASH)), line);
   else
      fprintf(out, "   %s\n", line);
}

/* A leak's callers tell it from others that use the same allocating function. For another error,
   the project's innermost frame and its nearest callers are enough. */
static size_t frames_wanted(const Part *stack, const Scene *scene) {
   enum { CALLERS = 2 };
   int own = index_of_own_frame(stack);
   size_t wanted = scene->is_leak || own < 0 ? stack->frames.count : (size_t)own + 1 + CALLERS;
   return wanted < stack->frames.count ? wanted : stack->frames.count;
}

char *suppression_for(const Report *report, const Scene *scene) {
   OWNED char *kind = kind_lines(report, scene);
   size_t count = frames_wanted(headline_of(report), scene);
   if (!kind || !count)
      return NULL;
   StringStream lines;
   FILE *out = open_string(&lines);
   fprintf(out, "   Taintcheck:%s\n", kind);
   for (size_t index = 0; index < count; index++)
      put_frame(out, report, index);
   return close_string(&lines);
}
