#include <string.h>

char text[] = "the quick brown fox jumps over the lazy dog and runs on into the night ";
char lower[] = "abcdefghijklmnopqrstuvwxyz", upper[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

long run(void) {
  long total = 0;
  for (int round = 1; round <= 20000; round++) {
    char line[100], table[256];
    int size = strlen(text), length = 0;
    for (int start = 0, gap; start < size; start += gap + 1) {
      gap = (char *)memchr(text + start, ' ', size - start) - (text + start);
      if (gap != 3 || memcmp(text + start, "the", 3) != 0) {
        memcpy(line + length, text + start, gap);
        length += gap;
        line[length++] = '-';
      }
    }
    for (int c = 0; c < 256; c++) table[c] = c;
    for (int i = 0; i < 26; i++) table[(int)lower[i]] = upper[i];
    for (int i = 0; i < length; i++) line[i] = table[(int)line[i]];
    for (int i = 0; i < length; i++) total += line[i];
  }
  return total;
}
