// Holds wrappers/window/ as a host and an editor would: a window of its own, with a child inside that shows a pattern.
//
// Each line of input is a letter and up to two numbers. Then it runs one frame, and answers with a line of what
// happened, each item ending in a semicolon.
#include <stdio.h>
#include <stdlib.h>

#include "window/window.h"

static truce_window_t *parent, *child;
static uint32_t unpainted_width, unpainted_height;
static bool closes_on_click;

// The child has no use for the space bar.
static bool take_input(void *name, const truce_input_t *input) {
  static const char *const KINDS[] = {"down", "move", "up", "leave", "wheel", "key", "lost"};
  fprintf(stdout, "%s %s", (char *)name, KINDS[input->kind]);
  if (input->kind == TRUCE_KEY) fprintf(stdout, " %u", input->key);
  if (input->kind == TRUCE_WHEEL) fprintf(stdout, " %g", input->amount);
  if (input->kind <= TRUCE_POINTER_UP) fprintf(stdout, " %g,%g", input->x, input->y);
  fprintf(stdout, input->modifiers ? " +%u;" : ";", input->modifiers);
  if (closes_on_click && child && input->kind == TRUCE_POINTER_DOWN) {
    truce_window_close(child);
    child = NULL;
  }
  return input->key != ' ';
}

static void note_size(void *name, uint32_t width, uint32_t height) {
  fprintf(stdout, "%s size %u,%u;", (char *)name, width, height);
}

static void resize_child(void *name, uint32_t width, uint32_t height) {
  note_size(name, width, height);
  unpainted_width = width;
  unpainted_height = height;
}

static void ignore_tick(void *name) { (void)name; }

// In two parts, so that the second starts inside the window.
static void paint(void *name) {
  (void)name;
  const uint32_t split = unpainted_width / 3, height = unpainted_height;
  if (height == 0) return;
  for (int part = 0; part < 2; part++) {
    const uint32_t left = part ? split : 0, width = part ? unpainted_width - split : split;
    uint32_t *pixels = malloc(width * height * sizeof *pixels);
    for (uint32_t i = 0; i < width * height; i++)
      pixels[i] = (left + i % width) % 256 << 16 | i / width % 256 << 8 | 0xc8;
    truce_window_put(child, left, 0, width, height, pixels);
    free(pixels);
  }
  truce_window_flush(child);
  unpainted_height = 0;
}

static void open_both(uint32_t width, uint32_t height) {
  parent = truce_window_open(0, "Sonde é 音", width, height,
                             &(truce_window_listener_t){"parent", take_input, note_size, ignore_tick});
  if (!parent) return;
  child = truce_window_open(truce_window_handle(parent), "", width, height,
                            &(truce_window_listener_t){"child", take_input, resize_child, paint});
  fprintf(stdout, "handles %.0f,%.0f;", (double)truce_window_handle(parent), (double)truce_window_handle(child));
}

static void close_one(truce_window_t **window) {
  if (*window) truce_window_close(*window);
  *window = NULL;
}

int main(void) {
  for (char line[64], *rest; fgets(line, sizeof line, stdin);) {
    const uint32_t a = (uint32_t)strtoul(line + 1, &rest, 10), b = (uint32_t)strtoul(rest, NULL, 10);
    switch (line[0]) {
    case 'o': open_both(a, b); break;
    case 'p': truce_window_set_size(parent, a, b); break;
    case 'c': truce_window_set_size(child, a, b); break;
    case 'k': truce_window_claim_keys(child, a); break;
    case 'v': truce_window_set_visible(child, a); break;
    case 'd': close_one(&parent); break;
    case 'x': closes_on_click = true; break;
    case 's': fprintf(stdout, "scale %g;", truce_window_system_scale()); break;
    }
    if (parent && !truce_window_poll(parent)) fputs("parent closing;", stdout);
    if (child) truce_window_poll(child);
    fputs("\n", stdout);
    fflush(stdout);
  }
  close_one(&child);
  close_one(&parent);
  return 0;
}
