#include "reports.h"

#include <stdio.h>
#include <string.h>

#include "os.h"
#include "plugin.h"

void truce_report(truce_reports_t *reports, const char *problem, const char *consequence) {
  char line[TRUCE_REPORT_SIZE];
  const char *joint = *consequence ? ". " : "";
  snprintf(line, sizeof line, "truce: %.100s: %.750s%s%s", truce_plugin.name, problem, joint, consequence);
  if (reports) {
    if (strcmp(reports->last, line) == 0) return;
    memcpy(reports->last, line, sizeof line);
    reports->unread = true;
  }
  truce_os_log(line);
}
