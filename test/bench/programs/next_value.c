static long calls;

long next_value(long *value) {
  calls++;
  return (*value * 75 + calls) % 65537;
}
