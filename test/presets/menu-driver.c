// Works the preset menu by the commands on its command line, and prints what it shows.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/files.h"
#include "presets/presets.h"

static truce_menu_t menu;
static uint32_t row_count;

static void note_load(void *context) { puts(context); }

static void follow(truce_menu_step_t step) {
  if (step == TRUCE_MENU_REFRESH) row_count = menu.open(menu.context);
  if (step == TRUCE_MENU_ASK_TEXT) puts("asks");
}

int main(int argc, char **argv) {
  truce_module_start();
  truce_core_t *core = truce_create();
  if (!truce_preset_menu_create(&menu, core, note_load, "loaded")) return 1;
  char text[256];
  for (int i = 1; i < argc; i++) {
    const char *command = argv[i];
    if (!strcmp(command, "open")) row_count = menu.open(menu.context);
    if (!strcmp(command, "enter")) follow(menu.enter(menu.context, argv[++i]));
    if (!strcmp(command, "remove")) remove(argv[++i]);
    if (!strcmp(command, "set")) truce_set_param(core, (uint32_t)atoi(argv[i + 1]), atof(argv[i + 2])), i += 2;
    if (!strcmp(command, "title")) printf("%s%s\n", menu.title(menu.context, text, sizeof text) ? "! " : "", text);
    for (uint32_t row = 0; !strcmp(command, "rows") && row < row_count; row++) {
      const truce_row_kind_t kind = menu.row(menu.context, row, text, sizeof text);
      printf("%c %s\n", "-*#/"[kind], text);
    }
    for (uint32_t index = 0; !strcmp(command, "values") && index <= truce_plugin.bypass_index; index++)
      printf("%g%c", truce_get_param(core, index), index < truce_plugin.bypass_index ? ' ' : '\n');
    if (!strcmp(command, "choose")) {
      uint32_t row = 0;
      for (i++; row < row_count && (menu.row(menu.context, row, text, sizeof text), strcmp(text, argv[i]));) row++;
      follow(menu.choose(menu.context, row));
    }
    if (!strcmp(command, "restore")) {
      size_t size;
      uint8_t *state = truce_read_file(argv[++i], 4096, &size);
      if (!state || !truce_load_state(core, state, size)) return 1;
      free(state);
    }
  }
  truce_preset_menu_destroy(&menu);
  truce_destroy(core);
  truce_module_stop();
}
