// Saved state.
#include "core/state_stream.h"
#include "instance.h"

static int64_t write_some(const void *stream, uint8_t *bytes, size_t size) {
  return ((const clap_ostream_t *)stream)->write(stream, bytes, size);
}

static int64_t read_some(const void *stream, uint8_t *bytes, size_t size) {
  return ((const clap_istream_t *)stream)->read(stream, bytes, size);
}

// [main]
static bool save(const clap_plugin_t *plugin, const clap_ostream_t *stream) {
  return truce_write_state(instance_of(plugin)->core, write_some, stream);
}

static void pass_on_notices(instance_t *self) {
  truce_clap_request(self, truce_take_notices(self->core, TRUCE_NOTICE_LATENCY | TRUCE_NOTICE_SERVICE));
}

void truce_clap_announce_load(instance_t *self) {
  truce_clap_refresh_edits(&self->edits, self->core);
  if (self->host_params) self->host_params->rescan(self->host, CLAP_PARAM_RESCAN_VALUES);
  pass_on_notices(self);
}

// [main]
static bool load(const clap_plugin_t *plugin, const clap_istream_t *stream) {
  instance_t *self = instance_of(plugin);
  bool loaded = truce_read_state(self->core, read_some, stream);
  if (loaded)
    truce_clap_announce_load(self);
  else
    pass_on_notices(self);
  return loaded;
}

const clap_plugin_state_t truce_clap_state = {save, load};
