/* Draws the pointer's area, the area that the access lands in, and the access, each on a row of its
   own, since a freed block and its successor cover the same addresses. A byte may matter next to a
   gigabyte, so the picture keeps the order of the edges, and gives each stretch between two of them
   a width by the logarithm of its length. */
#include "suite/output/picture.h"

#include "suite/base/memory.h"
#include "suite/base/strings.h"

#include <stdlib.h>

enum { WIDTH = 720, MARGIN = 10, ROW_HEIGHT = 44, BAR_HEIGHT = 18, MOST_BARS = 3 };

/* Its edges count from the address of the access. */
typedef struct {
   const char *class;
   char *label;
   long start, end;
} Bar;

typedef struct {
   Bar bars[MOST_BARS];
   size_t count;
   long edges[2 * MOST_BARS]; /* sorted */
} Picture;

static int compare_edges(const void *one, const void *other) {
   return (*(const long *)one > *(const long *)other) - (*(const long *)one < *(const long *)other);
}

static long weight_of(long length) { return length > 0 ? 66 - __builtin_clzl(length) : 0; }

static long x_of(const Picture *picture, long edge) {
   long before = 0, total = 0;
   for (size_t index = 1; index < 2 * picture->count; index++) {
      long weight = weight_of(picture->edges[index] - picture->edges[index - 1]);
      total += weight;
      before += picture->edges[index] <= edge ? weight : 0;
   }
   return MARGIN + (total ? (WIDTH - 2 * MARGIN) * before / total : 0);
}

static void add_bar(Picture *picture, Bar bar) {
   picture->edges[2 * picture->count] = bar.start;
   picture->edges[2 * picture->count + 1] = bar.end;
   picture->bars[picture->count++] = bar;
}

/* A local that has ended has no known place, and is drawn round the access. */
static void add_area(Picture *picture, const Area *area, const char *class, const char *role) {
   if (!area->description)
      return;
   long start = area->has_offset ? -area->offset : 0;
   char *label =
      format("%s: %.*s%s%s%s", role, area->name_length, area->description, area->size ? ", " : "",
             area->size ? counted(area->size, "byte", "bytes") : "",
             area->is_dead ? ", no longer alive" : "");
   add_bar(picture, (Bar){area->is_dead ? "dead" : class, label, start, start + area->size});
}

static char *label_of_access(const Scene *scene) {
   const Area *own = &scene->own;
   OWNED char *access = scene->access_size ? format("%s of %s", scene->is_write ? "write" : "read",
                                                    counted(scene->access_size, "byte", "bytes"))
                                           : copy("the address");
   if (!own->has_offset)
      return copy(access);
   bool is_outside = own->offset < 0 || own->offset >= own->size;
   return format("%s at offset %ld%s", access, own->offset,
                 is_outside && !scene->neighbour.description ? ", in no area" : "");
}

static void put_bar(FILE *out, const Picture *picture, size_t row) {
   const Bar *bar = &picture->bars[row];
   long left = x_of(picture, bar->start), right = x_of(picture, bar->end);
   long top = ROW_HEIGHT * (long)row + 20;
   bool is_on_right = left + right > WIDTH + WIDTH / 8;
   fprintf(out, "<rect class=\"%s\" x=\"%ld\" y=\"%ld\" width=\"%ld\" height=\"%d\" rx=\"2\"/>",
           bar->class, left, top, right > left ? right - left : 2, BAR_HEIGHT);
   fprintf(out, "<text x=\"%ld\" y=\"%ld\" text-anchor=\"%s\">", is_on_right ? right : left,
           top - 5, is_on_right ? "end" : "start");
   put_markup(out, bar->label);
   fputs("</text>", out);
}

void put_picture(FILE *out, const Scene *scene) {
   if (!scene->own.description)
      return;
   Picture picture = {0};
   add_area(&picture, &scene->own, "own", "the pointer's area");
   add_area(&picture, &scene->neighbour, "neighbour", "it lands in");
   Bar access = {"access", label_of_access(scene), 0, scene->access_size ? scene->access_size : 1};
   add_bar(&picture, access);
   qsort(picture.edges, 2 * picture.count, sizeof *picture.edges, compare_edges);

   size_t height = ROW_HEIGHT * picture.count;
   long left = x_of(&picture, access.start);
   fprintf(out,
           "<svg viewBox=\"0 0 %d %zu\" role=\"img\"><title>Where the access landed; not to scale"
           "</title><rect class=\"beam\" x=\"%ld\" y=\"20\" width=\"%ld\" height=\"%zu\"/>",
           WIDTH, height, left, x_of(&picture, access.end) - left, height - ROW_HEIGHT);
   for (size_t row = 0; row < picture.count; row++)
      put_bar(out, &picture, row);
   fputs("</svg>\n", out);
   for (size_t row = 0; row < picture.count; row++)
      free(picture.bars[row].label);
}
