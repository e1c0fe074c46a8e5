// A repeating call on the host's UI thread.
#pragma once

#include <stdint.h>

typedef struct ui_timer ui_timer_t;
typedef void ui_tick_t(void *context);

// [ui] On Linux the timer runs on the run loop of either host context, each of which may be null. Null when there is
// no way to run one.
ui_timer_t *truce_vst3_start_timer(void *host, void *factory_host, uint32_t milliseconds, ui_tick_t *tick,
                                   void *context);

// [ui] No tick follows. A tick may call this.
void truce_vst3_stop_timer(ui_timer_t *timer);
