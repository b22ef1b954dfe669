/* One bug gives reports from many lines: each use of a block that was freed too soon, and each
   reader of a string that has no room for its end. The rules here trace them to the line that they
   have in common. A wrong guess hides nothing, since a finding lists all its places. */
#include "suite/merge/causes.h"

#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/settings.h"
#include "suite/base/strings.h"
#include "suite/merge/project.h"

#include <stdlib.h>
#include <string.h>

/* A library that was handed a bad pointer may have no frame of the project's below it. */
const Frame *place_of(const Report *report, const Scene *scene) {
   enum { STACKS = 4 };
   const Part *stacks[STACKS] = {headline_of(report), scene->release, scene->origin,
                                 scene->allocation};
   const Frame *best = best_frame(stacks[0]);
   bool is_own_program = best && best->object && path_within(settings.root, best->object);
   for (size_t index = 0; index < STACKS && !is_own_program; index++)
      if (stacks[index] && index_of_own_frame(stacks[index]) >= 0)
         return best_frame(stacks[index]);
   return best || !stacks[0]->frames.count ? best : stacks[0]->frames.items[0];
}

/* Without a line, the address within its page tells two places in one function apart. The rest of
   the address depends on where the object was loaded. */
static char *key_of_frame(const Frame *frame) {
   if (!frame)
      return copy("");
   if (frame->source)
      return format("%s:%u", frame->source->path, frame->line);
   const char *name = frame->function ? frame->function : frame->object;
   return format("%s@%lx", name ? name : "",
                 frame->object && frame->address ? strtoul(frame->address, NULL, 16) % 4096 : 0);
}

static char *key_at(const char *prefix, const Frame *frame) {
   OWNED char *place = key_of_frame(frame);
   return format("%s|%s", prefix, place);
}

static char *key_of_stack(const char *prefix, const Part *stack, size_t most_frames) {
   StringStream key;
   FILE *out = open_string(&key);
   fputs(prefix, out);
   for (size_t index = 0; stack && index < stack->frames.count && index < most_frames; index++) {
      OWNED char *place = key_of_frame(stack->frames.items[index]);
      fprintf(out, "|%s", place);
   }
   return close_string(&key);
}

static const Frame *frame_at(const Part *stack, size_t index) {
   return index < stack->frames.count ? stack->frames.items[index] : NULL;
}

/* Many blocks come from one xmalloc, so the place of its caller is what tells them apart. Returns
   that place in the stack, or its length. For a leak, a strdup counts as an xmalloc too. */
static size_t index_of_maker(const Part *stack, bool skips_copying) {
   size_t index = 0;
   for (const Frame *frame; (frame = frame_at(stack, index)); index++) {
      if (!is_own_frame(frame) || !frame->function)
         continue;
      OWNED char *name = must(strndup(frame->function, strcspn(frame->function, "(<")));
      if (!strcasestr(name, "alloc") && !strstr(name, "operator new") &&
          !(skips_copying && strcasestr(name, "dup")))
         break;
   }
   return index;
}

const Frame *maker_of(const Part *allocation) {
   return frame_at(allocation, index_of_maker(allocation, false));
}

/* Whether two stacks agree from those frames outwards, for one frame at the least or to their
   ends. A stack is cut short if it is deep. */
static bool have_same_callers(const Part *one, size_t first, const Part *other, size_t second) {
   if (!frame_at(one, first) || !frame_at(other, second))
      return !frame_at(one, first) && !frame_at(other, second);
   for (; frame_at(one, first) && frame_at(other, second); first++, second++)
      if (!are_same_place(frame_at(one, first), frame_at(other, second)))
         return false;
   return true;
}

const Frame *line_that_freed(const Part *release, const Part *use) {
   for (size_t freeing = 0; freeing < release->frames.count; freeing++) {
      const Frame *frame = frame_at(release, freeing);
      for (size_t index = 0; index < use->frames.count && is_own_frame(frame); index++) {
         const Frame *other = frame_at(use, index);
         if (frame->source == other->source && frame->function && other->function &&
             text_equals(frame->function, other->function) &&
             have_same_callers(release, freeing + 1, use, index + 1))
            return are_same_place(frame, other) ? NULL : frame;
      }
   }
   return NULL;
}

