/* Makes the areas of elements, and keeps their extents up to date. */
#include "features/containers/element_areas.h"

#include "areas/site.h"
#include "base/peek.h"
#include "features/containers/methods.h"
#include "marks/shadow.h"

/* An area takes about 130 bytes, and lasts as long as its block or variable. Beyond these numbers,
   only a stray or an empty container gets one. */
#define MOST_FOR_EACH_WHOLE 4096
#define MOST_LIVE (1U << 18)

Memo memos[1 << MEMO_BITS];
Mark mark_for_result;

static ElementArea *areas;

ElementArea *element_area_of(const Part *part) { return &areas[number_of_part(part)]; }

static Memo *memo_for(Addr container, const TableContainer *type) {
   return &memos[(container + key_offset(type)) * MEMO_FACTOR >> (64 - MEMO_BITS)];
}

/* Equal classes have several records, from different units. Their areas must be the same. */
static UWord shape_of(const ElementArea *area, const Contents *contents) {
   SizeT fixed_size = can_change_size(area->type) ? 0 : contents->size;
   return fixed_size << SHAPE_SIZE_SHIFT | area->type->kind << 1 | (area->stray != 0);
}

Bool read_if_owner(const Part *part, Pointer container, Contents *contents) {
   const TableContainer *type = element_area_of(part)->type;
   UChar copy[LARGEST_CONTAINER];
   return mark_state(container.mark) != MARK_IS_DEAD && container.addr < HEAP_END - type->size &&
          peek(container.addr, copy, type->size) &&
          read_contents(type, container, part->start, contents) &&
          contents->buffer.addr == part->start && whole_mark(contents->buffer.mark) == part->whole;
}

/* erase(first, last) stores an iterator as the vector's new end. The vector's own pointer must keep
   the mark of all its buffer, as later elements are built through it. */
static void restore_mark_of_end(const Part *part) {
   const ElementArea *area = element_area_of(part);
   if (area->type->kind != CONTAINER_VECTOR)
      return;
   Mark *mark = shadow_of(area->container.addr + area->type->offsets[FIELD_END]);
   if (*mark == part->mark)
      *mark = part->whole;
}

static void forget_memo(const Part *part) {
   const ElementArea *area = element_area_of(part);
   Memo *memo = memo_for(area->container.addr, area->type);
   if (memo->mark == part->mark)
      memo->given = memo->mark = ~0ULL;
}

void set_elements(const Part *part, Range range) {
   forget_memo(part);
   set_extent(part->mark, range.start, range.size);
   restore_mark_of_end(part);
}

static void update(const Part *part, ElementArea now, Range elements) {
   ElementArea *area = element_area_of(part);
   if (area->container.addr != now.container.addr)
      forget_memo(part);
   now.container.mark = whole_mark(now.container.mark);
   *area = now;
   set_elements(part, elements);
}

/* Programs take &rows[0][0] for the start of one flat array. The heap has no types, so any array
   there may be a row if another would fit after it. A variable's type is left to the slow path. */
static Bool may_be_row(Pointer array, SizeT size) {
   const Part *outer = live_part(array.mark, AREA_ELEMENTS);
   if (outer) {
      SizeT unit = element_area_of(outer)->type->element_size;
      return unit <= size || (array.addr - outer->start) % unit + 2 * size <= unit;
   }
   Mark whole = whole_mark(array.mark);
   AreaKind kind = info_of(whole)->kind;
   return (kind == AREA_HEAP || kind == AREA_MAPPING) &&
          range_holds(range_of(whole), array.addr, 2 * size);
}

/* A view's pointer may go on in the memory behind it, and an array of one is the old way to spell a
   flexible member. */
static Bool is_loose(const TableContainer *type, Pointer container) {
   return is_view(type) || (type->kind == CONTAINER_ARRAY &&
                            (type->length == 1 || may_be_row(container, type->size)));
}

/* Optimised code seldom calls an accessor, and a fault in it would not be reported. */
static Bool is_from_unoptimised_code(Addr caller) {
   static Addr latest_found;
   Object *object = caller == latest_found ? NULL : object_at(caller);
   if (object && !object->is_runtime && is_plain_code(object, caller))
      latest_found = caller;
   return caller == latest_found;
}

