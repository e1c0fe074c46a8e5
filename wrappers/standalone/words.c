#include "words.h"

#include <stdarg.h>
#include <string.h>

#include "core/files.h"
#include "core/os.h"
#include "core/plugin.h"
#include "core/text.h"
#include "system.h"

enum { LONGEST_LINE = TRUCE_MAX_PATH + 512 };

static int lower(char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; }

static bool starts_with(const char *text, const char *start) {
  while (*start && lower(*text) == lower(*start)) text++, start++;
  return !*start;
}

bool words_match(const char *a, const char *b) { return truce_compare_text(a, b) == 0; }

bool words_contain(const char *text, const char *part) {
  while (*text && !starts_with(text, part)) text++;
  return *text;
}

char *words_trim(char *text) {
  text += strspn(text, " \t");
  size_t length = strlen(text);
  while (length > 0 && strchr(" \t\r\n", text[length - 1])) length--;
  text[length] = 0;
  return text;
}

char *words_next_line(char **rest) {
  char *line = *rest;
  if (!*line) return NULL;
  char *end = line + strcspn(line, "\r\n");
  *rest = end + (end[0] == '\r' && end[1] == '\n' ? 2 : *end != 0);
  *end = 0;
  return words_trim(line);
}

void words_format(char *text, size_t capacity, const char *format, ...) {
  char whole[LONGEST_LINE];
  va_list values;
  va_start(values, format);
  vsnprintf(whole, sizeof whole, format, values);
  va_end(values);
  truce_copy_text(text, capacity, whole);
}

static void tell(void (*print)(const char *line), const char *format, va_list values) {
  char line[LONGEST_LINE];
  const int start = snprintf(line, sizeof line, "%.255s: ", truce_plugin.name);
  vsnprintf(line + start, sizeof line - (size_t)start, format, values);
  print(line);
}

void words_say(const char *format, ...) {
  va_list values;
  va_start(values, format);
  tell(truce_os_log, format, values);
  va_end(values);
}

bool words_fail(const char *format, ...) {
  va_list values;
  va_start(values, format);
  tell(system_tell_failure, format, values);
  va_end(values);
  return false;
}
