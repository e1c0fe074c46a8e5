// Puts the translated panel through a tape from bench.ts, and prints the same hash after each call. One thread.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "editor/panel.h"

enum { OPEN, RESIZE, SET_VALUE, INPUT, PAINT };

static truce_panel_t the_panel;
static FILE *tape;
static uint32_t hash;

static void mix(uint32_t word) { hash = (hash ^ word) * 16777619u; }

static double next(void) {
  double number;
  if (fread(&number, sizeof number, 1, tape) != 1) exit(the_panel.faulted);
  return number;
}

static double answer(truce_panel_t *panel, uint32_t at) {
  const double result = next();
  for (uint32_t count = next(); count > 0; count--) panel->memory[at++] = next();
  return result;
}

#define IMPORT(type, name, ...) type truce_panel_import_##name(truce_panel_t *panel, __VA_ARGS__)
#define ANSWER(at) return (int32_t)answer(panel, at)

IMPORT(void, begin_edit, uint32_t index) { mix(index); }
IMPORT(void, end_edit, uint32_t index) { mix(index); }
IMPORT(void, reset_value, uint32_t index) { mix(index); }
IMPORT(double, edit, uint32_t index, double normalised) {
  mix(index);
  mix(normalised * 0x1p31);
  return answer(panel, 0);
}
IMPORT(uint32_t, value_text, uint32_t index, uint32_t text, uint32_t capacity) { ANSWER(text); }
IMPORT(uint32_t, type_value, uint32_t index, uint32_t text, uint32_t size) { ANSWER(0); }
IMPORT(uint32_t, draw_canvas, uint32_t id, float w, float h, uint32_t bytes, uint32_t capacity) { ANSWER(bytes); }
IMPORT(uint32_t, menu_title, uint32_t menu, uint32_t text, uint32_t capacity) { ANSWER(text); }
IMPORT(uint32_t, menu_open, uint32_t menu) { ANSWER(0); }
IMPORT(uint32_t, menu_row, uint32_t menu, uint32_t row, uint32_t text, uint32_t capacity) { ANSWER(text); }
IMPORT(uint32_t, menu_choose, uint32_t menu, uint32_t row) { ANSWER(0); }
IMPORT(uint32_t, menu_enter, uint32_t menu, uint32_t text, uint32_t size) { ANSWER(0); }
IMPORT(void, present, uint32_t x, uint32_t y, uint32_t width, uint32_t height, uint32_t pixels) {
  mix(x), mix(y), mix(width), mix(height);
  for (uint32_t n = 0; n < width * height; n++) mix(((const uint32_t *)(panel->memory + pixels))[n]);
}

static uint32_t call(truce_panel_t *panel, int which) {
  static const int counts[] = {[OPEN] = 1, [RESIZE] = 2, [SET_VALUE] = 2, [INPUT] = 7, [PAINT] = 2};
  double args[7];
  for (int n = 0; n < counts[which]; n++) args[n] = next();
  if (which == INPUT) return truce_panel_input(panel, args[0], args[1], args[2], args[3], args[4], args[5], args[6]);
  if (which == OPEN) truce_panel_open(panel, args[0]);
  if (which == RESIZE) truce_panel_resize(panel, args[0], args[1]);
  if (which == SET_VALUE) truce_panel_set_value(panel, args[0], args[1]);
  if (which == PAINT) truce_panel_paint(panel, args[0], args[1]);
  return 0;
}

int main(int count, char **arguments) {
  tape = fopen(arguments[1], "rb");
  truce_panel_start(&the_panel);
  const uint32_t size = truce_editor_description_size;
  memcpy(the_panel.memory + truce_panel_reserve(&the_panel, size), truce_editor_description, size);
  for (;;) {
    mix(call(&the_panel, next()));
    printf("%u\n", hash);
  }
}
