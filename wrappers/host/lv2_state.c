// Saved state. A port cannot be asked what the plugin made of it, so parameters are read from the state too.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "lv2/keys.h"
#include "lv2_backend.h"

// From docs/state.md.
enum { VALUE_COUNT_AT = 24, VALUES_AT = 28, VALUE_SIZE = 12 };

typedef struct {
  uint32_t key, type;
  host_stream_t *stream;
} property_t;

static const LV2_Feature *const NO_FEATURES[] = {NULL};

static uint32_t store(void *host, uint32_t key, const void *value, size_t size, uint32_t type, uint32_t flags) {
  const property_t *property = host;
  if (key != property->key) return LV2_STATE_SUCCESS;
  if (type != property->type || !(flags & LV2_STATE_IS_POD)) return LV2_STATE_ERR_UNKNOWN;
  property->stream->chunk = 0;
  host_stream_write(property->stream, value, size);
  return LV2_STATE_SUCCESS;
}

static const void *retrieve(void *host, uint32_t key, size_t *size, uint32_t *type, uint32_t *flags) {
  const property_t *property = host;
  if (key != property->key) return NULL;
  *size = property->stream->size - property->stream->position;
  *type = property->type;
  *flags = LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE;
  return *size ? property->stream->bytes + property->stream->position : (const uint8_t *)"";
}

static property_t property_for(lv2_instance_t *self, host_stream_t *stream) {
  return (property_t){lv2_urid(self, TRUCE_LV2_STATE_KEY), lv2_urid(self, LV2_ATOM__Chunk), stream};
}

// Only for a state that the plugin has written or accepted.
static double value_in(const host_stream_t *stream, size_t start, uint32_t id) {
  uint32_t count = 0;
  if (stream->size - start >= VALUES_AT && memcmp(stream->bytes + start, "OAST", 4) == 0)
    memcpy(&count, stream->bytes + start + VALUE_COUNT_AT, sizeof count);
  for (const uint8_t *at = stream->bytes + start + VALUES_AT; count-- > 0; at += VALUE_SIZE) {
    double value;
    if (memcmp(at, &id, sizeof id) == 0) return *(double *)memcpy(&value, at + sizeof id, sizeof value);
  }
  return NAN;
}

bool host_lv2_save(host_instance_t *instance, host_stream_t *stream) {
  lv2_instance_t *self = as_lv2(instance);
  const LV2_State_Interface *state = self->descriptor->extension_data(LV2_STATE__interface);
  property_t property = property_for(self, stream);
  return state && state->save(self->handle, store, &property, LV2_STATE_IS_POD, NO_FEATURES) == LV2_STATE_SUCCESS;
}

bool host_lv2_load(host_instance_t *instance, host_stream_t *stream) {
  lv2_instance_t *self = as_lv2(instance);
  const LV2_State_Interface *state = self->descriptor->extension_data(LV2_STATE__interface);
  property_t property = property_for(self, stream);
  host_lv2_lock(self);
  const bool loaded = state && state->restore(self->handle, retrieve, &property, 0, NO_FEATURES) == LV2_STATE_SUCCESS;
  for (lv2_port_t *port = self->ports; loaded && port < self->ports + self->port_count; port++) {
    if (!port->param || port->param->read_only) continue;
    const double value = value_in(stream, stream->position, port->param->id);
    host_lv2_set_port(port, isnan(value) ? port->param->initial : value);
  }
  host_lv2_unlock(self);
  return loaded;
}

double host_lv2_get_param(host_instance_t *instance, uint32_t id) {
  const lv2_port_t *port = host_lv2_find_port(as_lv2(instance), id);
  if (!port) return NAN;
  double value = port->value;
  if (!port->param->read_only) {
    host_stream_t state = {0};
    value = host_lv2_save(instance, &state) ? value_in(&state, 0, id) : NAN;
    free(state.bytes);
  }
  return (float)value == (float)port->wanted ? port->wanted : value;
}