/* A reference-counting library frees everything through the same few functions, so it takes more
   frames than those to show that two blocks were freed for one reason. */
static void add_keys_of_release(CauseKeys *keys, const Report *report, const Scene *scene) {
   enum { TELLING_FRAMES = 7 };
   const Frame *culprit = line_that_freed(scene->release, headline_of(report));
   if (culprit)
      list_add(&keys->everywhere, key_at("freed by", culprit));
   if (index_of_own_frame(scene->release) >= 0)
      list_add(&keys->everywhere, key_of_stack("freed in", scene->release, TELLING_FRAMES));
}

/* An unnamed stack allocation may be any variable of its function. */
static void add_keys_of_origin(CauseKeys *keys, const Scene *scene) {
   const Part *origin = scene->origin;
   const Frame *maker = maker_of(origin);
   if (scene->unset_variable) {
      list_add(&keys->everywhere, key_at(scene->unset_variable, best_frame(origin)));
   } else if (!strstr(origin->text, "stack")) {
      list_add(&keys->everywhere,
               maker ? key_at("unset", maker) : key_of_stack("unset", origin, SIZE_MAX));
   }
}

static bool is_below_call(const Part *stack, const Frame *call) {
   FOR_EACH_ITEM(const Frame, frame, stack->frames)
      if (call && are_same_place(frame, call))
         return true;
   return false;
}

/* A function that overruns the block that it has just made, as a strdup may, does so each time.
   Valgrind reports only the first, but the readers of every such block overrun it too. */
static void add_keys_of_short_block(CauseKeys *keys, const Report *report, const Scene *scene) {
   size_t maker = index_of_maker(scene->allocation, false);
   if (!frame_at(scene->allocation, maker))
      return;
   char *key = key_at("too short", frame_at(scene->allocation, maker));
   if (!scene->is_write)
      list_add(&keys->sought, key);
   else if (is_below_call(headline_of(report), frame_at(scene->allocation, maker + 1)))
      list_add(&keys->offered, key);
   else
      free(key);
}

/* All uses of one dead area are one fault. So is whatever meets the bytes of an earlier overrun. */
static void add_keys_of_area(CauseKeys *keys, const Scene *scene) {
   const Area *area = &scene->own;
   unsigned long start = area->has_offset ? scene->address - area->offset : 0;
   OWNED char *name = format("%lx|%s", area->is_dead ? start : scene->address, area->description);
   OWNED char *allocated = key_of_stack(name, scene->allocation, SIZE_MAX);
   OWNED char *key = key_of_stack(allocated, scene->release, SIZE_MAX);
   list_add(&keys->sought, copy(key));
   if (area->is_dead || scene->is_write)
      list_add(&keys->offered, copy(key));
}

/* A program that has written where it must not, or read what is dead, may go on to follow a garbage
   pointer. */
static void add_keys_of_damage(CauseKeys *keys, const Scene *scene) {
   if (scene->is_wild)
      list_add(&keys->sought, copy("damage"));
   else if (scene->own.description && (scene->is_write || scene->own.is_dead))
      list_add(&keys->offered, copy("damage"));
}

CauseKeys keys_of(const Report *report, const Scene *scene, const Frame *place) {
   CauseKeys keys = {0};
   const Part *stack = headline_of(report);
   OWNED char *line = key_at(scene->rule->id, place);
   char *fault =
      scene->is_leak ? key_at(line, frame_at(stack, index_of_maker(stack, true))) : copy(line);
   list_add(&keys.everywhere, fault);
   keys.site = format("%s|%s", fault, report->kind);

   if (scene->origin) {
      add_keys_of_origin(&keys, scene);
      return keys;
   }
   const Area *area = &scene->own;
   if (area->description && (area->has_offset || area->is_dead))
      add_keys_of_area(&keys, scene);
   if (scene->release)
      add_keys_of_release(&keys, report, scene);
   else if (scene->allocation && area->offset + scene->access_size >= area->size)
      add_keys_of_short_block(&keys, report, scene);
   add_keys_of_damage(&keys, scene);
   return keys;
}

void free_keys(CauseKeys *keys) {
   free(keys->site);
   list_clear(&keys->everywhere, free);
   list_clear(&keys->offered, free);
   list_clear(&keys->sought, free);
}
