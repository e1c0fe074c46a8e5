// Takes the place of wrappers/window/ in a logic library. Everything is [ui].
#include "shell/logic.h"

const window_calls_t *truce_window_calls;

static lent_window_t *loan_of(truce_window_t *window) { return (lent_window_t *)window; }

truce_window_t *truce_window_open(uintptr_t parent, const char *title, uint32_t width, uint32_t height,
                                  const truce_window_listener_t *listener) {
  (void)title, (void)width, (void)height;
  lent_window_t *loan = (lent_window_t *)parent;
  loan->listener = *listener;
  listener->resized(listener->context, loan->width, loan->height);
  return (truce_window_t *)loan;
}

void truce_window_close(truce_window_t *window) { loan_of(window)->listener = (truce_window_listener_t){0}; }

void truce_window_set_size(truce_window_t *window, uint32_t width, uint32_t height) {
  truce_window_calls->window_set_size(loan_of(window)->window, width, height);
}

void truce_window_claim_keys(truce_window_t *window, bool claimed) {
  truce_window_calls->window_claim_keys(loan_of(window)->window, claimed);
}

void truce_window_put(truce_window_t *window, uint32_t x, uint32_t y, uint32_t width, uint32_t height,
                      const uint32_t *pixels) {
  truce_window_calls->window_put(loan_of(window)->window, x, y, width, height, pixels);
}

void truce_window_flush(truce_window_t *window) { truce_window_calls->window_flush(loan_of(window)->window); }

double truce_window_system_scale(void) { return truce_window_calls->window_system_scale(); }
