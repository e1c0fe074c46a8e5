#include "core/export.h"
#include "shell/logic.h"

extern const window_calls_t *truce_window_calls;

#define FILL(name) .name = truce_##name,
// [any thread] logic.h has the thread of each call.
EXPORT const logic_calls_t truce_logic = {.plugin = &truce_plugin,
                                          .window_calls = &truce_window_calls,
                                          LOGIC_CORE_FUNCTIONS(FILL) LOGIC_EDITOR_FUNCTIONS(FILL)};