static const Part *begin_area(ElementArea area, const Contents *contents, Mark given) {
   Mark whole = whole_mark(given);
   Bool has_room = parts_made_of(whole) < MOST_FOR_EACH_WHOLE && live_parts < MOST_LIVE;
   if ((!has_room && !area.stray && contents->size) || !may_cut_part(given, contents->elements))
      return NULL;
   if (!areas)
      areas = reserve_table((MOST_PARTS + 1UL) * sizeof *areas);
   const Part *part = part_begin(AREA_ELEMENTS, whole, (Range){contents->buffer.addr, 0},
                                 shape_of(&area, contents), False);
   if (!part)
      return NULL;
   *element_area_of(part) = area;
   /* The library subtracts its own pointers from an iterator. */
   if (can_change_size(area.type))
      info_of(part->mark)->flags |= ENTRY_STANDS_FOR_WHOLE;
   return part;
}

/* The accessor has just read these words. */
static UWord watched_sum(const TableContainer *type, Addr container) {
   UInt offsets[2];
   UWord sum = 0;
   for (UInt index = words_to_watch(type, offsets); index--;)
      sum += *(const UWord *)(container + offsets[index]);
   return sum;
}

void after_accessor(Addr container, Mark container_mark, Addr result, Mark given, Addr caller,
                    Addr ip) {
   const Method *method = method_at(ip);
   mark_for_result = given;
   /* The code may come from the cache, in a run that could not read the method's DWARF. */
   if (!method || !method->type)
      return;
   const TableContainer *type = method->type;
   ElementArea now = {.type = type, .method = ip, .container = {container, container_mark}};
   Memo *memo = memo_for(container, type);
   *memo = (Memo){
      container + key_offset(type), watched_sum(type, container), given, given, {0, ~0UL}, NO_MARK};
   Contents contents;
   Mark whole = whole_mark(given);
   if (mark_state(given) != MARK_IS_LIVE ||
       !read_contents(type, now.container, result, &contents) ||
       whole_mark(contents.buffer.mark) != whole)
      return;
   memo->elements = contents.elements;
   if (method->role == ROLE_INDEXES && !range_holds(contents.elements, result, 1))
      now.stray = result;
   now.is_loose = is_loose(type, now.container);
   if (now.is_loose && !now.stray)
      return;

   const Part *part = part_at(whole, contents.buffer.addr, shape_of(&now, &contents));
   /* An array may lie beyond the size of the vector that holds it, which must still be found. */
   if (part && part->mark != given && !may_cut_part(given, contents.elements))
      return;
   if (!part && (!method->is_in_library || is_from_unoptimised_code(caller)))
      part = begin_area(now, &contents, given);
   if (!part)
      return;
   update(part, now, contents.elements);
   memo->given = given;
   mark_for_result = memo->mark = memo->area = part->mark;
   if (now.stray)
      memo->key = 0;
}

static void update_buffer_near(ElementArea now, Addr near) {
   Contents contents;
   if (!read_contents(now.type, now.container, near, &contents))
      return;
   const Part *part =
      part_at(whole_mark(contents.buffer.mark), contents.buffer.addr, shape_of(&now, &contents));
   if (part)
      update(part, now, contents.elements);
}

/* For two cases in which the buffer does not lead to its area. A method in libc++'s own library
   does not tell the layout. And a short string there has the mark of `this`, of which a variable
   can have several. */
static void update_latest_area(Addr container) {
   const Memo *memo = memo_for(container, NULL);
   const Part *part = memo->key == container ? live_part(memo->area, AREA_ELEMENTS) : NULL;
   Contents contents;
   if (part && element_area_of(part)->type->kind == CONTAINER_PACKED_STRING &&
       read_again(part, &contents))
      set_elements(part, contents.elements);
}

void after_shrinking(Addr container, Mark container_mark, Addr ip) {
   const Method *method = method_at(ip);
   if (!method || mark_state(container_mark) == MARK_IS_DEAD)
      return;
   ElementArea now = {method->type, ip, {container, container_mark}, 0, False};
   if (!now.type || now.type->kind == CONTAINER_PACKED_STRING)
      update_latest_area(container);
   if (now.type)
      update_buffer_near(now, NEAR_FRONT);
   if (now.type && is_deque(now.type))
      update_buffer_near(now, NEAR_BACK);
}
