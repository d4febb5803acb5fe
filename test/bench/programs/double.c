static volatile double step = 0.001;

long run(void) {
  long digits = 0;
  for (int round = 1; round <= 100; round++) {
    double area = 0;
    for (int i = 1; i <= 1000; i++) {
      double x = i * step;
      area += 4 / (1 + x * x);
    }
    digits += (long) area;
  }
  return digits;
}
