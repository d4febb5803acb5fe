#include <stdio.h>

long run(void) {
  char line[80];
  long total = 0;
  for (int i = 1; i <= 5000; i++) total += snprintf(line, sizeof line, "%d items of %s at %o", i, "stock", 7 * i);
  return total;
}
