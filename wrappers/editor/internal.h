// What the editor's own files share. All of it is [ui].
#pragma once

#include "core/files.h"
#include "core/instance.h"
#include "editor.h"
#include "panel.h"
#include "parts.h"

// The MenuId of runtime/panel/host.ts.
enum { PRESET_MENU, SETTINGS_MENU, FIRST_FILE_MENU };

// Runs the author's draw() in an instance of its own, so that nothing it does can reach the audio.
typedef struct {
  truce_instance_t *instance; // made at the first drawing, and again after a fault
  truce_reports_t reports;
  uint32_t *feed_versions;
  float *feed; // room for the largest
  double sample_rate;
  uint32_t ticks_to_rest; // after a fault
} truce_painter_t;

// Browses the disk for one file port.
typedef struct {
  truce_editor_t *editor;
  uint32_t port;
  bool is_browsing; // `folder` is where the user went, rather than where the port's file is
  truce_listing_t listing;
  char folder[TRUCE_MAX_PATH]; // ends in a separator, or is empty for the list of drives
} truce_browser_t;

struct truce_editor {
  truce_core_t *core;
  truce_editor_owner_t owner;
  truce_panel_t *panel;
  truce_window_t *window;

  truce_size_t natural; // logical pixels
  truce_size_t size;    // units
  truce_size_t pixels;  // of the open window
  double scale;         // units for each logical pixel
  double zoom;          // the user's, on top of that
  bool must_resize;     // the panel has yet to hear of `pixels`

  double *shown;     // by param index: the plain value that the panel has
  bool *is_editing;  // by param index
  bool values_moved; // since the canvases were drawn
  bool has_keys;
  uint32_t restarts;

  // While the panel handles input, these wait for it to return.
  bool is_in_panel, state_has_changed, input_was_lost, is_abandoned;

  truce_menu_t presets;
  truce_browser_t *browsers; // by port
  truce_painter_t painter;
};

// Tells the owner, and keeps track of the gestures that are open.
void truce_editor_edit(truce_editor_t *editor, truce_edit_step_t step, uint32_t index, double value);

// Takes the size, and the zoom that it means, without telling the window.
void truce_editor_note_size(truce_editor_t *editor, truce_size_t size);
// Its natural proportions, in whole units.
truce_size_t truce_editor_zoomed(const truce_editor_t *editor, double units_per_pixel);
