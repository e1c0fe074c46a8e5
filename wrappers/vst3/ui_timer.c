#include "ui_timer.h"

#include <stdlib.h>

#if defined(_WIN32)
#include <windows.h>

// The timer belongs to a message-only window of a stock class, so there is no class to register or to outlive the
// library, and no message is left in the queue once the window is gone.
struct ui_timer {
  HWND window;
  ui_tick_t *tick;
  void *context;
};

// [ui]
static void CALLBACK on_timer(HWND window, UINT message, UINT_PTR id, DWORD time) {
  (void)message, (void)id, (void)time;
  ui_timer_t *timer = (ui_timer_t *)GetWindowLongPtrW(window, GWLP_USERDATA);
  if (timer) timer->tick(timer->context);
}

ui_timer_t *truce_vst3_start_timer(void *host, void *factory_host, uint32_t milliseconds, ui_tick_t *tick,
                                   void *context) {
  (void)host, (void)factory_host;
  ui_timer_t *timer = malloc(sizeof *timer);
  if (!timer) return NULL;
  HWND window = CreateWindowExW(0, L"STATIC", L"", 0, 0, 0, 0, 0, HWND_MESSAGE, NULL, NULL, NULL);
  *timer = (ui_timer_t){window, tick, context};
  SetWindowLongPtrW(window, GWLP_USERDATA, (LONG_PTR)timer);
  if (window && SetTimer(window, 1, milliseconds, on_timer)) return timer;
  truce_vst3_stop_timer(timer);
  return NULL;
}

void truce_vst3_stop_timer(ui_timer_t *timer) {
  if (timer->window) {
    SetWindowLongPtrW(timer->window, GWLP_USERDATA, 0);
    KillTimer(timer->window, 1);
    DestroyWindow(timer->window);
  }
  free(timer);
}

#elif defined(__APPLE__)
#include <dispatch/dispatch.h>

// A ui_timer_t is a dispatch source on the main queue. Dispatch is part of libSystem, so this needs no framework.
ui_timer_t *truce_vst3_start_timer(void *host, void *factory_host, uint32_t milliseconds, ui_tick_t *tick,
                                   void *context) {
  (void)host, (void)factory_host;
  dispatch_source_t source = dispatch_source_create(DISPATCH_SOURCE_TYPE_TIMER, 0, 0, dispatch_get_main_queue());
  if (!source) return NULL;
  uint64_t period = milliseconds * NSEC_PER_MSEC;
  dispatch_set_context(source, context);
  dispatch_source_set_event_handler_f(source, tick);
  dispatch_source_set_timer(source, dispatch_time(DISPATCH_TIME_NOW, (int64_t)period), period, period / 2);
  dispatch_resume(source);
  return (ui_timer_t *)source;
}

void truce_vst3_stop_timer(ui_timer_t *timer) {
  dispatch_source_t source = (dispatch_source_t)timer;
  dispatch_source_cancel(source);
  dispatch_release(source);
}

#else
#include <stdatomic.h>

#include "abi/run_loop.h"

// Counted apart from the instance, since the host may let go of it later.
struct ui_timer {
  const vst3_timer_handler_t *calls;
  atomic_uint references;
  const vst3_run_loop_t **loop;
  ui_tick_t *tick; // null once stopped
  void *context;
};

// [any thread]
static uint32_t retain(void *object) { return atomic_fetch_add(&((ui_timer_t *)object)->references, 1) + 1; }

// [any thread]
static uint32_t release(void *object) {
  uint32_t left = atomic_fetch_sub(&((ui_timer_t *)object)->references, 1) - 1;
  if (left == 0) free(object);
  return left;
}

// [any thread]
static vst3_result_t query(void *object, const uint8_t id[16], void **found) {
  *found = vst3_id_is(id, VST3_UNKNOWN_ID) || vst3_id_is(id, VST3_TIMER_HANDLER_ID) ? object : NULL;
  if (!*found) return VST3_NO_INTERFACE;
  retain(object);
  return VST3_OK;
}

// [ui]
static void on_timer(void *object) {
  ui_timer_t *timer = object;
  if (timer->tick) timer->tick(timer->context);
}

static const vst3_timer_handler_t calls = {{query, retain, release}, on_timer};

ui_timer_t *truce_vst3_start_timer(void *host, void *factory_host, uint32_t milliseconds, ui_tick_t *tick,
                                   void *context) {
  const vst3_run_loop_t **loop = vst3_query(host, VST3_RUN_LOOP_ID);
  if (!loop) loop = vst3_query(factory_host, VST3_RUN_LOOP_ID);
  if (!loop) return NULL;
  ui_timer_t *timer = malloc(sizeof *timer);
  if (timer) {
    *timer = (ui_timer_t){.calls = &calls, .references = 1, .loop = loop, .tick = tick, .context = context};
    if ((*loop)->register_timer(loop, &timer->calls, milliseconds) == VST3_OK) return timer;
    release(timer);
  }
  vst3_release(loop);
  return NULL;
}

void truce_vst3_stop_timer(ui_timer_t *timer) {
  timer->tick = NULL;
  (*timer->loop)->unregister_timer(timer->loop, &timer->calls);
  vst3_release(timer->loop);
  release(timer);
}
#endif
