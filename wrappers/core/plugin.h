// What a plugin is: the constant tables that the build writes into tables.c. All text is UTF-8 and never null.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define TRUCE_MAX_BUSES 16    // in each direction
#define TRUCE_MAX_CHANNELS 64 // in each direction, over all buses

// Ids of an author's parameters are below 2^24. The ranges above belong to the framework.
#define TRUCE_FIRST_METER_ID 0x01000000u
#define TRUCE_BYPASS_ID 0x02000000u
#define TRUCE_FIRST_MIDI_PROXY_ID 0x03000000u

typedef enum { TRUCE_EFFECT, TRUCE_INSTRUMENT, TRUCE_NOTE_EFFECT, TRUCE_ANALYZER, TRUCE_TOOL } truce_category_t;

typedef enum {
  TRUCE_PARAM_FLOAT,
  TRUCE_PARAM_INT,
  TRUCE_PARAM_BOOL,
  TRUCE_PARAM_ENUM,
  TRUCE_PARAM_BYPASS,
  TRUCE_PARAM_METER, // written by the plugin, read-only to the host, never saved
} truce_param_kind_t;

typedef enum { TRUCE_SCALE_LINEAR, TRUCE_SCALE_LOG, TRUCE_SCALE_SKEWED } truce_scale_t;

typedef struct {
  uint32_t id;
  const char *name;
  const char *unit;
  uint32_t group; // index into groups; 0 is the root
  truce_param_kind_t kind;
  truce_scale_t scale;
  double min, max, initial; // plain values; whole numbers unless the kind is FLOAT or METER
  double skew;              // normalised = proportion ^ skew
  bool automatable, hidden;
} truce_param_t;

// Parents come before their children. Entry 0 is the root, with empty text and id 0.
typedef struct {
  uint32_t id; // hash of the path: stable, unique, below 2^31
  uint32_t parent;
  const char *name;
  const char *path; // names from the root down, joined by single slashes
} truce_group_t;

// Bus 0 is the main bus of its direction; the others are sidechains and auxiliary outputs.
typedef struct {
  const char *name;
  uint32_t channels; // at least 1
} truce_bus_t;

// Every layout of a plugin has the same number of buses. A note effect may have none.
typedef struct {
  const char *name;
  uint32_t input_count, output_count;
  const truce_bus_t *inputs, *outputs;
} truce_layout_t;

typedef struct {
  const char *name;
  uint32_t size;
  const uint8_t *bytes;
} truce_asset_t;

typedef struct {
  uint32_t id;
  const char *name;
  bool is_sound;
} truce_file_port_t;

typedef struct {
  const char *id, *name, *vendor, *version, *description, *url, *manual_url, *support_url, *email;
  truce_category_t category;

  const char *clap_name;
  const char *const *clap_features; // null-terminated and complete
  const char *vst3_name;
  const char *vst3_subcategories; // complete, such as "Fx|Tools"
  uint8_t vst3_class_id[16];      // in the order of its text form, which is the order in memory except on Windows
  const char *lv2_uri;
  const char *file_stem, *vendor_stem; // the name and the vendor's, fit to name files
  uint64_t state_tag;
  uint32_t state_version;

  // The author's parameters in source order, then bypass, then the meters. A "param index" indexes this table.
  uint32_t param_count, bypass_index;
  const truce_param_t *params;
  const uint32_t *params_by_id; // param indices, in order of id
  uint32_t group_count;
  const truce_group_t *groups;

  uint32_t layout_count; // at least 1; the first is the default
  const truce_layout_t *layouts;
  uint32_t note_input_ports, note_output_ports;

  uint32_t asset_count;
  const truce_asset_t *assets;
  uint32_t file_port_count;
  const truce_file_port_t *file_ports;

  bool mutes_preview; // the standalone app sends no sound to its device
  bool has_editor, editor_resizes;
  uint32_t feed_count;
  const uint32_t *feed_sizes; // in floats

  uint32_t initial_latency, initial_tail; // the answers before the first activation
  uint32_t min_subblock;
  bool wide;            // processes in f64, so 64-bit host buffers are worth offering
  bool reports_latency; // overrides latency()
  bool reports_tail;    // overrides tail()
  bool saves_state;     // overrides saveState()
  bool loads_state;     // overrides loadState() or migrateState()
  bool reads_transport; // without this, a wrapper need not supply one
  bool ends_notes;      // calls output.noteEnd() itself
  bool resets_realtime; // overrides resetRealtime()
  bool uses_raw_memory; // a fault may have damaged anything in its memory
} truce_plugin_t;

#ifdef TRUCE_SHELL
// A shell's tables follow the code that it has loaded.
extern const truce_plugin_t *_Atomic truce_shell_plugin;
#define truce_plugin (*truce_shell_plugin)
#else
extern const truce_plugin_t truce_plugin;
#endif
