long run(void) {
  long total = 0;
  for (int account = 1; account <= 500; account++) {
    long cents = 100 * account;
    for (int month = 1; month <= 120; month++) cents += cents * 125 / 10000 + 1050;
    total += cents;
  }
  return total;
}
