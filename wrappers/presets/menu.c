// The editor's menu of presets. All of it is [ui].
#include <stdlib.h>
#include <string.h>

#include "core/text.h"
#include "likeness.h"
#include "presets.h"
#include "store.h"

#define NAME_BYTES 512
#define EDITED_MARK " *"

typedef enum { DO_NOTHING, DO_LOAD, DO_ASK_NAME, DO_REPLACE } action_t;

typedef struct {
  truce_row_kind_t kind;
  action_t action;
  uint32_t index; // of a factory preset
  char *text;     // one allocation, with the path after it
  char *path;     // "" for a factory preset
} row_t;

// A preset, by what outlasts a listing.
typedef struct {
  char name[NAME_BYTES];     // "" for none
  char path[TRUCE_MAX_PATH]; // "" for a factory preset
  uint32_t index;
} choice_t;

typedef struct {
  truce_core_t *core;
  void (*loaded)(void *context);
  void *loaded_context;

  row_t *rows;
  uint32_t row_count;
  uint32_t heading_row; // the last heading, plus 1
  bool confirming;      // the next rows ask whether to replace `target`
  const char *problem;  // shown until the menu opens again, or other state is loaded

  choice_t current, target;
  uint32_t revision;   // the core's, when `current` was settled
  truce_state_t state; // the core's, during a search
  double values[];     // of `current`
} menu_t;

static void remember(choice_t *choice, const char *name, const char *path, uint32_t index) {
  truce_copy_text(choice->name, sizeof choice->name, name);
  truce_copy_text(choice->path, sizeof choice->path, path ? path : "");
  choice->index = index;
}

// The core has just been set as `current` says.
static void settle(menu_t *self) {
  self->revision = truce_revision(self->core);
  for (uint32_t i = 0; i < truce_plugin.bypass_index; i++) self->values[i] = truce_get_param(self->core, i);
}

static void recognise(void *context, const truce_found_preset_t *found) {
  menu_t *self = context;
  truce_state_values(&found->preset.decoded, self->values);
  if (!*self->current.name && truce_has_values(self->core, self->values) &&
      truce_has_extras(&self->state, &found->preset.decoded))
    remember(&self->current, found->preset.texts[TRUCE_PRESET_NAME], found->path, found->index);
}

// Saved state holds no preset's name, so after a load from elsewhere the preset is known by its settings.
static void follow_core(menu_t *self) {
  if (self->revision == truce_revision(self->core)) return;
  *self->current.name = 0;
  self->problem = NULL;
  size_t size;
  uint8_t *bytes = truce_save_state(self->core, &size);
  if (bytes && truce_state_decode(bytes, size, &self->state)) truce_visit_presets(recognise, self);
  free(bytes);
  settle(self);
}

static bool title(void *context, char *text, size_t capacity) {
  menu_t *self = context;
  follow_core(self);
  const char *name = self->current.name;
  const bool edited =
      !self->problem && *name && capacity > sizeof EDITED_MARK && !truce_has_values(self->core, self->values);
  truce_copy_text(text, capacity - (edited ? strlen(EDITED_MARK) : 0),
                  self->problem ? self->problem : (*name ? name : "Presets"));
  if (edited) strcat(text, EDITED_MARK);
  return self->problem != NULL;
}

static void clear_rows(menu_t *self) {
  while (self->row_count > 0) free(self->rows[--self->row_count].text);
  self->heading_row = 0;
}

// The row is left out when memory runs out.
static void add_row(menu_t *self, row_t row, const char *text, const char *path) {
  row_t *rows = realloc(self->rows, (self->row_count + 1) * sizeof *rows);
  if (!rows) return;
  self->rows = rows;
  if (!(row.text = malloc(strlen(text) + strlen(path) + 2))) return;
  strcpy(row.text, text);
  row.path = strcpy(row.text + strlen(text) + 1, path);
  rows[self->row_count++] = row;
  if (row.kind == TRUCE_ROW_HEADING) self->heading_row = self->row_count;
}

static void add_command(menu_t *self, action_t action, const char *text) {
  add_row(self, (row_t){.kind = TRUCE_ROW_ITEM, .action = action}, text, "");
}

static void add_heading(menu_t *self, const char *text) {
  if (self->heading_row == 0 || strcmp(self->rows[self->heading_row - 1].text, text) != 0)
    add_row(self, (row_t){.kind = TRUCE_ROW_HEADING}, text, "");
}

