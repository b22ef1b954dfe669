/* Keeps a list of what stretches of the stack hold, from the oldest entry to the newest. */
#include "backend/trace_stack.h"

#include "backend/integers.h"
#include "backend/trace_room.h"
#include "backend/trace_ways_out.h"
#include "marks/address_space.h"

#include "pub_tool_libcbase.h"

typedef struct {
   Int offset; /* from `root`, in the program's own memory */
   Value root;
   UChar size;
   UChar segment; /* which tells the program's memory and the two shadows apart */
} Stretch;

typedef struct {
   Stretch place;
   Value value;
   Value store; /* NO_VALUE once that must happen, or if the value was loaded */
} Content;

/* A value that hides what older entries say of the same bytes, and tells nothing itself. */
enum { UNKNOWN = GUEST_STATE };
enum { MOST_CONTENTS = 512 };
#define NOTHING_IS_PRIVATE (-(1L << 32))

static Content contents[MOST_CONTENTS];
static UInt content_count;
static Value stack_root, frame_root;
static Long private_top; /* from `stack_root` */

/* For each value before `first_unseen`, whether it was worked out from `stack_root`. */
static Bool is_derived[MOST_OPERATIONS];
static Value first_unseen;

void begin_stack_memory(void) {
   content_count = stack_root = frame_root = 0;
   private_top = NOTHING_IS_PRIVATE;
   first_unseen = FIRST_OPERATION;
}

/* A product is a hash or a size, and what is loaded comes through follow_load. */
static Bool passes_addresses_on(const Operation *operation) {
   UInt kind = operation->kind;
   return kind != DO_LOAD && kind != DO_MULTIPLY && kind != DO_COMPARE && kind != DO_TEST_FLAGS;
}

static Bool may_be_stack_address(Value value) {
   for (; first_unseen <= value; first_unseen++) {
      const Operation *made = &operations[first_unseen];
      Bool derives = first_unseen == stack_root;
      for (UInt index = 0; index < MOST_OPERANDS && passes_addresses_on(made); index++)
         derives |= is_derived[made->operands[index]];
      is_derived[first_unseen] = derives;
   }
   return is_derived[value];
}

static Bool is_private(Stretch place) {
   return place.root == stack_root && (Long)place.offset + place.size <= private_top;
}

#define FOR_EACH_CONTENT(content)                                                                  \
   for (Content * (content) = contents + content_count; (content)-- > contents;)

/* Removes the entries whose value has been cleared. */
static void close_ranks(void) {
   UInt kept = 0;
   for (UInt index = 0; index < content_count; index++)
      if (contents[index].value)
         contents[kept++] = contents[index];
   content_count = kept;
}

static void give_up_privacy(void) { private_top = NOTHING_IS_PRIVATE; }

static void forget_all(void) {
   content_count = 0;
   give_up_privacy();
}

Bool follow_stack_pointers(Value stack_pointer, Value frame_pointer) {
   Value root = root_of(stack_pointer).root;
   Bool is_new = root != stack_root;
   if (is_new) {
      forget_all();
      stack_root = root;
      first_unseen = FIRST_OPERATION;
   }
   root = frame_pointer ? root_of(frame_pointer).root : NO_VALUE;
   if (root && root != stack_root && !may_be_stack_address(root))
      frame_root = root;
   return is_new;
}

Bool is_from_stack_pointer(Value address) { return root_of(address).root == stack_root; }

Bool is_on_stack(const Operation *access) {
   enum { FARTHEST = 1 << 24 };
   Long bias = access->segment == PREFIX_GS ? VALIDITY_BIAS : 0;
   return access->base && !access->index &&
          (access->base == stack_root || access->base == frame_root) &&
          (ULong)(access->displacement - bias + FARTHEST) < 2 * FARTHEST;
}

static Bool straddles(Stretch place, Long offset) {
   return place.root == stack_root && place.offset < offset && offset < place.offset + place.size;
}

