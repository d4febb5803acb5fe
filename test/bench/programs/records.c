#include <string.h>

static struct item { long key; int serial; char name[16]; } item[20001];

long run(void) {
  long seed = 1, sum = 0;
  for (int i = 1; i <= 20000; i++) {
    seed = (seed * 1021 + 1) % 1048576;
    item[i].key = seed;
    item[i].serial = i;
    memcpy(item[i].name, "someone         ", 16);
  }
  for (int gap = 9841; gap > 0; gap /= 3)
    for (int i = gap + 1, j; i <= 20000; i++) {
      struct item held = item[i];
      for (j = i; j > gap && item[j - gap].key > held.key; j -= gap) item[j] = item[j - gap];
      item[j] = held;
    }
  for (int i = 1; i <= 20000; i += 100) sum += item[i].serial;
  return sum;
}
