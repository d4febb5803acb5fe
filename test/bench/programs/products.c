long run(void) {
  long seed = 1;
  for (int i = 1; i <= 300000; i++) seed = (seed * 1103515245 + 12345) % 2147483647;
  return seed;
}
