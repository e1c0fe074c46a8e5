// IEditController: parameters and meters, then the MIDI proxies, which some hosts list although they are hidden.
#include <math.h>

#include "core/params.h"
#include "param_text.h"
#include "programs.h"
#include "proxies.h"
#include "view.h"
#include "whole_number.h"

// [ui] The component's state is the whole state, and this same object has loaded it. Live writes defaults over the
// restored values unless setComponentState succeeds.
static vst3_result_t accept_stream(void *object, const vst3_stream_t **stream) {
  (void)object, (void)stream;
  return VST3_OK;
}

// [ui]
static int32_t count(void *object) {
  (void)object;
  IN_SHELL(return (int32_t)(truce_shell_listed(instance_of(object)->core) + proxy_count()));
  return (int32_t)(truce_plugin.param_count + proxy_count());
}

static int32_t flags_of(const truce_param_t *param) {
  int32_t flags = param->hidden ? VST3_PARAM_IS_HIDDEN : 0;
  if (param->kind == TRUCE_PARAM_METER) return flags | VST3_PARAM_READ_ONLY;
  // VST3 defines a hidden parameter as one that cannot be automated.
  if (param->automatable && !param->hidden) flags |= VST3_PARAM_CAN_AUTOMATE;
  if (param->kind == TRUCE_PARAM_ENUM) flags |= VST3_PARAM_IS_LIST;
  if (param->kind == TRUCE_PARAM_BYPASS) flags |= VST3_PARAM_IS_BYPASS;
  return flags;
}

// [ui]
static vst3_result_t describe(void *object, int32_t position, vst3_param_info_t *info) {
  if (!info || position < 0 || position >= count(object)) return VST3_INVALID_ARGUMENT;
  uint32_t index = (uint32_t)position;
  IN_SHELL(index = truce_shell_slot_at(instance_of(object)->core, index));
  if (index >= truce_plugin.param_count) {
    truce_vst3_describe_proxy(index - truce_plugin.param_count, info);
    return VST3_OK;
  }
  const truce_param_t *param = &truce_plugin.params[index];
  double steps = truce_param_is_stepped(index) ? param->max - param->min : 0;
  *info = (vst3_param_info_t){
      .param_id = param->id,
      .step_count = steps < INT32_MAX ? (int32_t)steps : INT32_MAX,
      .default_normalised_value = truce_param_normalise(index, param->initial),
      .unit_id = (int32_t)truce_plugin.groups[param->group].id,
      .flags = flags_of(param),
  };
  SET_UTF16(info->title, param->name);
  SET_UTF16(info->short_title, param->name);
  SET_UTF16(info->units, truce_vst3_declared_unit(index));
  return VST3_OK;
}

// [any thread but audio]
static vst3_result_t format(void *object, uint32_t id, double normalised, vst3_char_t *text) {
  (void)object;
  int32_t index = truce_param_find(id), proxy = proxy_find(id);
  if (!text || (index < 0 && proxy < 0)) return VST3_INVALID_ARGUMENT;
  if (proxy >= 0) {
    format_whole_number(normalised, 0, (int)proxy_steps((uint32_t)proxy), text);
    return VST3_OK;
  }
  return truce_vst3_format_param((uint32_t)index, normalised, text) ? VST3_OK : VST3_FALSE;
}

// [any thread but audio]
static vst3_result_t parse(void *object, uint32_t id, const vst3_char_t *text, double *normalised) {
  (void)object;
  int32_t index = truce_param_find(id), proxy = proxy_find(id);
  if (!text || !normalised || (index < 0 && proxy < 0)) return VST3_INVALID_ARGUMENT;
  if (proxy >= 0)
    return parse_whole_number(text, 0, (int)proxy_steps((uint32_t)proxy), normalised) ? VST3_OK : VST3_FALSE;
  return truce_vst3_parse_param((uint32_t)index, text, normalised) ? VST3_OK : VST3_FALSE;
}

// [any thread]
static double to_plain(void *object, uint32_t id, double normalised) {
  (void)object;
  if (is_program_proxy(id)) return program_at(normalised);
  int32_t index = truce_param_find(id);
  return index < 0 ? normalised : truce_param_denormalise((uint32_t)index, normalised);
}

// [any thread]
static double to_normalised(void *object, uint32_t id, double plain) {
  (void)object;
  if (is_program_proxy(id)) return plain / (PROGRAM_COUNT - 1);
  int32_t index = truce_param_find(id);
  return index < 0 ? plain : truce_param_normalise((uint32_t)index, plain);
}

// [any thread but audio]
static double get_value(void *object, uint32_t id) {
  instance_t *self = instance_of(object);
  truce_vst3_poll(self);
  int32_t index = truce_param_find(id), proxy = proxy_find(id);
  if (index >= 0) return truce_vst3_get_edit(&self->edits, (uint32_t)index);
  return proxy >= 0 ? self->proxy_values[proxy] : 0;
}

// [any thread but audio] Hosts echo meters here too, which changes nothing.
static vst3_result_t set_value(void *object, uint32_t id, double normalised) {
  instance_t *self = instance_of(object);
  int32_t index = truce_param_find(id), proxy = proxy_find(id);
  if (!isfinite(normalised) || (index < 0 && proxy < 0)) return VST3_INVALID_ARGUMENT;
  if (proxy >= 0)
    self->proxy_values[proxy] = normalised < 0 ? 0 : normalised > 1 ? 1 : normalised;
  else if (truce_plugin.params[index].kind != TRUCE_PARAM_METER)
    truce_vst3_set_edit(&self->edits, (uint32_t)index, normalised);
  truce_vst3_poll(self);
  return VST3_OK;
}

// [ui]
static vst3_result_t set_handler(void *object, const vst3_handler_t **handler) {
  instance_t *self = instance_of(object);
  if (handler) vst3_retain(handler);
  if (self->handler) vst3_release(self->handler);
  self->handler = handler;
  return VST3_OK;
}

const vst3_controller_t truce_vst3_controller = {
    .unknown = INSTANCE_UNKNOWN,
    .initialize = truce_vst3_initialize,
    .terminate = truce_vst3_terminate,
    .set_component_state = accept_stream,
    .set_state = accept_stream,
    .get_state = accept_stream,
    .get_parameter_count = count,
    .get_parameter_info = describe,
    .get_parameter_string_for_value = format,
    .get_parameter_value_for_string = parse,
    .normalised_parameter_to_plain = to_plain,
    .plain_parameter_to_normalised = to_normalised,
    .get_parameter_normalised = get_value,
    .set_parameter_normalised = set_value,
    .set_component_handler = set_handler,
    .create_view = truce_vst3_create_view,
};
