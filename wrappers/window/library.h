// Functions of a system library that is loaded at run time, on Linux and macOS.
//
// A list of them is a macro that calls its argument with each function's result, name and parameters.
#pragma once

#include <stdbool.h>

#define LIBRARY_POINTER(result, name, ...) result (*name)(__VA_ARGS__);
#define LIBRARY_NAME(result, name, ...) #name "\0"

// [any thread] Fills `table`, a struct of LIBRARY_POINTERs, from the same list's LIBRARY_NAMEs, each after `prefix`.
// The library stays loaded. False when it or one of the functions is missing.
bool truce_load_library(const char *file, const char *prefix, const char *names, void *table);
