// The thread that looks for new builds, gives each instance a take of them, and destroys the takes that are over.
#include <stdio.h>
#include <stdlib.h>

#include "internal.h"

#define INTERVAL_MILLISECONDS 25

truce_mutex_t shell_lock = TRUCE_MUTEX_INIT;
static truce_core_t *first;
static logic_t *logic;
// Why the watched file is not what plays. Each is a constant.
static const char *last_problem;

// Held while the thread starts or stops. The thread itself takes only the other one.
static truce_mutex_t ticker_lock = TRUCE_MUTEX_INIT;
static truce_ticker_t *ticker;

const logic_t *shell_logic(void) { return logic; }

static void wake(truce_core_t *self) {
  if (self->wake) self->wake(self->wake_context);
}

static void report(truce_core_t *self, const char *problem, const char *consequence) {
  truce_report(&self->reports, problem, consequence);
  self->notices |= TRUCE_NOTICE_SERVICE;
  wake(self);
}

static void report_last_problem(truce_core_t *self) {
  char problem[TRUCE_REPORT_SIZE];
  snprintf(problem, sizeof problem, "%s at %s", last_problem, truce_shell_origin.logic_path);
  report(self, problem,
         logic->library ? "The last good build plays on."
                        : "This shell is silent, and keeps its state, until you run truce dev or truce install.");
}

// With the old take's state and set-up. Null if the new build will not have them.
static take_t *create_successor(truce_core_t *self, take_t *old) {
  // A stand-in saves the state that it was given, so what was set since then is still to hand on.
  if (old->logic->library) shell_note_values(old);
  size_t size;
  uint8_t *state = old->logic->calls->save_state(old->core, &size);
  take_t *take = state ? shell_create_take(logic) : NULL;
  const logic_calls_t *calls = logic->calls;
  const bool is_ready =
      take && calls->load_state(take->core, state, size) &&
      (!self->active || calls->activate(take->core, self->sample_rate, self->max_frames, self->layout));
  free(state);
  if (is_ready) return take;
  if (take) shell_destroy_take(take);
  return NULL;
}

static void reload(truce_core_t *self) {
  take_t *old = self->newest, *take = create_successor(self, old);
  self->reports.last[0] = 0; // a problem that comes back is news
  self->reports.unread = false;
  self->has_reloaded = true;
  if (!take) {
    report(self, "The new build refused this instance's state",
           "It goes on with the old one. Change state_version and migrate the state, or add a new instance.");
    return;
  }
  take->older = old;
  self->revision_base += old->logic->calls->revision(old->core);
  self->newest = take;
  shell_catch_up(old, take);

  const logic_calls_t *before = old->logic->calls, *after = logic->calls;
  if (before->latency(old->core) != after->latency(take->core)) self->notices |= TRUCE_NOTICE_LATENCY;
  if (before->tail(old->core) != after->tail(take->core)) self->notices |= TRUCE_NOTICE_TAIL;
  const bool is_all_seated = shell_tables()->listed_count == after->plugin->param_count;
  if (!is_all_seated || (shell_spare_slots == 0 && truce_shell_list_is_stale(self)))
    report(self, "The plugin must be reloaded", "Until then the host does not see its new parameters.");
  wake(self);
}

static void look_for_build(void) {
  const char *problem = NULL;
  logic_t *found = shell_load_logic(&problem);
  if (found) {
    if (logic) shell_release_logic(logic);
    logic = found;
    last_problem = NULL;
    for (truce_core_t *self = first; self; self = self->next) reload(self);
  } else if (problem && problem != last_problem) {
    last_problem = problem;
    for (truce_core_t *self = first; self; self = self->next) report_last_problem(self);
  }
}

// A take that is not the newest gains no new reader or editor. The audio thread makes a take the fading one before
// it stops being the playing one, so those two are read in the other order.
static void destroy_finished_takes(truce_core_t *self) {
  if (self->readers > 0) return;
  const take_t *playing = self->playing, *fading = self->fading;
  for (take_t **link = &atomic_load(&self->newest)->older, *take; (take = *link);) {
    if (take == playing || take == fading || take->editors > 0) {
      link = &take->older;
    } else {
      *link = take->older;
      shell_destroy_take(take);
    }
  }
}

static void tick(void) {
  truce_os_lock(&shell_lock);
  if (first) look_for_build();
  for (truce_core_t *self = first; self; self = self->next) {
    // The block that was under way at a reload may be the last for a long time.
    take_t *playing = self->playing, *newest = self->newest;
    if (playing != newest) shell_catch_up(playing, newest);
    destroy_finished_takes(self);
  }
  truce_os_unlock(&shell_lock);
}

static void unload_if_unused(void) {
  if (first) return;
  if (logic) shell_release_logic(logic);
  logic = NULL;
  last_problem = NULL;
  shell_forget_file();
}

bool shell_watch(truce_core_t *self) {
  truce_os_lock(&ticker_lock);
  truce_os_lock(&shell_lock);
  look_for_build();
  if (!logic) logic = shell_load_stand_in();
  take_t *take = logic ? shell_create_take(logic) : NULL;
  if (take) {
    self->newest = self->playing = take;
    self->listing = shell_tables();
    self->next = first;
    first = self;
    if (last_problem) report_last_problem(self);
  }
  unload_if_unused();
  truce_os_unlock(&shell_lock);
  if (take && !ticker) ticker = truce_os_start_ticker(tick, INTERVAL_MILLISECONDS);
  truce_os_unlock(&ticker_lock);
  return take;
}

void shell_unwatch(truce_core_t *self) {
  truce_os_lock(&ticker_lock);
  truce_os_lock(&shell_lock);
  truce_core_t **link = &first;
  while (*link != self) link = &(*link)->next;
  *link = self->next;
  for (take_t *take = self->newest, *older; take; take = older) {
    older = take->older;
    shell_destroy_take(take);
  }
  unload_if_unused();
  const bool was_last = !first;
  truce_os_unlock(&shell_lock);
  if (was_last && ticker) {
    truce_os_stop_ticker(ticker);
    ticker = NULL;
  }
  truce_os_unlock(&ticker_lock);
}

void truce_shell_listen(truce_core_t *self, void (*wake_host)(void *context), void *context) {
  truce_os_lock(&shell_lock);
  self->wake = wake_host;
  self->wake_context = context;
  truce_os_unlock(&shell_lock);
}

bool truce_shell_take_reload(truce_core_t *self) { return atomic_exchange(&self->has_reloaded, false); }
