// What the Turtle says of a plugin. Parameters get the ids that they have in the other formats.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/plugin.h"
#include "lv2_backend.h"
#include "system.h"

static uint32_t id_of_symbol(const char *symbol) {
  uint32_t hash = 0x811c9dc5;
  for (; *symbol; symbol++) hash = (hash ^ (uint8_t)*symbol) * 0x01000193;
  return hash & 0xffffff;
}

static bool has_property(const lv2_port_t *port, const char *property) {
  return turtle_find(port->description, "lv2:portProperty", property);
}

static bool is_designated(const lv2_port_t *port, const char *designation) {
  return turtle_find(port->description, "lv2:designation", designation);
}

static const turtle_node_t *linked(const host_instance_t *instance, const turtle_node_t *node, const char *predicate) {
  return turtle_find(instance->library->factory, NULL, turtle_text(node, predicate));
}

// A bus is a run of ports in one group.
static bool add_audio(host_instance_t *instance, lv2_port_t *port, const lv2_port_t *previous) {
  host_info_t *info = &instance->info;
  const turtle_node_t *group = linked(instance, port->description, "pg:group");
  const bool follows = previous && previous->kind == LV2_AUDIO_PORT && previous->direction == port->direction;
  uint32_t *count = &info->bus_counts[port->direction];
  if (!follows || group != linked(instance, previous->description, "pg:group")) {
    if (*count == HOST_MAX_BUSES) return false;
    host_bus_t *bus = &info->buses[port->direction][(*count)++];
    host_copy_text(bus->name, turtle_text(group, "rdfs:label"));
    bus->main = *count == 1;
  }
  info->buses[port->direction][*count - 1].channels++;
  port->number = follows ? previous->number + 1 : 0;
  return true;
}

static void add_events(host_info_t *info, lv2_port_t *port) {
  if (turtle_find(port->description, "atom:supports", "midi:MidiEvent"))
    port->number = (int32_t)info->note_ports[port->direction]++;
  if (!port->events) port->events = host_allocate(LV2_EVENT_BYTES);
}

static void add_control(lv2_instance_t *self, lv2_port_t *port, uint32_t *meters) {
  if (is_designated(port, "lv2:latency")) self->latency = port;
  if (is_designated(port, "lv2:freeWheeling")) self->freewheeling = port;
  if (port == self->latency || port == self->freewheeling) return;
  const turtle_node_t *node = port->description;
  const bool is_new = !port->param, is_meter = port->direction == HOST_OUTPUT;
  const bool is_bypass = is_designated(port, "lv2:enabled");
  host_param_t *param = &self->base.info.params[self->base.info.param_count++];
  *param = (host_param_t){
      .id = is_meter    ? TRUCE_FIRST_METER_ID + (*meters)++
            : is_bypass ? TRUCE_BYPASS_ID
                        : id_of_symbol(turtle_text(node, "lv2:symbol")),
      .min = turtle_number(node, "lv2:minimum"),
      .max = turtle_number(node, "lv2:maximum"),
      .initial = is_bypass ? 1 - turtle_number(node, "lv2:default") : turtle_number(node, "lv2:default"),
      .stepped = has_property(port, "lv2:integer"),
      .list = has_property(port, "lv2:enumeration"),
      .automatable = !is_meter && !has_property(port, "pprops:notAutomatic"),
      .hidden = has_property(port, "pprops:notOnGUI"),
      .read_only = is_meter,
      .bypass = is_bypass,
  };
  host_copy_text(param->name, turtle_text(node, "lv2:name"));
  host_copy_text(param->group, turtle_text(linked(&self->base, node, "pg:group"), "rdfs:label"));
  port->param = param;
  if (is_new) host_lv2_set_port(port, param->initial);
}

static bool list_ports(lv2_instance_t *self, const turtle_node_t *plugin) {
  for (const turtle_node_t *node = plugin->properties; node; node = node->next) {
    if (strcmp(node->predicate, "lv2:port") != 0) continue;
    if (turtle_number(node, "lv2:index") != self->port_count) return false;
    self->ports = host_resize(self->ports, (self->port_count + 1) * sizeof *self->ports);
    self->ports[self->port_count++] = (lv2_port_t){
        .description = node,
        .kind = turtle_find(node, "a", "lv2:AudioPort")   ? LV2_AUDIO_PORT
                : turtle_find(node, "a", "atom:AtomPort") ? LV2_EVENT_PORT
                                                          : LV2_CONTROL_PORT,
        .direction = turtle_find(node, "a", "lv2:InputPort") ? HOST_INPUT : HOST_OUTPUT,
        .number = -1,
    };
  }
  return true;
}

bool host_lv2_describe(host_instance_t *instance) {
  lv2_instance_t *self = as_lv2(instance);
  host_info_t *info = &instance->info;
  const turtle_node_t *plugin = turtle_find(instance->library->factory, NULL, self->descriptor->URI);
  if (!self->ports && !list_ports(self, plugin)) return false;
  host_copy_text(info->id, plugin->text);
  host_copy_text(info->name, turtle_text(plugin, "doap:name"));
  host_copy_text(info->vendor, turtle_text(turtle_find(plugin, "doap:maintainer", NULL), "foaf:name"));
  host_copy_text(info->url, turtle_text(plugin, "doap:homepage"));
  host_copy_text(info->description, turtle_text(plugin, "rdfs:comment"));
  info->params = host_allocate(self->port_count * sizeof *info->params);
  for (uint32_t i = 0, meters = 0; i < self->port_count; i++) {
    lv2_port_t *port = &self->ports[i];
    if (port->kind == LV2_AUDIO_PORT && !add_audio(instance, port, i > 0 ? port - 1 : NULL)) return false;
    if (port->kind == LV2_EVENT_PORT) add_events(info, port);
    if (port->kind == LV2_CONTROL_PORT) add_control(self, port, &meters);
  }
  return true;
}

lv2_port_t *host_lv2_find_port(lv2_instance_t *self, uint32_t id) {
  for (uint32_t i = 0; i < self->port_count; i++)
    if (self->ports[i].param && self->ports[i].param->id == id) return &self->ports[i];
  return NULL;
}

// The scale point with this label, or with a null label, at this value.
static const turtle_node_t *find_point(const lv2_port_t *port, const char *label, double value) {
  for (const turtle_node_t *node = port->description->properties; node; node = node->next) {
    if (strcmp(node->predicate, "lv2:scalePoint") != 0) continue;
    if (label ? strcmp(turtle_text(node, "rdfs:label"), label) == 0 : turtle_number(node, "rdf:value") == value)
      return node;
  }
  return NULL;
}

// An LV2 host makes a value's text by itself. A list must have a label for each value.
bool host_lv2_format_param(host_instance_t *instance, uint32_t id, double value, char text[HOST_TEXT_BYTES]) {
  const lv2_port_t *port = host_lv2_find_port(as_lv2(instance), id);
  if (!port) return false;
  if (!port->param->list) return snprintf(text, HOST_TEXT_BYTES, "%g", value) > 0;
  host_copy_text(text, turtle_text(find_point(port, NULL, value), "rdfs:label"));
  return text[0];
}

bool host_lv2_parse_param(host_instance_t *instance, uint32_t id, const char *text, double *value) {
  const lv2_port_t *port = host_lv2_find_port(as_lv2(instance), id);
  if (!port) return false;
  char *end = NULL;
  *value = port->param->list ? turtle_number(find_point(port, text, 0), "rdf:value") : strtod(text, &end);
  return end != text && !isnan(*value);
}
