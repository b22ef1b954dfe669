/* Pointer chasing: searches of a binary tree, and walks of a list through the same nodes. */
#include "kernel.h"

enum { NODES = 30000, SEARCHES = 2000000, WALKS = 1000, KEYS = 1 << 20 };

typedef struct Node {
   struct Node *child[2], *next;
   uint32_t key;
} Node;

static Node *root, *list;

static Node **find(uint32_t key) {
   Node **link = &root;
   while (*link && (*link)->key != key)
      link = &(*link)->child[key > (*link)->key];
   return link;
}

int main(void) {
   for (int i = 0; i < NODES; i++) {
      uint32_t key = random_below(KEYS);
      Node **link = find(key);
      if (!*link) {
         *link = allocate(sizeof(Node));
         **link = (Node){.next = list, .key = key};
         list = *link;
      }
   }
   unsigned long digest = 0;
   for (int i = 0; i < SEARCHES; i++)
      digest += *find(random_below(KEYS)) != NULL;
   for (int i = 0; i < WALKS; i++)
      for (const Node *node = list; node; node = node->next)
         digest += node->key ^ i;
   printf("%lu\n", digest);
}
