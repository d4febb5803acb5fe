/* Prints a program's answer, and the milliseconds of processor time that it took. */
#include <stdio.h>
#include <time.h>

long run(void);

int main(void) {
  clock_t start = clock();
  long answer = run();
  printf("%ld %f\n", answer, 1000.0 * (clock() - start) / CLOCKS_PER_SEC);
  return 0;
}