/* The entries on the two sides of a frame's edge come and go apart, so none may lie across it. */
static Long edge_at(Value address) {
   Long offset = root_of(address).offset;
   FOR_EACH_CONTENT(content)
   if (content_count && straddles(content->place, offset))
      forget_all();
   return offset;
}

void begin_frames_below(Value address) {
   if (!is_from_stack_pointer(address))
      return;
   Long top = edge_at(address);
   private_top = VG_MAX(private_top, top);
}

static void drop(Content *content) {
   if (content->store)
      sink(&operations[content->store]);
   content->value = NO_VALUE;
}

void end_frames_below(Value address) {
   if (!is_from_stack_pointer(address))
      return;
   Long top = edge_at(address);
   FOR_EACH_CONTENT(content)
   if (content->place.root == stack_root && content->place.offset < top)
      drop(content);
   close_ranks();
}

static Stretch place_of(const Operation *access) {
   Long bias = access->segment == PREFIX_GS ? VALIDITY_BIAS : access->segment ? SHADOW_BIAS : 0;
   return (Stretch){(Int)(access->displacement - bias), access->base, access->size,
                    access->segment};
}

static Bool overlap(Stretch one, Stretch other) {
   return one.root == other.root && one.segment == other.segment &&
          one.offset < other.offset + other.size && other.offset < one.offset + one.size;
}

static Bool covers(Stretch outer, Stretch inner) {
   return outer.offset <= inner.offset && inner.offset + inner.size <= outer.offset + outer.size;
}

static Bool is_zero(Value value) { return value == ZERO || value == ZERO_VECTOR; }

/* An access may touch the public part of the stack, unless it has the same root or segment. Zeros
   in the validity shadow outlast it, since a trace stores only set values. */
static void touch_public_part(const Operation *access, Value known_root, Bool writes) {
   FOR_EACH_CONTENT(content) {
      if (content->place.segment != access->segment || content->place.root == known_root ||
          is_private(content->place))
         continue;
      content->store = NO_VALUE;
      if (writes && access->segment == PREFIX_GS && is_zero(access->first))
         content->value = is_zero(content->value) ? ZERO : UNKNOWN;
      else if (writes)
         content->value = NO_VALUE;
   }
   if (writes)
      close_ranks();
}

/* Returns whether the access is on the stack. If not, it has been dealt with. */
static Bool touch_others(const Operation *access, Bool writes) {
   Bool is_known = is_on_stack(access);
   if (is_known && access->base == stack_root && !access->segment)
      note_stack_depth(access->displacement);
   if (!is_known && (may_be_stack_address(access->base) || may_be_stack_address(access->index)))
      give_up_privacy();
   if (!is_known || !is_private(place_of(access)))
      touch_public_part(access, is_known ? access->base : NO_VALUE, writes);
   return is_known;
}

static void remember(Stretch place, Value value, Value store) {
   if (content_count == MOST_CONTENTS)
      forget_all();
   if (straddles(place, private_top))
      give_up_privacy();
   contents[content_count++] = (Content){place, value, store};
}

static ULong bytes_of(Stretch part, Stretch whole) {
   Int first = VG_MAX(part.offset, whole.offset) - whole.offset;
   Int end = VG_MIN(part.offset + part.size, whole.offset + whole.size) - whole.offset;
   return (1ULL << end) - (1ULL << first);
}

static Bool holds_zeros(Stretch place) {
   ULong open = (1ULL << place.size) - 1;
   FOR_EACH_CONTENT(content) {
      ULong bytes = overlap(content->place, place) ? bytes_of(content->place, place) : 0;
      if ((bytes & open) && !is_zero(content->value))
         return False;
      open &= ~bytes;
      if (!open)
         return True;
   }
   return False;
}

static const Content *newest_in(Stretch place) {
   FOR_EACH_CONTENT(content)
   if (overlap(content->place, place))
      return content;
   return NULL;
}

