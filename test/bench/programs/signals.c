#include <setjmp.h>

static long caught;

static void try(int n) {
  jmp_buf refused;
  if (_setjmp(refused)) caught++;
  else if (n % 4 == 0) _longjmp(refused, 1);
}

long run(void) {
  for (int i = 1; i <= 20000; i++) try(i);
  return caught;
}
