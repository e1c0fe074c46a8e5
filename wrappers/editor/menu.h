// A list that the editor shows and the user picks from: presets, a folder's files, an app's devices.
//
// Every callback is [ui]. Text is UTF-8.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// runtime/panel/host.ts has the same numbers.
typedef enum { TRUCE_ROW_ITEM, TRUCE_ROW_CHECKED, TRUCE_ROW_HEADING, TRUCE_ROW_FOLDER } truce_row_kind_t;
typedef enum {
  TRUCE_MENU_CLOSE,
  TRUCE_MENU_REFRESH,  // stays open, and reads its rows again
  TRUCE_MENU_ASK_TEXT, // the user types a line, which goes to `enter`
} truce_menu_step_t;

typedef struct {
  void *context;
  // What the closed control shows. Read on every tick, so it must be cheap. True shows it as a problem.
  bool (*title)(void *context, char *text, size_t capacity);
  // Reads the rows afresh, and gives their number.
  uint32_t (*open)(void *context);
  truce_row_kind_t (*row)(void *context, uint32_t row, char *text, size_t capacity);
  // Never called for a heading.
  truce_menu_step_t (*choose)(void *context, uint32_t row);
  // Null in a menu that never asks.
  truce_menu_step_t (*enter)(void *context, const char *text);
} truce_menu_t;
