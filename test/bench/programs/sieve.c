static int crossed[100001];

long run(void) {
  long primes = 0;
  for (int round = 1; round <= 50; round++) {
    for (int i = 2; i <= 100000; i++) crossed[i] = 0;
    for (int i = 2; i <= 100000; i++)
      if (crossed[i] == 0) {
        primes++;
        for (int j = i + i; j <= 100000; j += i) crossed[j] = 1;
      }
  }
  return primes;
}
