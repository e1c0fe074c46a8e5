// What a CLAP host is told after a reload.
#include "clap/instance.h"

const uint32_t shell_spare_slots = 256;

// [any thread]
static void wake(void *instance) {
  const clap_host_t *host = ((instance_t *)instance)->host;
  host->request_callback(host);
}

void truce_shell_clap_listen(void *instance) { truce_shell_listen(((instance_t *)instance)->core, wake, instance); }

// The list of parameters may change only while the plugin is inactive, so that waits for the restart.
void truce_shell_clap_follow(void *instance) {
  instance_t *self = instance;
  const bool has_reloaded = truce_shell_take_reload(self->core), is_stale = truce_shell_list_is_stale(self->core);
  if (is_stale && !self->active) {
    truce_shell_relist(self->core);
    if (self->host_params) self->host_params->rescan(self->host, CLAP_PARAM_RESCAN_ALL);
  } else if (is_stale && has_reloaded) {
    self->host->request_restart(self->host);
  } else if (has_reloaded) {
    if (self->host_params) self->host_params->rescan(self->host, CLAP_PARAM_RESCAN_VALUES | CLAP_PARAM_RESCAN_TEXT);
    truce_clap_request(self, truce_take_notices(self->core, TRUCE_NOTICE_LATENCY));
  }
}
