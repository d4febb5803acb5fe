#include <stdlib.h>

static int n = 11, solutions, column[12];

static int safe(int row, int c) {
  for (int r = 1; r < row; r++)
    if (column[r] == c || abs(column[r] - c) == row - r) return 0;
  return 1;
}

static void place(int row) {
  if (row > n) solutions++;
  else for (int c = 1; c <= n; c++)
    if (safe(row, c)) {
      column[row] = c;
      place(row + 1);
    }
}

long run(void) {
  place(1);
  return solutions;
}
