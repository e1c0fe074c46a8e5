#include "text.h"

#include <stdlib.h>
#include <string.h>

void truce_copy_text(char *to, size_t capacity, const char *text) {
  size_t length = strlen(text);
  if (length >= capacity) {
    length = capacity - 1;
    while (length > 0 && (text[length] & 0xC0) == 0x80) length--;
  }
  memcpy(to, text, length);
  to[length] = 0;
}

char *truce_duplicate_text(const char *text) {
  const size_t size = strlen(text) + 1;
  char *copy = malloc(size);
  return copy ? memcpy(copy, text, size) : NULL;
}

static int lower(char letter) { return (unsigned char)letter + (letter >= 'A' && letter <= 'Z' ? 'a' - 'A' : 0); }

int truce_compare_text(const char *a, const char *b) {
  for (; *a && lower(*a) == lower(*b); a++) b++;
  return lower(*a) - lower(*b);
}
