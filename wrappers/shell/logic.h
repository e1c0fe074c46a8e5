// What a shell and a logic library know of each other. The logic is the core, the editor and the author's code.
#pragma once

#include "core/core.h"
#include "core/params.h"
#include "editor/editor.h"

// The thread rules of each are in core.h, params.h and editor.h.
// clang-format off
#define LOGIC_CORE_FUNCTIONS(X) \
  X(module_start) X(module_stop) X(create) X(destroy) X(activate) X(deactivate) X(reset) \
  X(get_param) X(set_param) X(latency) X(tail) X(param_format) X(param_parse) \
  X(save_state) X(load_state) X(load_preset) X(set_file) X(get_file) X(revision) \
  X(begin_block) X(push_event) X(push_transport) X(end_block) X(take_notices) X(service) X(take_report)
#define LOGIC_EDITOR_FUNCTIONS(X) \
  X(editor_create) X(editor_destroy) X(editor_set_scale) X(editor_size) X(editor_is_resizable) \
  X(editor_constrain) X(editor_set_size) X(editor_open) X(editor_close) X(editor_key)
// clang-format on
#define LOGIC_MEMBER(name) __typeof__(truce_##name) *name;

// A window outlives the editors that draw in it, so the shell has it. An editor gets one of these as its parent, and it
// serves as the editor's window too. Every function is [ui], and is window.h's.
typedef struct lent_window lent_window_t;
struct lent_window {
  truce_window_t *window;
  truce_window_listener_t listener; // the editor's; all null while there is none
  uint32_t width, height;           // in pixels
};

typedef struct {
  LOGIC_MEMBER(window_set_size)
  LOGIC_MEMBER(window_claim_keys)
  LOGIC_MEMBER(window_put)
  LOGIC_MEMBER(window_flush)
  LOGIC_MEMBER(window_system_scale)
} window_calls_t;

// The library's one export.
typedef struct {
  const truce_plugin_t *plugin;
  const window_calls_t **window_calls; // the shell sets it before any call
  LOGIC_CORE_FUNCTIONS(LOGIC_MEMBER)
  LOGIC_EDITOR_FUNCTIONS(LOGIC_MEMBER)
} logic_calls_t;

#define LOGIC_EXPORT_NAME "truce_logic"

// The file that a shell watches is this, then the library. cli/dev/logic-file.ts writes it.
typedef struct {
  char fit[16];      // stands for this interface and all that a running shell cannot change, such as the buses
  char params[16];   // stands for the table of parameters
  uint32_t size;     // of the library
  uint32_t checksum; // its FNV-1a
} logic_header_t;

// What the build tells a shell, in cli/dev/shell.ts.
typedef struct {
  const char *logic_path;
  logic_header_t header;        // `fit` and `params` of the build that it was made from
  const truce_plugin_t *plugin; // that build's tables
  const uint8_t *blank_state;
  uint32_t blank_state_size;
} shell_origin_t;

extern const shell_origin_t truce_shell_origin;
