/* The loaded objects, sorted by address. An Object is never freed, because reports and other
   modules' tables may name it after it is unloaded. */
#include "base/search.h"
#include "core/startup.h"
#include "objects/image.h"
#include "objects/libc_code.h"
#include "objects/object.h"
#include "objects/reloads.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"

enum { MOST_LISTENERS = 16 };

typedef struct {
   void (*functions[MOST_LISTENERS])(Object *object);
   UInt count;
} Listeners;

static Listeners on_load, on_unload;
static Object **objects;
static UInt object_count;
static Object *main_program;
static Object *last_found;
static Bool next_is_main;

static void add_listener(Listeners *listeners, void (*function)(Object *object)) {
   tl_assert(listeners->count < MOST_LISTENERS);
   listeners->functions[listeners->count++] = function;
}

static void tell(const Listeners *listeners, Object *object) {
   for (UInt i = 0; i < listeners->count; i++)
      listeners->functions[i](object);
}

void objects_on_load(void (*loaded)(Object *object)) { add_listener(&on_load, loaded); }
void objects_on_unload(void (*unloading)(Object *object)) { add_listener(&on_unload, unloading); }

static UInt first_ending_after(Addr addr) {
   return COUNT_LEADING(index, object_count, objects[index]->end <= addr);
}

Object *object_at(Addr addr) {
   if (last_found && last_found->start <= addr && addr < last_found->end)
      return last_found;
   UInt index = first_ending_after(addr);
   if (index == object_count || addr < objects[index]->start)
      return NULL;
   last_found = objects[index];
   return last_found;
}

Bool is_runtime_code(Addr ip) {
   const Object *object = object_at(ip);
   return object && (object->is_runtime || (object->is_static && is_static_libc_code(ip)));
}

Object *main_object(void) { return main_program; }

Object *first_object_after(Addr addr) {
   UInt index = first_ending_after(addr);
   return index < object_count ? objects[index] : NULL;
}

Object *next_object(const Object *previous) {
   return first_object_after(previous ? previous->end : 0);
}

static void unload(UInt index) {
   tell(&on_unload, objects[index]);
   forget_segments(image_of(objects[index]));
   if (!objects[index]->is_main)
      keep_for_reload(image_of(objects[index]));
   object_count--;
   for (UInt i = index; i < object_count; i++)
      objects[i] = objects[i + 1];
   last_found = NULL;
}

static Addr entry_point(void) {
   for (const UWord *entry = VG_(client_auxv); entry && entry[0] != AT_NULL; entry += 2)
      if (entry[0] == AT_ENTRY)
         return entry[1];
   return 0;
}

/* When ld.so is run as a command, the main program is the first object that it loads. */
static void decide_if_main(Object *object) {
   static Addr entry;
   if (!entry)
      entry = entry_point();
   Bool has_entry = object->start <= entry && entry < object->end;
   if (has_entry && object->is_runtime && !image_segment_of_type(image_of(object), PT_INTERP)) {
      next_is_main = True;
   } else if (has_entry || next_is_main) {
      main_program = object;
      make_main_image(image_of(object));
   }
}

static void load(Object *object) {
   UInt index = first_ending_after(object->start);
   while (index < object_count && objects[index]->start < object->end)
      unload(index);
   objects = VG_(realloc)("objects.registry", objects, (object_count + 1) * sizeof(Object *));
   for (UInt i = object_count++; i > index; i--)
      objects[i] = objects[i - 1];
   objects[index] = object;
   if (!main_program)
      decide_if_main(object);
   tell(&on_load, object);
}

/* An object stays loaded while any of its segments is mapped, since some programs move their code
   to huge pages. */
void objects_note_unmapping(Addr start, SizeT size) {
   UInt index = first_ending_after(start);
   while (index < object_count && objects[index]->start < start + size) {
      if (image_is_mapped(image_of(objects[index])))
         index++;
      else
         unload(index);
   }
}

static Bool is_known(Addr start) {
   const Object *known = first_object_after(start);
   const NSegment *mapping = VG_(am_find_nsegment)(start);
   return known && mapping && VG_PGROUNDDN(known->start) <= start &&
          known->device == mapping->dev && known->inode == mapping->ino;
}

void objects_note_first_mapping(Addr start) {
   Image *image = is_known(start) ? NULL : read_image(start);
   if (image)
      load(&earlier_record_or(image)->object);
}

void objects_note_mapping(Addr start, SizeT size) {
   objects_note_unmapping(start, size);
   if (!is_known(start) && completes_an_object(start))
      objects_note_first_mapping(start);
}
