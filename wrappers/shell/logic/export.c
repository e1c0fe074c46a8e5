#include "shell/logic.h"

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif

extern const window_calls_t *truce_window_calls;

#define FILL(name) .name = truce_##name,
EXPORT const logic_calls_t truce_logic = {.plugin = &truce_plugin,
                                          .window_calls = &truce_window_calls,
                                          LOGIC_CORE_FUNCTIONS(FILL) LOGIC_EDITOR_FUNCTIONS(FILL)};