/* NO_VALUE if memory must be asked. */
static Value known_value(Stretch place, Bool is_vector) {
   if (holds_zeros(place))
      return is_vector ? ZERO_VECTOR : ZERO;
   const Content *content = newest_in(place);
   if (!content || content->value == UNKNOWN || !covers(content->place, place) ||
       operations[content->value].is_vector != is_vector)
      return NO_VALUE;
   if (is_vector)
      return place.size == 16 ? content->value : NO_VALUE;
   return zero_extended(part_of(content->value, place.offset - content->place.offset), place.size);
}

/* The stores there must really happen. An older one that overlaps them must too: made later by a
   way out, it would overwrite them. */
static void make_real(Stretch place) { /* NOLINT(misc-no-recursion): each call uses up a store */
   FOR_EACH_CONTENT(content) {
      if (content->store && overlap(content->place, place)) {
         content->store = NO_VALUE;
         make_real(content->place);
      }
   }
}

/* For a read that sees what lies there, with no value that we could follow. */
static void read_unseen(Stretch place) {
   make_real(place);
   FOR_EACH_CONTENT(content)
   if (!place.segment && overlap(content->place, place) && may_be_stack_address(content->value))
      give_up_privacy();
}

Value follow_load(Operation *load) {
   Value known = is_on_stack(load) ? known_value(place_of(load), load->is_vector) : NO_VALUE;
   if (known) {
      load->kind = DO_NOTHING;
      return known;
   }
   if (touch_others(load, False)) {
      read_unseen(place_of(load));
      remember(place_of(load), value_made_by(load), NO_VALUE);
   }
   return value_made_by(load);
}

void follow_test(Operation *test) {
   if (is_on_stack(test) && holds_zeros(place_of(test))) {
      test->kind = DO_NOTHING;
   } else if (touch_others(test, False)) {
      make_real(place_of(test));
      remember(place_of(test), ZERO, NO_VALUE);
   }
}

static Bool changes_nothing(Stretch place, Value value) {
   const Content *content = newest_in(place);
   return is_zero(value)
             ? holds_zeros(place)
             : content && content->place.offset == place.offset &&
                  content->place.size == place.size && is_same_value(content->value, value);
}

/* A store that lies within an older one ends no later than that. Any other overlap is settled by
   making the older store real, and so is one with a lazy mark, which a way out writes last. */
static void overwrite(Stretch place) {
   FOR_EACH_CONTENT(content) {
      if (!overlap(content->place, place))
         continue;
      if (covers(place, content->place))
         drop(content);
      else if (!covers(content->place, place) || is_made_by(content->value, DO_LAZY_MARK))
         make_real(content->place);
   }
   close_ranks();
}

void follow_store(Operation *store) {
   Value value = store->first;
   if (is_on_stack(store) && changes_nothing(place_of(store), value)) {
      store->kind = DO_NOTHING;
      return;
   }
   Bool is_hidden =
      is_on_stack(store) && is_private(place_of(store)) && is_from_stack_pointer(value);
   if (!store->segment && !is_hidden && may_be_stack_address(value))
      give_up_privacy();
   if (touch_others(store, True)) {
      overwrite(place_of(store));
      remember(place_of(store), value, value_made_by(store));
   }
}

void follow_change(const Operation *access) {
   if (may_be_stack_address(access->first))
      give_up_privacy();
   if (!touch_others(access, True))
      return;
   read_unseen(place_of(access));
   remember(place_of(access), UNKNOWN, NO_VALUE);
}

void expose_stack(const Value *pointers, UInt count) {
   for (UInt index = 0; index < count; index++)
      if (may_be_stack_address(pointers[index]))
         give_up_privacy();
   /* Only what takes no register is worth keeping: return addresses and frame pointers. Helpers
      keep the handles of frames in the shadow. */
   FOR_EACH_CONTENT(content) {
      content->store = NO_VALUE;
      Bool is_free = is_constant(content->value) || is_from_stack_pointer(content->value);
      if (!is_private(content->place))
         content->value = NO_VALUE;
      else if (content->place.segment == PREFIX_FS || (!content->place.segment && !is_free))
         content->value = UNKNOWN;
   }
   close_ranks();
}
