long next_value(long *value);

long run(void) {
  long value = 1;
  for (int i = 1; i <= 3000000; i++) value = next_value(&value);
  return value;
}
