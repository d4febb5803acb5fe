#include <stdlib.h>

struct node { struct node *next; int value; };

long run(void) {
  long sum = 0;
  for (int round = 1; round <= 10; round++) {
    struct node *head = NULL, *p;
    for (int i = 1; i <= 1000; i++) {
      p = malloc(sizeof *p);
      *p = (struct node){head, i};
      head = p;
    }
    for (; (p = head); free(p)) head = p->next, sum += p->value;
  }
  return sum;
}
