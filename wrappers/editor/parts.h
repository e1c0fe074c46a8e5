// The parts of the editor that only some plugins need. The build names those, and the linker drops the rest.
// All of it is [ui].
#pragma once

#include "editor.h"

typedef struct {
  // False when memory runs out.
  bool (*open)(truce_editor_t *editor);
  void (*close)(truce_editor_t *editor);
  // Brings in new feeds. True when the canvases should be drawn again.
  bool (*update)(truce_editor_t *editor);
  // The drawing, which holds until the next call. Null after a fault.
  const uint8_t *(*draw)(truce_editor_t *editor, uint32_t canvas, float width, float height, uint32_t *size);
} truce_painter_calls_t;

extern const truce_painter_calls_t truce_painter_calls;
// Its context is to be a truce_browser_t.
extern const truce_menu_t truce_browser_calls;

typedef struct {
  const truce_menu_t *browser;          // null without file ports
  const truce_painter_calls_t *painter; // null without a canvas
} truce_editor_parts_t;

extern const truce_editor_parts_t truce_editor_parts;