static void add_preset(void *context, const truce_found_preset_t *found) {
  menu_t *self = context;
  if (*found->heading || found->path) add_heading(self, *found->heading ? found->heading : "User");
  const char *path = found->path ? found->path : "";
  const choice_t *current = &self->current;
  const bool is_current = *current->name && current->index == found->index && strcmp(current->path, path) == 0;
  const row_t row = {.kind = is_current ? TRUCE_ROW_CHECKED : TRUCE_ROW_ITEM, .action = DO_LOAD, .index = found->index};
  add_row(self, row, found->preset.texts[TRUCE_PRESET_NAME], path);
}

static uint32_t open_rows(void *context) {
  menu_t *self = context;
  follow_core(self);
  clear_rows(self);
  self->problem = NULL;
  if (self->confirming) {
    add_heading(self, "That name is taken");
    add_command(self, DO_ASK_NAME, "Use another name…");
    add_command(self, DO_REPLACE, "Replace the preset");
    add_command(self, DO_NOTHING, "Cancel");
  } else {
    add_command(self, DO_ASK_NAME, "Save as…");
    truce_visit_presets(add_preset, self);
  }
  self->confirming = false;
  return self->row_count;
}

static truce_row_kind_t read_row(void *context, uint32_t row, char *text, size_t capacity) {
  const menu_t *self = context;
  truce_copy_text(text, capacity, row < self->row_count ? self->rows[row].text : "");
  return row < self->row_count ? self->rows[row].kind : TRUCE_ROW_HEADING;
}

static void load(menu_t *self, const row_t *row) {
  truce_preset_t preset;
  void *bytes = *row->path ? truce_read_preset(row->path, &preset) : NULL;
  const bool found = *row->path ? bytes != NULL : truce_factory_preset(row->index, &preset);
  if (found && truce_load_preset(self->core, preset.state, preset.state_size)) {
    remember(&self->current, row->text, row->path, row->index);
    settle(self);
    self->loaded(self->loaded_context);
  } else {
    self->problem = "Could not load";
  }
  free(bytes);
}

// To `target`, which gets a new file when it has none.
static void save(menu_t *self) {
  choice_t *target = &self->target;
  size_t size;
  uint8_t *state = truce_save_state(self->core, &size);
  if (state && (*target->path || truce_new_preset_path(target->name, target->path)) &&
      truce_write_preset(target->path, target->name, state, size)) {
    self->current = *target;
    settle(self);
  } else {
    self->problem = "Could not save";
  }
  free(state);
}

static truce_menu_step_t choose(void *context, uint32_t row) {
  menu_t *self = context;
  const action_t action = row < self->row_count ? self->rows[row].action : DO_NOTHING;
  if (action == DO_LOAD) load(self, &self->rows[row]);
  if (action == DO_REPLACE) save(self);
  return action == DO_ASK_NAME ? TRUCE_MENU_ASK_TEXT : TRUCE_MENU_CLOSE;
}

static void find_namesake(void *context, const truce_found_preset_t *found) {
  choice_t *target = context;
  if (found->path && !*found->heading && strcmp(found->preset.texts[TRUCE_PRESET_NAME], target->name) == 0)
    truce_copy_text(target->path, sizeof target->path, found->path);
}

static truce_menu_step_t enter(void *context, const char *text) {
  menu_t *self = context;
  choice_t *target = &self->target;
  while (*text == ' ') text++;
  remember(target, text, NULL, 0);
  for (size_t end = strlen(target->name); end > 0 && target->name[end - 1] == ' ';) target->name[--end] = 0;
  if (!*target->name) return TRUCE_MENU_CLOSE;
  truce_visit_presets(find_namesake, target);
  self->confirming = *target->path != 0;
  if (self->confirming) return TRUCE_MENU_REFRESH;
  save(self);
  return TRUCE_MENU_CLOSE;
}

bool truce_preset_menu_create(truce_menu_t *menu, truce_core_t *core, void (*loaded)(void *context), void *context) {
  menu_t *self = calloc(1, sizeof *self + truce_plugin.param_count * sizeof *self->values);
  *menu = (truce_menu_t){self, title, open_rows, read_row, choose, enter};
  if (!self) return false;
  self->core = core;
  self->loaded = loaded;
  self->loaded_context = context;
  return true;
}

void truce_preset_menu_destroy(truce_menu_t *menu) {
  menu_t *self = menu->context;
  if (!self) return;
  clear_rows(self);
  free(self->rows);
  free(self);
  menu->context = NULL;
}
