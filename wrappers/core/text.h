// UTF-8 text in fixed arrays and on the heap.
#pragma once

#include <stddef.h>

// [any thread] Writes null-terminated text, cut at a character if it does not fit. `capacity` is at least 1.
void truce_copy_text(char *to, size_t capacity, const char *text);

// [any thread but audio] For the caller to free. Null when memory runs out.
char *truce_duplicate_text(const char *text);

// [any thread] As strcmp, with no regard to ASCII case or to the locale.
int truce_compare_text(const char *a, const char *b);
