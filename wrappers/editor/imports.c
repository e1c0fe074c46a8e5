// The panel's calls to its host; runtime/panel/host.ts explains each. No address or index from it is trusted.
#include <string.h>

#include "core/params.h"
#include "internal.h"

#define LONGEST_TYPED_TEXT 1024

static uint8_t *locate(truce_panel_t *panel, uint32_t address, uint64_t size) {
  return address + size <= TRUCE_PANEL_MEMORY ? panel->memory + address : NULL;
}

// Starts as empty text. Null where there is no room even for that.
static char *text_space(truce_panel_t *panel, uint32_t address, uint32_t capacity) {
  char *text = capacity > 0 ? (char *)locate(panel, address, capacity) : NULL;
  if (text) *text = '\0';
  return text;
}

static bool take_text(truce_panel_t *panel, uint32_t address, uint32_t size, char text[LONGEST_TYPED_TEXT]) {
  const uint8_t *bytes = size < LONGEST_TYPED_TEXT ? locate(panel, address, size) : NULL;
  if (!bytes) return false;
  memcpy(text, bytes, size);
  text[size] = '\0';
  return true;
}

void truce_editor_edit(truce_editor_t *editor, truce_edit_step_t step, uint32_t index, double value) {
  if (index > truce_plugin.bypass_index || editor->is_editing[index] == (step == TRUCE_EDIT_BEGIN)) return;
  if (!editor->window && step != TRUCE_EDIT_END) return;
  editor->is_editing[index] = step != TRUCE_EDIT_END;
  if (step == TRUCE_EDIT_VALUE)
    truce_set_param(editor->core, index, value);
  else
    value = truce_get_param(editor->core, index);
  editor->owner.edit(editor->owner.context, step, index, value);
}

static void whole_gesture(truce_editor_t *editor, uint32_t index, double value) {
  for (truce_edit_step_t step = TRUCE_EDIT_BEGIN; step <= TRUCE_EDIT_END; step++) {
    truce_editor_edit(editor, step, index, value);
  }
}

void truce_panel_import_begin_edit(truce_panel_t *panel, uint32_t index) {
  truce_editor_edit(panel->owner, TRUCE_EDIT_BEGIN, index, 0);
}

double truce_panel_import_edit(truce_panel_t *panel, uint32_t index, double normalised) {
  truce_editor_t *editor = panel->owner;
  if (index > truce_plugin.bypass_index) return 0;
  const double value = truce_param_denormalise(index, normalised);
  if (value != editor->shown[index]) {
    editor->shown[index] = value;
    editor->values_moved = true;
    truce_editor_edit(editor, TRUCE_EDIT_VALUE, index, value);
  }
  return truce_param_normalise(index, value);
}

void truce_panel_import_end_edit(truce_panel_t *panel, uint32_t index) {
  truce_editor_edit(panel->owner, TRUCE_EDIT_END, index, 0);
}

uint32_t truce_panel_import_value_text(truce_panel_t *panel, uint32_t index, uint32_t address, uint32_t capacity) {
  const truce_editor_t *editor = panel->owner;
  char *text = text_space(panel, address, capacity);
  if (!text || index >= truce_plugin.param_count) return 0;
  return truce_param_format(index, editor->shown[index], text, capacity) ? (uint32_t)strlen(text) : 0;
}

uint32_t truce_panel_import_type_value(truce_panel_t *panel, uint32_t index, uint32_t address, uint32_t size) {
  char text[LONGEST_TYPED_TEXT];
  double value;
  if (index > truce_plugin.bypass_index || !take_text(panel, address, size, text)) return false;
  if (!truce_param_parse(index, text, &value)) return false;
  whole_gesture(panel->owner, index, value);
  return true;
}

void truce_panel_import_reset_value(truce_panel_t *panel, uint32_t index) {
  if (index <= truce_plugin.bypass_index) whole_gesture(panel->owner, index, truce_plugin.params[index].initial);
}

uint32_t truce_panel_import_draw_canvas(truce_panel_t *panel, uint32_t canvas, float width, float height,
                                        uint32_t address, uint32_t capacity) {
  uint32_t size;
  const truce_painter_calls_t *painter = truce_editor_parts.painter;
  const uint8_t *drawing = painter ? painter->draw(panel->owner, canvas, width, height, &size) : NULL;
  uint8_t *bytes = drawing && size <= capacity ? locate(panel, address, size) : NULL;
  if (!bytes) return UINT32_MAX;
  memcpy(bytes, drawing, size);
  return size;
}

// All null for one that does not exist.
static truce_menu_t find_menu(truce_panel_t *panel, uint32_t id) {
  truce_editor_t *editor = panel->owner;
  if (editor->is_abandoned) return (truce_menu_t){0};
  if (id == PRESET_MENU) return editor->presets;
  if (id == SETTINGS_MENU && editor->owner.settings) return *editor->owner.settings;
  const uint32_t port = id - FIRST_FILE_MENU;
  if (port >= truce_plugin.file_port_count) return (truce_menu_t){0};
  truce_menu_t menu = *truce_editor_parts.browser;
  menu.context = &editor->browsers[port];
  return menu;
}

uint32_t truce_panel_import_menu_title(truce_panel_t *panel, uint32_t id, uint32_t address, uint32_t capacity) {
  const truce_menu_t menu = find_menu(panel, id);
  char *text = text_space(panel, address, capacity);
  return text && menu.title && menu.title(menu.context, text, capacity);
}

uint32_t truce_panel_import_menu_open(truce_panel_t *panel, uint32_t id) {
  const truce_menu_t menu = find_menu(panel, id);
  return menu.open ? menu.open(menu.context) : 0;
}

uint32_t truce_panel_import_menu_row(truce_panel_t *panel, uint32_t id, uint32_t row, uint32_t address,
                                     uint32_t capacity) {
  const truce_menu_t menu = find_menu(panel, id);
  char *text = text_space(panel, address, capacity);
  return text && menu.row ? menu.row(menu.context, row, text, capacity) : TRUCE_ROW_HEADING;
}

uint32_t truce_panel_import_menu_choose(truce_panel_t *panel, uint32_t id, uint32_t row) {
  const truce_menu_t menu = find_menu(panel, id);
  return menu.choose ? menu.choose(menu.context, row) : TRUCE_MENU_CLOSE;
}

uint32_t truce_panel_import_menu_enter(truce_panel_t *panel, uint32_t id, uint32_t address, uint32_t size) {
  const truce_menu_t menu = find_menu(panel, id);
  char text[LONGEST_TYPED_TEXT];
  return menu.enter && take_text(panel, address, size, text) ? menu.enter(menu.context, text) : TRUCE_MENU_CLOSE;
}

void truce_panel_import_present(truce_panel_t *panel, uint32_t x, uint32_t y, uint32_t width, uint32_t height,
                                uint32_t address) {
  const truce_editor_t *editor = panel->owner;
  if (!editor->window || (uint64_t)x + width > editor->pixels.width || (uint64_t)y + height > editor->pixels.height)
    return;
  const void *pixels = address % 4 == 0 ? locate(panel, address, (uint64_t)width * height * 4) : NULL;
  if (pixels) truce_window_put(editor->window, x, y, width, height, pixels);
}
