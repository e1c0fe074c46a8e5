// Text that users type and read. All of it is [any thread but audio].
#pragma once

#include <stdbool.h>
#include <stddef.h>

// Both pay no regard to ASCII case.
bool words_match(const char *a, const char *b);
bool words_contain(const char *text, const char *part);

// Ends the text before its trailing white space, and gives it from after its leading white space.
char *words_trim(char *text);
// Ends the line that starts at `*rest` and gives it trimmed, moving `*rest` to the next. Null after the last.
char *words_next_line(char **rest);

// As snprintf, but never cuts a character in two.
__attribute__((format(printf, 3, 4))) void words_format(char *text, size_t capacity, const char *format, ...);
// One line to stderr, after the plugin's name.
__attribute__((format(printf, 1, 2))) void words_say(const char *format, ...);
// The same for what ends the app. Always false.
__attribute__((format(printf, 1, 2))) bool words_fail(const char *format, ...);
