// The editor keeps its proportions, so a size is a zoom.
#include "internal.h"

#define LEAST_ZOOM 0.5
#define MOST_ZOOM 4.0
#define LONGEST_SIDE 16384

static uint32_t whole(double units) {
  return units < 1 ? 1 : units > LONGEST_SIDE ? LONGEST_SIDE : (uint32_t)(units + 0.5);
}

truce_size_t truce_editor_zoomed(const truce_editor_t *editor, double units_per_pixel) {
  const uint32_t width = whole(editor->natural.width * units_per_pixel);
  return (truce_size_t){width, whole((double)width * editor->natural.height / editor->natural.width)};
}

void truce_editor_set_scale(truce_editor_t *editor, double scale) {
  if (!(scale >= 0.25 && scale <= 16) || scale == editor->scale) return;
  editor->scale = scale;
  const double zoom = editor->zoom;
  truce_editor_set_size(editor, truce_editor_zoomed(editor, zoom * scale));
  editor->zoom = zoom;
}

truce_size_t truce_editor_size(const truce_editor_t *editor) { return editor->size; }

bool truce_editor_is_resizable(const truce_editor_t *editor) {
  (void)editor;
  return truce_plugin.editor_resizes;
}

// The mean of both directions, so that dragging either edge alone can grow it as well as shrink it.
truce_size_t truce_editor_constrain(const truce_editor_t *editor, truce_size_t size) {
  if (!truce_plugin.editor_resizes) return truce_editor_zoomed(editor, editor->scale);
  const double across = (double)size.width / editor->natural.width, down = (double)size.height / editor->natural.height;
  const bool is_in_proportion = truce_editor_zoomed(editor, across).height == size.height;
  const double wanted = is_in_proportion ? across : (across + down) / 2;
  const double least = LEAST_ZOOM * editor->scale, most = MOST_ZOOM * editor->scale;
  return truce_editor_zoomed(editor, wanted < least ? least : wanted > most ? most : wanted);
}

void truce_editor_note_size(truce_editor_t *editor, truce_size_t size) {
  editor->size = (truce_size_t){whole(size.width), whole(size.height)};
  editor->zoom = truce_editor_constrain(editor, editor->size).width / (editor->natural.width * editor->scale);
}

void truce_editor_set_size(truce_editor_t *editor, truce_size_t size) {
  truce_editor_note_size(editor, size);
  if (editor->window) truce_window_set_size(editor->window, editor->size.width, editor->size.height);
}
