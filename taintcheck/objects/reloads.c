/* Keeps the records of unloaded objects by address and path, and reuses them when the same file is
   loaded there again. */
#include "objects/reloads.h"

#include "base/hash.h"
#include "objects/fingerprint.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

typedef struct Unloaded {
   struct Unloaded *next; /* these two are the hash table's */
   UWord key;
   Image *image;
} Unloaded;

static VgHashTable *unloaded_objects;

/* The key has the path and not the inode, since a new copy of the same contents will do. */
static UWord key_of(const Image *image) {
   return hash_bytes(image->object.start, image->object.path, VG_(strlen)(image->object.path));
}

static Bool has_same_contents(const Object *earlier, Object *fresh) {
   return (earlier->stamp && earlier->stamp == fresh->stamp) ||
          (earlier->contents && earlier->contents == contents_of(fresh));
}

/* 0 for the same object, as the hash table wants it. */
static Word compare(const void *wanted, const void *kept) {
   Image *fresh = ((const Unloaded *)wanted)->image;
   const Image *earlier = ((const Unloaded *)kept)->image;
   return earlier->object.start != fresh->object.start ||
          VG_(strcmp)(earlier->object.path, fresh->object.path) != 0 ||
          earlier->debug_device != fresh->debug_device ||
          earlier->debug_inode != fresh->debug_inode ||
          !has_same_contents(&earlier->object, &fresh->object);
}

void keep_for_reload(Image *unloaded) {
   if (!unloaded_objects)
      unloaded_objects = VG_(HT_construct)("objects.unloaded");
   Unloaded *node = VG_(malloc)("objects.unloaded", sizeof *node);
   *node = (Unloaded){NULL, key_of(unloaded), unloaded};
   VG_(HT_add_node)(unloaded_objects, node);
}

Image *earlier_record_or(Image *fresh) {
   /* The fingerprint is taken now, as the file may have changed by the time that it is unloaded.
      The C library and ld.so are seldom unloaded, so they are spared that. */
   if (!fresh->object.is_runtime)
      fingerprint_of(&fresh->object);
   Unloaded wanted = {NULL, key_of(fresh), fresh};
   Unloaded *found =
      unloaded_objects ? VG_(HT_gen_remove)(unloaded_objects, &wanted, compare) : NULL;
   if (!found)
      return fresh;
   Image *image = found->image;
   VG_(free)(found);
   image->segments = fresh->segments;
   image->segment_count = fresh->segment_count;
   image->tls_slot = 0;
   image->object.device = fresh->object.device;
   image->object.inode = fresh->object.inode;
   image->object.stamp = fresh->object.stamp;
   image->object.reloads++;
   fresh->segments = NULL;
   free_image(fresh);
   return image;
}
