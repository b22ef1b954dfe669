/* Has one reader for each ContainerKind.  */
#include "features/containers/contents.h"

#include "base/loose_word.h"
#include "base/peek.h"
#include "marks/shadow.h"
#include "marks/table.h"

/* More than any container holds, and small enough that no product overflows. */
#define LONGEST (1UL << 42)

typedef struct {
   const TableContainer *type;
   Pointer place;
} Container;

static UWord word_in(const Container *container, FieldName field) {
   return *(const LooseWord *)(container->place.addr + container->type->offsets[field]);
}

static Pointer pointer_in(const Container *container, FieldName field) {
   return (Pointer){word_in(container, field),
                    load_pointer(container->place.addr + container->type->offsets[field]).mark};
}

static Bool fill(Contents *contents, Pointer buffer, SizeT size, SizeT capacity) {
   *contents = (Contents){buffer, {buffer.addr, size}, size, capacity};
   return size <= capacity && capacity < LONGEST;
}

static Bool read_vector(const Container *container, Contents *contents) {
   Pointer start = pointer_in(container, FIELD_START);
   return fill(contents, start, word_in(container, FIELD_END) - start.addr,
               word_in(container, FIELD_LIMIT) - start.addr);
}

static Bool fill_string(const Container *container, Contents *contents, Pointer buffer,
                        SizeT length, SizeT capacity) {
   SizeT unit = container->type->element_size;
   if (length > capacity || capacity >= LONGEST ||
       !fill(contents, buffer, length * unit, capacity * unit))
      return False;
   contents->elements.size += unit;
   return True;
}

static Bool read_string(const Container *container, Contents *contents) {
   Pointer start = pointer_in(container, FIELD_START);
   Bool is_short = start.addr == container->place.addr + container->type->offsets[FIELD_INSIDE];
   return fill_string(container, contents, start, word_in(container, FIELD_LENGTH),
                      is_short ? container->type->length - 1 : word_in(container, FIELD_CAPACITY));
}

/* One bit says that the string is long. It lies in the byte of a short string's length, and in the
   word of a long one's capacity, at whichever end of the word that byte is. */
static Bool read_packed_string(const Container *container, Contents *contents) {
   const UInt *offsets = container->type->offsets;
   Bool is_lowest_bit = offsets[FIELD_SHORT_LENGTH] == offsets[FIELD_CAPACITY];
   UChar byte = *(const UChar *)(container->place.addr + offsets[FIELD_SHORT_LENGTH]);
   if (!(byte & (is_lowest_bit ? 1 : 0x80)))
      return fill_string(container, contents, pointer_plus(container->place, offsets[FIELD_INSIDE]),
                         byte >> is_lowest_bit, container->type->length - 1);
   UWord room = word_in(container, FIELD_CAPACITY) & (is_lowest_bit ? ~1UL : ~0UL >> 1);
   return fill_string(container, contents, pointer_in(container, FIELD_START),
                      word_in(container, FIELD_LENGTH), room - 1);
}

static Bool read_view(const Container *container, Contents *contents) {
   const TableContainer *type = container->type;
   SizeT length = type->kind == CONTAINER_VIEW ? word_in(container, FIELD_LENGTH) : type->length;
   SizeT size = 0;
   return !__builtin_mul_overflow(length, type->element_size, &size) &&
          fill(contents, pointer_in(container, FIELD_START), size, size);
}

/* A deque has a map of pointers to nodes of one size. Only its first and last node can be partly
   filled. */
typedef struct {
   Addr first_in_map, last_in_map; /* the last may be 0 */
   Mark map;
   SizeT node_size;
   SizeT skipped, used; /* bytes at the start of the first node, and of the last */
} Nodes;

/* The map may be freed, or not yet made, while a method is running. */
static Bool read_map(const Nodes *nodes, Addr place, UWord *node) {
   if (place >= HEAP_END)
      return False;
   if (!is_heap_address(place) || !is_within_extent((Pointer){place, nodes->map}, sizeof *node))
      return read_word(place, node);
   *node = *(const LooseWord *)place;
   return True;
}

