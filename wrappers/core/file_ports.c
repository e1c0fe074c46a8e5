// Choosing a port's file outside a state load.
#include <stdlib.h>

#include "internal.h"
#include "text.h"

bool truce_set_file(truce_core_t *core, uint32_t port, const char *path) {
  if (port >= truce_plugin.file_port_count) return false;
  char *copy = *path ? truce_duplicate_text(path) : NULL;
  double *values = truce_copy_values(core);
  truce_instance_t *instance = NULL;

  truce_os_lock(&core->mutex);
  char *unused = core->extras.paths[port];
  core->extras.paths[port] = copy;
  if (values && (copy || !*path)) {
    truce_free_retired(core);
    truce_capture_custom(core, &core->extras);
    instance = truce_build_instance(core, values, &core->extras, NULL);
  }
  if (instance) {
    truce_recover(core);
    truce_install_instance(core, instance);
    core->revision++;
  } else {
    core->extras.paths[port] = unused;
    unused = copy;
  }
  if (core->reports.unread) truce_request_service(core);
  truce_os_unlock(&core->mutex);

  free(unused);
  free(values);
  return instance;
}

bool truce_get_file(truce_core_t *core, uint32_t port, char *path, size_t capacity) {
  truce_os_lock(&core->mutex);
  const char *chosen = port < truce_plugin.file_port_count ? core->extras.paths[port] : NULL;
  truce_copy_text(path, capacity, chosen ? chosen : "");
  const bool failed = chosen && !core->newest->has_file[port];
  truce_os_unlock(&core->mutex);
  return failed;
}
