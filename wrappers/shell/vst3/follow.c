// What a VST3 host is told after a reload.
#include "vst3/instance.h"

const uint32_t shell_spare_slots = 256;

void truce_shell_vst3_follow(void *instance) {
  instance_t *self = instance;
  if (!truce_shell_take_reload(self->core)) return;
  const int32_t titles = truce_shell_list_is_stale(self->core) ? VST3_RESTART_PARAM_TITLES_CHANGED : 0;
  truce_shell_relist(self->core);
  (*self->handler)->restart_component(self->handler, VST3_RESTART_PARAM_VALUES_CHANGED | titles);
}