static Bool fill_node(Contents *contents, const Nodes *nodes, Addr near) {
   Addr places[] = {[NEAR_FRONT] = nodes->first_in_map, [NEAR_BACK] = nodes->last_in_map};
   for (UInt end = NEAR_FRONT; end <= NEAR_BACK; end++) {
      UWord node = 0;
      if (!places[end] || !read_map(nodes, places[end], &node) ||
          (near != end && near - node >= nodes->node_size))
         continue;
      SizeT low = places[end] == nodes->first_in_map ? nodes->skipped : 0;
      SizeT high = places[end] == nodes->last_in_map ? nodes->used : nodes->node_size;
      contents->buffer = load_pointer(places[end]);
      contents->capacity = nodes->node_size;
      contents->elements = (Range){node + low, high - low};
      return low <= high && high <= nodes->node_size && nodes->node_size < LONGEST;
   }
   return False;
}

static Bool read_deque(const Container *container, Addr near, Contents *contents) {
   Pointer map = pointer_in(container, FIELD_FIRST_NODE);
   Nodes nodes = {map.addr, word_in(container, FIELD_LAST_NODE), map.mark, 0, 0, 0};
   UWord first = 0, last = 0;
   if (!read_map(&nodes, nodes.first_in_map, &first) || !read_map(&nodes, nodes.last_in_map, &last))
      return False;
   nodes.node_size = word_in(container, FIELD_LIMIT) - first;
   nodes.skipped = word_in(container, FIELD_START) - first;
   nodes.used = word_in(container, FIELD_END) - last;
   SizeT whole_nodes = (nodes.last_in_map - nodes.first_in_map) / sizeof(Addr);
   *contents = (Contents){.size = whole_nodes * nodes.node_size + nodes.used - nodes.skipped};
   return fill_node(contents, &nodes, near);
}

static Bool read_counted_deque(const Container *container, Addr near, Contents *contents) {
   SizeT unit = container->type->element_size, in_node = container->type->length;
   SizeT front = word_in(container, FIELD_SKIPPED), back = front + word_in(container, FIELD_LENGTH);
   Addr map = word_in(container, FIELD_FIRST_NODE), map_end = word_in(container, FIELD_LAST_NODE);
   Nodes nodes = {map + front / in_node * sizeof(Addr),
                  map + back / in_node * sizeof(Addr),
                  pointer_in(container, FIELD_FIRST_NODE).mark,
                  in_node * unit,
                  front % in_node * unit,
                  back % in_node * unit};
   if (nodes.last_in_map >= map_end)
      nodes.last_in_map = 0;
   *contents = (Contents){.size = (back - front) * unit};
   return front <= back && back < LONGEST && nodes.first_in_map < map_end &&
          fill_node(contents, &nodes, near);
}

Bool read_contents(const TableContainer *type, Pointer place, Addr near, Contents *contents) {
   const Container container = {type, place};
   switch (type->kind) {
   case CONTAINER_ARRAY:
      return fill(contents, place, type->size, type->size);
   case CONTAINER_VECTOR:
      return read_vector(&container, contents);
   case CONTAINER_STRING:
      return read_string(&container, contents);
   case CONTAINER_PACKED_STRING:
      return read_packed_string(&container, contents);
   case CONTAINER_DEQUE:
      return read_deque(&container, near, contents);
   case CONTAINER_COUNTED_DEQUE:
      return read_counted_deque(&container, near, contents);
   default:
      return read_view(&container, contents);
   }
}

UInt words_to_watch(const TableContainer *type, UInt offsets[2]) {
   const UInt *fields = type->offsets;
   Bool has_end = type->kind == CONTAINER_VECTOR || type->kind == CONTAINER_DEQUE;
   offsets[0] = fields[has_end ? FIELD_END : FIELD_LENGTH];
   offsets[1] = fields[type->kind == CONTAINER_DEQUE ? FIELD_START : FIELD_CAPACITY];
   if (type->kind == CONTAINER_ARRAY || type->kind == CONTAINER_FIXED_VIEW)
      return 0;
   return type->kind == CONTAINER_DEQUE || type->kind == CONTAINER_PACKED_STRING ? 2 : 1;
}
