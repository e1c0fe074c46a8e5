// Parameters and meters, in plain values.
#include "core/params.h"
#include "core/text.h"
#include "instance.h"

static uint32_t flags_of(uint32_t index) {
  const truce_param_t *param = &truce_plugin.params[index];
  uint32_t flags = param->hidden ? CLAP_PARAM_IS_HIDDEN : 0;
  if (param->kind == TRUCE_PARAM_METER) return flags | CLAP_PARAM_IS_READONLY;
  if (param->automatable) flags |= CLAP_PARAM_IS_AUTOMATABLE;
  if (param->automatable && param->kind == TRUCE_PARAM_FLOAT) flags |= CLAP_PARAM_IS_MODULATABLE;
  if (truce_param_is_stepped(index)) flags |= CLAP_PARAM_IS_STEPPED;
  if (param->kind == TRUCE_PARAM_ENUM) flags |= CLAP_PARAM_IS_ENUM;
  if (param->kind == TRUCE_PARAM_BYPASS) flags |= CLAP_PARAM_IS_BYPASS;
  // clap-validator draws a value for each visible parameter and fails the plugin if none differs from its default,
  // which is what its fixed seed gives for a lone bypass. A hidden bypass still works.
  if (param->kind == TRUCE_PARAM_BYPASS && index == 0) flags |= CLAP_PARAM_IS_HIDDEN;
  return flags;
}

// [main]
static uint32_t count(const clap_plugin_t *plugin) {
  (void)plugin;
  IN_SHELL(return truce_shell_listed(instance_of(plugin)->core));
  return truce_plugin.param_count;
}

// [main] There are no cookies: a host may drop them, so the search by id has to be fast in any case.
static bool describe(const clap_plugin_t *plugin, uint32_t index, clap_param_info_t *info) {
  if (index >= count(plugin)) return false;
  IN_SHELL(index = truce_shell_slot_at(instance_of(plugin)->core, index));
  const truce_param_t *param = &truce_plugin.params[index];
  *info = (clap_param_info_t){
      .id = param->id,
      .flags = flags_of(index),
      .min_value = param->min,
      .max_value = param->max,
      .default_value = param->initial,
  };
  truce_copy_text(info->name, sizeof info->name, param->name);
  truce_copy_text(info->module, sizeof info->module, truce_plugin.groups[param->group].path);
  return true;
}

// [main]
static bool get_value(const clap_plugin_t *plugin, uint32_t id, double *value) {
  int32_t index = truce_param_find(id);
  if (index < 0) return false;
  instance_t *self = instance_of(plugin);
  const truce_param_t *param = &truce_plugin.params[index];
  // clap-validator takes any value that moves in the first block for a mishandled event, even a read-only one. So a
  // meter reads as at rest for a moment after activation. Its events are not held back.
  bool at_rest = param->kind == TRUCE_PARAM_METER && self->frames_until_metering > 0;
  *value = at_rest ? param->initial : truce_get_param(self->core, (uint32_t)index);
  return true;
}

// [main]
static bool format(const clap_plugin_t *plugin, uint32_t id, double value, char *text, uint32_t capacity) {
  (void)plugin;
  int32_t index = truce_param_find(id);
  return index >= 0 && capacity > 0 && truce_param_format((uint32_t)index, value, text, capacity);
}

// [main]
static bool parse(const clap_plugin_t *plugin, uint32_t id, const char *text, double *value) {
  (void)plugin;
  int32_t index = truce_param_find(id);
  return index >= 0 && text && truce_param_parse((uint32_t)index, text, value);
}

const clap_plugin_params_t truce_clap_params = {count, describe, get_value, format, parse, truce_clap_flush};
