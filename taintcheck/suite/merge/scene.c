/* Reads the wording of report/scene.c back. That wording is released, so XML from an earlier
   release, or from Memcheck, reads the same. */
#include "suite/merge/scene.h"

#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/strings.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Below this, an address is a null pointer with an offset. */
#define LOWEST_ADDRESS 4096

typedef enum {
   USE_AFTER_FREE,
   USE_AFTER_RETURN,
   USE_AFTER_SCOPE,
   USE_AFTER_UNMAP,
   HEAP_OVERFLOW,
   STACK_OVERFLOW,
   GLOBAL_OVERFLOW,
   MEMBER_OVERFLOW,
   CONTAINER_OVERFLOW,
   MAPPING_OVERFLOW,
   NULL_POINTER,
   INVALID_ACCESS,
   DOUBLE_FREE,
   INVALID_FREE,
   MISMATCHED_FREE,
   UNSET_VALUE,
   OVERLAP,
   INVALID_JUMP,
   FISHY_SIZE,
   LEAK,
   OTHER,
} RuleNumber;

static const Rule rules[] = {
   [USE_AFTER_FREE] = {"use-after-free", "use after free",
                       "The pointer's block has been freed, or moved by realloc."},
   [USE_AFTER_RETURN] = {"use-after-return", "use after return",
                         "The pointer is to a local of a function that has returned."},
   [USE_AFTER_SCOPE] = {"use-after-scope", "use after scope",
                        "The pointer is to a variable or a temporary whose life has ended."},
   [USE_AFTER_UNMAP] = {"use-after-unmap", "use after unmap",
                        "The pointer's memory has been unmapped, or moved by mremap."},
   [HEAP_OVERFLOW] = {"heap-buffer-overflow", "heap buffer overflow",
                      "The access lies outside the pointer's heap block."},
   [STACK_OVERFLOW] = {"stack-buffer-overflow", "stack buffer overflow",
                       "The access lies outside the pointer's local variable."},
   [GLOBAL_OVERFLOW] = {"global-buffer-overflow", "global buffer overflow",
                        "The access lies outside the pointer's global variable or literal."},
   [MEMBER_OVERFLOW] = {"member-overflow", "overflow of a member",
                        "The access lies outside the pointer's member of a structure."},
   [CONTAINER_OVERFLOW] = {"container-overflow", "container overflow",
                           "The access lies outside the elements that its container has."},
   [MAPPING_OVERFLOW] = {"mapping-overflow", "overflow of a mapping",
                         "The access lies outside the pointer's mapping."},
   [NULL_POINTER] = {"null-dereference", "null pointer dereference",
                     "The pointer is null, or a small distance from null."},
   [INVALID_ACCESS] = {"invalid-access", "invalid access",
                       "The program may not touch the memory at this address."},
   [DOUBLE_FREE] = {"double-free", "double free", "The block has been freed before."},
   [INVALID_FREE] = {"invalid-free", "invalid free",
                     "The pointer is not to the start of a live heap block."},
   [MISMATCHED_FREE] = {"mismatched-free", "mismatched free",
                        "The block is released in a way that does not match its allocation."},
   [UNSET_VALUE] = {"uninitialised-value", "uninitialised value",
                    "What the program does depends on memory that was never set."},
   [OVERLAP] = {"overlapping-copy", "overlapping copy",
                "The source and the destination of a copy overlap."},
   [INVALID_JUMP] = {"invalid-jump", "invalid jump", "There is no code at the target."},
   [FISHY_SIZE] = {"negative-size", "negative size",
                   "An allocation's size is so large that it was probably negative."},
   [LEAK] = {"memory-leak", "memory leak", "A heap block was never freed."},
   [OTHER] = {"other-error", "error", "The report says what is wrong."},
};

/* Numbers have commas, as in "1,024". Any number is cut down so that sums of a few cannot
   overflow. */
static long read_number(const char **text) {
   const long largest = 1L << 56;
   long number = 0;
   for (; isdigit((unsigned char)**text) || (**text == ',' && isdigit((unsigned char)(*text)[1]));
        ++*text)
      if (**text != ',' && number < largest)
         number = 10 * number + **text - '0';
   return number;
}

static bool says_ended(const char *text) {
   const char *mapping = strstr(text, " mapping ");
   return strstr(text, " free'd") || (mapping && strstr(mapping, " unmapped "));
}

/* Reads "8 bytes after a block of size 16 free'd", or "reached through a pointer to ...". */
static Area read_area(const char *text) {
   const char *dead = text_after(text, "reached through a pointer to ");
   long distance = read_number(&text);
   const char *before = text_after(text, " bytes before "),
              *after = text_after(text, " bytes after "),
              *inside = text_after(text, " bytes inside ");
   const char *name = dead ? dead : before ? before : after ? after : inside;
   if (!name)
      return (Area){0};
   const char *size = strstr(name, " of size ");
   Area area = {.description = name,
                .name_length = (int)(size ? (size_t)(size - name) : strlen(name)),
                .has_offset = !dead && size,
                .is_dead = dead || says_ended(name)};
   if (size) {
      size += strlen(" of size ");
      area.size = read_number(&size);
   }
   area.offset = before ? -distance : after ? area.size + distance : distance;
   return area;
}

static void read_stack_of_area(Scene *scene, const Part *part) {
   if (part->frames.count && says_ended(part->text))
      scene->release = part;
   else if (part->frames.count)
      scene->allocation = part;
}

