#pragma once

// Marks what a host looks up in the library. All else is hidden.
#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif
