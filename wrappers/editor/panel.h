// What the translated runtime/panel/ defines and what it calls: its exports.ts and host.ts, in C. All of it is [ui].
#pragma once

#include <stdbool.h>
#include <stdint.h>

// The panel's memory never grows, and its code masks every address to this size.
#define TRUCE_PANEL_MEMORY (16u << 20)
// For an access to a field of a structure that starts at the last address.
#define TRUCE_PANEL_SPARE 2048

// Starts as zeros.
typedef struct {
  void *owner;
  bool faulted; // once set, no more of its code may run
  uint64_t globals[256];
  uint8_t memory[TRUCE_PANEL_MEMORY + TRUCE_PANEL_SPARE];
} truce_panel_t;

// The widgets, theme and glyphs of this plugin's editor, which only the panel can read.
extern const uint8_t truce_editor_description[];
extern const uint32_t truce_editor_description_size;

// Sets the globals and runs the module's start function.
void truce_panel_start(truce_panel_t *panel);
uint32_t truce_panel_reserve(truce_panel_t *panel, uint32_t size);
void truce_panel_open(truce_panel_t *panel, uint32_t has_settings);
uint32_t truce_panel_natural_width(truce_panel_t *panel);
uint32_t truce_panel_natural_height(truce_panel_t *panel);
void truce_panel_resize(truce_panel_t *panel, uint32_t width, uint32_t height);
void truce_panel_set_value(truce_panel_t *panel, uint32_t index, double normalised);
uint32_t truce_panel_input(truce_panel_t *panel, uint32_t kind, float x, float y, float amount, uint32_t key,
                           uint32_t modifiers, uint32_t milliseconds);
uint32_t truce_panel_wants_keys(truce_panel_t *panel);
void truce_panel_paint(truce_panel_t *panel, uint32_t milliseconds, uint32_t canvases_are_stale);

// Imports.
void truce_panel_import_begin_edit(truce_panel_t *panel, uint32_t index);
double truce_panel_import_edit(truce_panel_t *panel, uint32_t index, double normalised);
void truce_panel_import_end_edit(truce_panel_t *panel, uint32_t index);
uint32_t truce_panel_import_value_text(truce_panel_t *panel, uint32_t index, uint32_t text, uint32_t capacity);
uint32_t truce_panel_import_type_value(truce_panel_t *panel, uint32_t index, uint32_t text, uint32_t size);
void truce_panel_import_reset_value(truce_panel_t *panel, uint32_t index);
uint32_t truce_panel_import_draw_canvas(truce_panel_t *panel, uint32_t canvas, float width, float height,
                                        uint32_t bytes, uint32_t capacity);
uint32_t truce_panel_import_menu_title(truce_panel_t *panel, uint32_t menu, uint32_t text, uint32_t capacity);
uint32_t truce_panel_import_menu_open(truce_panel_t *panel, uint32_t menu);
uint32_t truce_panel_import_menu_row(truce_panel_t *panel, uint32_t menu, uint32_t row, uint32_t text,
                                     uint32_t capacity);
uint32_t truce_panel_import_menu_choose(truce_panel_t *panel, uint32_t menu, uint32_t row);
uint32_t truce_panel_import_menu_enter(truce_panel_t *panel, uint32_t menu, uint32_t text, uint32_t size);
void truce_panel_import_present(truce_panel_t *panel, uint32_t x, uint32_t y, uint32_t width, uint32_t height,
                                uint32_t pixels);