static void read_parts(Scene *scene, const Report *report) {
   bool is_about_own_area = false;
   FOR_EACH_ITEM(const Part, part, report->parts) {
      const char *rest = NULL;
      if ((rest = text_after(part->text, "Address 0x"))) {
         char *end = NULL;
         scene->address = strtoul(rest, &end, 16);
         scene->own = read_area(text_after(end, " is ") ? end + strlen(" is ") : "");
         scene->is_in_container =
            scene->own.description && text_after(scene->own.description, "the elements of ");
         is_about_own_area = true;
      } else if (scene->is_in_container && (rest = text_after(part->text, "It is ")) &&
                 !scene->own.has_offset) {
         scene->own = read_area(rest);
      } else if ((rest = text_after(part->text, "It lands "))) {
         if (!scene->neighbour.description)
            scene->neighbour = read_area(rest);
         is_about_own_area = false;
      } else if (text_after(part->text, "Uninitialised value was created") && part->frames.count) {
         scene->origin = part;
         is_about_own_area = false;
      } else if (text_after(part->text, "It comes from ")) {
         scene->unset_variable = part->text;
      } else if (!text_after(part->text, "Block was alloc'd") &&
                 !text_after(part->text, "Mapping was made")) {
         is_about_own_area = text_after(part->text, "It is ");
      }
      if (is_about_own_area)
         read_stack_of_area(scene, part);
   }
}

static bool has_line(const Report *report, const char *start) {
   FOR_EACH_ITEM(const Part, part, report->parts)
      if (text_after(part->text, start))
         return true;
   return false;
}

static bool is_named(const Area *area, const char *word) {
   size_t length = strcspn(area->description, "\"");
   if (length > (size_t)area->name_length)
      length = area->name_length;
   return memmem(area->description, length, word, strlen(word));
}

static RuleNumber rule_of_access(const Report *report, const Scene *scene) {
   const Area *area = &scene->own;
   if (!area->description)
      return has_line(report, "Address") && scene->address < LOWEST_ADDRESS ? NULL_POINTER
                                                                            : INVALID_ACCESS;
   if (scene->is_in_container)
      return CONTAINER_OVERFLOW;
   if (strstr(area->description, " free'd"))
      return USE_AFTER_FREE;
   bool is_mapping = text_after(area->description, "a mapping ");
   if (is_mapping && area->is_dead)
      return USE_AFTER_UNMAP;
   if (has_line(report, "Its function has returned"))
      return USE_AFTER_RETURN;
   if (has_line(report, "Its scope ended") || has_line(report, "It was destroyed"))
      return USE_AFTER_SCOPE;
   if (area->is_dead || (area->offset >= 0 && area->offset + scene->access_size <= area->size &&
                         area->offset < area->size))
      return INVALID_ACCESS;
   if (is_mapping)
      return MAPPING_OVERFLOW;
   if (is_named(area, "member"))
      return MEMBER_OVERFLOW;
   if (scene->allocation || text_after(area->description, "a block "))
      return HEAP_OVERFLOW;
   static const char *const on_stack[] = {"local variable", "parameter", "stack frame",
                                          "alloca",         "temporary", "variable-length"};
   for (size_t index = 0; index < COUNT_OF(on_stack); index++)
      if (is_named(area, on_stack[index]) && !is_named(area, "thread-local"))
         return STACK_OVERFLOW;
   return GLOBAL_OVERFLOW;
}

static RuleNumber rule_of(const Report *report, const Scene *scene) {
   static const struct {
      const char *kind;
      RuleNumber rule;
   } by_kind[] = {{"Leak_*", LEAK},
                  {"Mismatched*", MISMATCHED_FREE},
                  {"Overlap", OVERLAP},
                  {"InvalidJump", INVALID_JUMP},
                  {"FishyValue", FISHY_SIZE}};
   for (size_t index = 0; index < COUNT_OF(by_kind); index++)
      if (text_matches(by_kind[index].kind, report->kind))
         return by_kind[index].rule;
   const char *headline = headline_of(report)->text;
   if (strcasestr(headline, "uninitialised") || scene->origin)
      return UNSET_VALUE;
   if (text_equals(report->kind, "InvalidFree"))
      return scene->own.description && strstr(scene->own.description, " free'd") ? DOUBLE_FREE
                                                                                 : INVALID_FREE;
   if (text_after(headline, "Invalid ") || strcasestr(headline, "unaddressable"))
      return rule_of_access(report, scene);
   return OTHER;
}

Scene scene_of(const Report *report) {
   Scene scene = {.is_write = text_equals(report->kind, "InvalidWrite")};
   const char *size = strstr(headline_of(report)->text, " of size ");
   if (size) {
      size += strlen(" of size ");
      scene.access_size = read_number(&size);
   }
   read_parts(&scene, report);
   RuleNumber rule = rule_of(report, &scene);
   scene.rule = &rules[rule];
   scene.is_leak = rule == LEAK;
   scene.is_wild = !scene.own.description && scene.address >= LOWEST_ADDRESS;
   return scene;
}

/* The report has only the file's last name, so a frame has to give the rest. */
Frame declaration_of(const Report *report, const Scene *scene) {
   static const char words[] = ", declared at ";
   const char *line = scene->unset_variable ? scene->unset_variable : scene->own.description;
   const char *name = line ? strstr(line, words) : NULL, *colon = name ? strrchr(name, ':') : NULL;
   if (!colon)
      return (Frame){0};
   name += strlen(words);
   OWNED char *file = must(strndup(name, colon - name));
   FOR_EACH_ITEM(const Frame, frame, headline_of(report)->frames)
      if (frame->file && text_equals(last_name(frame->file), last_name(file)))
         return (Frame){.source = frame->source, .line = strtoul(colon + 1, NULL, 10)};
   return (Frame){0};
}
