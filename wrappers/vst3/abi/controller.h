// VST3: IEditController, the host's IComponentHandler and IComponentHandler2, and IMidiMapping.
#pragma once

#include "stream.h"

#define VST3_CONTROLLER_ID VST3_ID(0xDCD7BBE3, 0x7742448D, 0xA874AACC, 0x979C759E)
#define VST3_HANDLER_ID VST3_ID(0x93A0BEA3, 0x0BD045DB, 0x8E890B0C, 0xC1E46AC6)
#define VST3_HANDLER2_ID VST3_ID(0xF040B4B3, 0xA36045EC, 0xABCDC045, 0xB4D5A2CC)
#define VST3_MIDI_MAPPING_ID VST3_ID(0xDF0FF9F7, 0x49B74669, 0xB63AB732, 0x7ADBF5E5)

enum {
  VST3_PARAM_CAN_AUTOMATE = 0x00001,
  VST3_PARAM_READ_ONLY = 0x00002,
  VST3_PARAM_IS_LIST = 0x00008,
  VST3_PARAM_IS_HIDDEN = 0x00010,
  VST3_PARAM_IS_PROGRAM_CHANGE = 0x08000,
  VST3_PARAM_IS_BYPASS = 0x10000,
};

enum {
  VST3_RESTART_PARAM_VALUES_CHANGED = 0x4,
  VST3_RESTART_LATENCY_CHANGED = 0x8,
  VST3_RESTART_PARAM_TITLES_CHANGED = 0x10,
};

typedef struct {
  uint32_t param_id;
  vst3_char_t title[VST3_TEXT_UNITS], short_title[VST3_TEXT_UNITS], units[VST3_TEXT_UNITS];
  int32_t step_count;
  double default_normalised_value;
  int32_t unit_id, flags;
} vst3_param_info_t;

typedef struct {
  vst3_unknown_t unknown;
  vst3_result_t (*begin_edit)(void *, uint32_t id);
  vst3_result_t (*perform_edit)(void *, uint32_t id, double normalised);
  vst3_result_t (*end_edit)(void *, uint32_t id);
  vst3_result_t (*restart_component)(void *, int32_t flags);
} vst3_handler_t;

typedef struct {
  vst3_unknown_t unknown;
  vst3_result_t (*set_dirty)(void *, uint8_t dirty);
  vst3_result_t (*request_open_editor)(void *, const char *name);
  vst3_result_t (*start_group_edit)(void *);
  vst3_result_t (*finish_group_edit)(void *);
} vst3_handler2_t;

typedef struct {
  vst3_unknown_t unknown;
  vst3_result_t (*initialize)(void *, void *context);
  vst3_result_t (*terminate)(void *);
  vst3_result_t (*set_component_state)(void *, const vst3_stream_t **);
  vst3_result_t (*set_state)(void *, const vst3_stream_t **);
  vst3_result_t (*get_state)(void *, const vst3_stream_t **);
  int32_t (*get_parameter_count)(void *);
  vst3_result_t (*get_parameter_info)(void *, int32_t index, vst3_param_info_t *);
  vst3_result_t (*get_parameter_string_for_value)(void *, uint32_t id, double normalised, vst3_char_t *text);
  vst3_result_t (*get_parameter_value_for_string)(void *, uint32_t id, const vst3_char_t *text, double *normalised);
  double (*normalised_parameter_to_plain)(void *, uint32_t id, double normalised);
  double (*plain_parameter_to_normalised)(void *, uint32_t id, double plain);
  double (*get_parameter_normalised)(void *, uint32_t id);
  vst3_result_t (*set_parameter_normalised)(void *, uint32_t id, double normalised);
  vst3_result_t (*set_component_handler)(void *, const vst3_handler_t **);
  void *(*create_view)(void *, const char *name);
} vst3_controller_t;

typedef struct {
  vst3_unknown_t unknown;
  vst3_result_t (*get_midi_controller_assignment)(void *, int32_t bus, int16_t channel, int16_t controller,
                                                  uint32_t *id);
} vst3_midi_mapping_t;
