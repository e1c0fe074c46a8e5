// What the files of the LV2 backend share. Each call has the thread of its namesake in host.h.
#pragma once

#include "backend.h"
#include "lv2/abi/atom.h"
#include "lv2/abi/state.h"
#include "lv2_turtle.h"

enum { LV2_EVENT_BYTES = 1 << 17, LV2_MOST_URIS = 256 };

typedef enum { LV2_AUDIO_PORT, LV2_EVENT_PORT, LV2_CONTROL_PORT } lv2_port_kind_t;

typedef struct {
  const turtle_node_t *description;
  lv2_port_kind_t kind;
  int direction;
  int32_t number;            // of its channel or its note port, or -1
  const host_param_t *param; // null unless it is one
  float value;
  double wanted; // the plain value that `value` was rounded from
  LV2_Atom_Sequence *events;
} lv2_port_t;

typedef struct {
  host_instance_t base;
  const LV2_Descriptor *descriptor;
  void *handle;
  double sample_rate; // fixed for the life of `handle`
  uint32_t port_count;
  lv2_port_t *ports, *latency, *freewheeling;
  char *uris[LV2_MOST_URIS];
  LV2_URID_Map map;
  host_block_t block;
  atomic_uint next_ticket, served_ticket;
} lv2_instance_t;

static inline lv2_instance_t *as_lv2(host_instance_t *instance) { return (lv2_instance_t *)instance; }

static inline uint32_t lv2_urid(lv2_instance_t *self, const char *uri) { return self->map.map(self, uri); }

// LV2 lets only a save overlap a run, so other calls take turns with it.
void host_lv2_lock(lv2_instance_t *self);
void host_lv2_unlock(lv2_instance_t *self);

bool host_lv2_describe(host_instance_t *instance);
// The port of a parameter or a meter, or null.
lv2_port_t *host_lv2_find_port(lv2_instance_t *self, uint32_t id);
bool host_lv2_format_param(host_instance_t *instance, uint32_t id, double value, char text[HOST_TEXT_BYTES]);
bool host_lv2_parse_param(host_instance_t *instance, uint32_t id, const char *text, double *value);

void host_lv2_set_port(lv2_port_t *port, double value);
host_status_t host_lv2_process(host_instance_t *instance);
void host_lv2_flush(host_instance_t *instance, const host_event_t *events, uint32_t count);

// A stream holds the state's bytes alone, as in other formats. Loading sets the ports to match, as a preset would.
bool host_lv2_save(host_instance_t *instance, host_stream_t *stream);
bool host_lv2_load(host_instance_t *instance, host_stream_t *stream);
double host_lv2_get_param(host_instance_t *instance, uint32_t id);
